import type { HttpContext } from '@adonisjs/core/http'
import type { ApplicationService } from '@adonisjs/core/types'
import { isMcpRoute } from './mount.js'

type Exceptions = string[] | ((ctx: HttpContext) => boolean)

const SETTING = 'shield.csrf.exceptRoutes'

/** An MCP route takes a token and never a cookie, so it has no CSRF token to show to Shield. */
export function exemptMcpFromCsrf({ config }: ApplicationService): void {
  const exceptions = config.get<Exceptions>(SETTING, [])
  const isExcepted = (ctx: HttpContext) =>
    Array.isArray(exceptions) ? exceptions.includes(ctx.route!.pattern) : exceptions(ctx)

  config.set(SETTING, (ctx: HttpContext) => isMcpRoute(ctx) || isExcepted(ctx))
}
