import { hash } from 'node:crypto'
import type { HttpContext } from '@adonisjs/core/http'

const VIEWER_COOKIE = 'anemone_viewer'

/** Keeps a signed-in person's pages from coming back out of a cache after they sign out. */
export function protectPrivatePages(ctx: HttpContext): void {
  if (!ctx.session?.initiated) return

  const viewer = viewerMark(ctx)
  const { request, response } = ctx

  // The browser's own cache serves Back without asking the server.
  if (viewer && request.header('accept')?.includes('text/html')) {
    response.safeHeader('Cache-Control', 'no-store')
  }

  // The client empties Turbo's cache when this cookie changes, whichever tab changed it.
  if (viewer === request.cookiesList()[VIEWER_COOKIE]) return
  if (!viewer) return void response.clearCookie(VIEWER_COOKIE)
  const { cookie } = ctx.session.config
  response.plainCookie(VIEWER_COOKIE, viewer, { ...cookie, httpOnly: false, encode: false })
}

/** Differs from one login to the next, and tells a script nothing about either. */
function viewerMark({ session }: HttpContext): string | undefined {
  // A session guard keeps its user's id under `auth_<guard>`.
  const logins = Object.entries(session.all()).filter(([key]) => key.startsWith('auth_'))
  if (logins.length === 0) return undefined
  return hash('sha256', JSON.stringify([session.sessionId, logins])).slice(0, 16)
}
