import { AsyncLocalStorage } from 'node:async_hooks'
import type { HttpContext } from '@adonisjs/core/http'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import { queryParameters } from '../../api/query_parameters.js'
import { settings } from '../../config/settings.js'
import { describeModel } from '../../resources/description/model.js'
import { sign } from '../signing.js'
import { admit, openStream } from '../streams/open_streams.js'
import { loginsOf } from '../streams/viewer.js'
import { Feed } from './feed.js'
import type { Feeds } from './feeds.js'
import { inTurn } from './turns.js'
import { View } from './view.js'

const RECONNECT_AFTER = 1000

/** Answers `GET /<resource>/_events`. Once the headers are out, no later change is missed. */
export async function streamChanges(
  ctx: HttpContext,
  Model: LucidModel,
  feeds: Feeds
): Promise<void> {
  const interest = { model: describeModel(Model), filter: queryParameters(ctx).filter }
  const view = await View.of(ctx, interest)
  admit(ctx)

  const owner = ownerOf(ctx)
  const [feedId, number] = ctx.request.header('last-event-id')?.split('.') ?? []
  const resumed = feeds.find(feedId, owner)
  const feed = resumed ?? new Feed(interest)
  const expiresAt = Date.now() + settings().live.channelLifetime

  resumed?.rewind(Number(number))
  feeds.keep(feed, owner)
  try {
    if (!resumed) await inTurn(() => feed.begin(view))
    if (!resumed && feedId) feed.lose()

    // Ending it now and then has the app's own middleware look at the caller again.
    const stream = await openStream(ctx, () => {
      if (Date.now() < expiresAt) void feed.deliver()
      else stream.close()
    })
    // An id without data fires no event, but is sent back after a gap before the first one.
    const id = feedId ? '' : `id: ${feed.lastEventId}\n`
    stream.send(Buffer.from(`retry: ${RECONNECT_AFTER}\n${id}\n`))

    feed.attach({ ctx, stream, inRequest: AsyncLocalStorage.snapshot() })
    feeds.keep(feed, owner)
    stream.onClose(() => feeds.park(feed))
  } catch (error) {
    feeds.drop(feed)
    throw error
  }
}

function ownerOf(ctx: HttpContext): string {
  const { request } = ctx
  return sign(
    22,
    'feed',
    request.url(true),
    request.header('authorization') ?? '',
    ...loginsOf(ctx)
  )
}
