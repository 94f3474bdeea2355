import type { HttpContext } from '@adonisjs/core/http'
import type { NextFn } from '@adonisjs/core/types/http'
import { stampRequest } from './request_stamp.js'
import { leaveSessionAlone } from './streams/session.js'

/** Runs before an app's own middleware, and so before its first query and its session. */
export default class LiveRequestMiddleware {
  handle(ctx: HttpContext, next: NextFn): Promise<unknown> {
    const { headers, method } = ctx.request.request
    const isUnasked = headers['x-anemone-refresh'] || headers.accept === 'text/event-stream'
    if (isUnasked && method === 'GET') leaveSessionAlone(ctx)

    stampRequest(ctx)
    return next()
  }
}
