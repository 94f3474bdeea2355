import type { HttpContext } from '@adonisjs/core/http'

const isApiRequest = ({ route }: HttpContext) => route?.pattern.startsWith('/api/') ?? false

/** Tokens open the API only; pages belong to the cookie. */
export function hasBearerToken(ctx: HttpContext): boolean {
  return isApiRequest(ctx) && /^bearer /i.test(ctx.request.header('authorization') ?? '')
}

/** CSRF abuses a cookie, so an API request that relies on none has nothing to prove. */
export function needsNoCsrfToken(ctx: HttpContext): boolean {
  return hasBearerToken(ctx) || (isApiRequest(ctx) && !ctx.session.has('auth_web'))
}
