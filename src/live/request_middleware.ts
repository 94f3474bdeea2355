import { setImmediate as nextTurn } from 'node:timers/promises'
import type { HttpContext } from '@adonisjs/core/http'
import type { NextFn } from '@adonisjs/core/types/http'
import { stampRequest } from './request_stamp.js'
import { leaveSessionAlone } from './streams/session.js'

/** One write makes all of its viewers ask at once. Other requests are served between any two. */
let refreshes: Promise<unknown> = Promise.resolve()

/** Runs before an app's own middleware, and so before its first query and its session. */
export default class LiveRequestMiddleware {
  async handle(ctx: HttpContext, next: NextFn): Promise<unknown> {
    const { headers, method } = ctx.request.request
    const isRefresh = method === 'GET' && 'x-anemone-refresh' in headers
    const isStream = method === 'GET' && headers.accept === 'text/event-stream'

    if (isRefresh || isStream) leaveSessionAlone(ctx)
    if (isRefresh) await (refreshes = refreshes.then(() => nextTurn()))

    stampRequest(ctx)
    return next()
  }
}
