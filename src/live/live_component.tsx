import type { HttpContext } from '@adonisjs/core/http'
import type { LucidModel, LucidRow } from '@adonisjs/lucid/types/model'
import { settings } from '../config/index.js'
import { primaryKeyOf } from '../lucid/index.js'
import { originOf } from '../resources/internal.js'
import { forBothDialects, httpContext } from '../views/internal.js'
import type { Where } from './changes/values.js'
import { pushChannel, rowChannels } from './channels/channel_name.js'
import { E_INVALID_LIVE_TARGET } from './errors.js'
import { channelElements, readsElement } from './live_element.js'
import { livePageOf } from './live_page.js'

/**
 * What `<Live>` watches: a model's rows, one record, or a channel of pushed fragments.
 *
 * @example
 * const watched: LiveProps = { of: Ticket, where: { projectId: 3 } }
 */
export type LiveProps =
  | { of: LucidModel; where?: Where; channel?: never }
  | { of: object; where?: never; channel?: never }
  | { channel: string; of?: never; where?: never }

/**
 * Keeps the page current. When its rows change, the page is fetched again as its own viewer and
 * morphed in place. Without props it watches all that the request reads. It renders a hidden element.
 *
 * @example
 * <Live />
 * <Live of={ticket} />
 * <Live of={Ticket} where={{ projectId: project.id }} />
 * <Live channel="room/7" />
 */
export const Live = forBothDialects((props: LiveProps | Record<string, never>): JSX.Element => {
  const ctx = httpContext()
  // The client looks for this element, to have the page's regions watch their reads too.
  if (!('of' in props || 'where' in props || 'channel' in props)) {
    return <anemone-live-reads hidden>{readsElement(ctx).placeholder}</anemone-live-reads>
  }

  const channels = channelsOf(props as LiveProps)
  countChannels(ctx, channels)
  return channelElements(ctx, channels)
})

export function channelsOf({ of: target, where, channel }: LiveProps): string[] {
  if (typeof channel === 'string') return [pushChannel(channel)]
  if (isModel(target)) return rowChannels(target, where)

  const origin = target && originOf(target)
  const Model = origin?.model.Model ?? target?.constructor
  const key = origin?.key ?? (target as LucidRow | undefined)?.$primaryKeyValue
  if (!isModel(Model) || key === undefined) {
    throw new E_INVALID_LIVE_TARGET([
      '<Live> needs a "channel", or an "of" that is a model, a saved row or a record from resource()',
    ])
  }
  // A date has no one spelling, so any date matches.
  const { properties, times } = primaryKeyOf(Model)
  const parts = properties.map((property, index) => [property, [key].flat()[index]] as const)
  return rowChannels(Model, Object.fromEntries(parts.filter(([one]) => !times.includes(one))))
}

function isModel(value: unknown): value is LucidModel {
  return typeof value === 'function' && '$columnsDefinitions' in value
}

/** Checked while rendering, so that the author sees the error before a visitor's stream is refused. */
function countChannels(ctx: HttpContext, channels: string[]): void {
  const all = (livePageOf(ctx).channels ??= new Set())
  for (const channel of channels) all.add(channel)

  const max = settings().limits.channelsPerConnection
  if (all.size <= max) return
  throw new E_INVALID_LIVE_TARGET([
    `a page may watch ${max} channels (limits.channelsPerConnection). Watch the rows with one "where"`,
  ])
}
