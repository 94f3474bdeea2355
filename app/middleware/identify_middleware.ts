import type { HttpContext } from '@adonisjs/core/http'
import type { NextFn } from '@adonisjs/core/types/http'
import { hasBearerToken } from '#services/credentials'

/** Sets `ctx.auth.user` when the caller is known, and lets guests through. */
export default class IdentifyMiddleware {
  async handle(ctx: HttpContext, next: NextFn) {
    // A request with a token skipped the CSRF check, so its cookie must count for nothing.
    if (hasBearerToken(ctx)) {
      await ctx.auth.authenticateUsing(['api', 'oauth'])
    } else {
      await ctx.auth.check()
    }
    return next()
  }
}
