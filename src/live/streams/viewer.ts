import type { HttpContext } from '@adonisjs/core/http'
import { digest } from '../signing.js'

/** The viewer of a page that has no session. */
export const NOBODY = ''

/** A session guard keeps its user's id under this prefix and its own name. */
const GUARD_KEY = 'auth_'

export function loginOf(sessionId: string, guard: string): string {
  return digest(16, 'login', sessionId, guard)
}

/** Read from the session alone, so that it is the same whatever auth middleware a route has. */
export function loginsOf({ session }: HttpContext): string[] {
  if (!session?.initiated) return []

  return Object.keys(session.all())
    .filter((key) => key.startsWith(GUARD_KEY))
    .map((key) => loginOf(session.sessionId, key.slice(GUARD_KEY.length)))
}

/** Names a browser's session. The name changes at each login and logout. */
export function viewerOf(ctx: HttpContext): string {
  return ctx.session?.initiated ? [ctx.session.sessionId, ...loginsOf(ctx)].join() : NOBODY
}

/** Names whom a connection counts against: a session, else a token, else an address. */
export function accountOf({ request, session }: HttpContext): string {
  if (session?.initiated && !session.fresh) return session.sessionId
  return request.header('authorization') ?? request.ip()
}
