import type { Children } from '@kitajs/html'
import { E_LATE_FILL } from '../errors.js'
import { toHtml, watched } from './content.js'
import { currentRender, renderFor } from './render.js'

/**
 * Sends its children to the layout's `Slot` of that name. Several add up.
 *
 * @example
 * <Fill slot="aside"><Filters /></Fill>
 */
export function Fill({ slot, children }: { slot: string; children?: Children }): JSX.Element {
  const { slots, shownSlots, hasShell } = renderFor('Fill')
  if (hasShell || shownSlots.has(slot)) throw new E_LATE_FILL([slot])

  slots.set(slot, [...(slots.get(slot) ?? []), watched(toHtml(children))])
  return ''
}

/**
 * A place in a layout that pages can fill. Its children show when none does.
 *
 * @example
 * <aside><Slot name="aside">Nothing here</Slot></aside>
 */
export function Slot({ name, children }: { name: string; children?: Children }): JSX.Element {
  const byDefault = watched(toHtml(children))
  const render = currentRender()
  render?.shownSlots.add(name)

  const filled = render?.slots.get(name)
  return filled ? toHtml(filled) : byDefault
}

/**
 * Whether the page has filled a slot.
 *
 * @example
 * <body class={hasSlot('aside') ? 'two-columns' : 'one-column'} />
 */
export function hasSlot(name: string): boolean {
  return currentRender()?.slots.has(name) ?? false
}
