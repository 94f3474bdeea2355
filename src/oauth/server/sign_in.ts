import type {} from '@adonisjs/auth/initialize_auth_middleware'
import type { HttpContext } from '@adonisjs/core/http'
import type {} from '@adonisjs/session/session_middleware'
import { oauthSettings } from '../config.js'
import { idOf } from '../guard/users.js'
import { now } from '../storage/tables.js'

const SIGNED_IN_AT = 'oauth.signedInAt'
const SIGNING_IN_FOR = 'oauth.signingInFor'

interface SessionGuard {
  user?: unknown
  check(): Promise<boolean>
  logout(): Promise<void>
}

export interface SignIn {
  userId: string
  /** Unknown if a remember-me cookie restored the session. */
  at?: number
}

const sessionGuard = (ctx: HttpContext): SessionGuard =>
  ctx.auth.use(oauthSettings().sessionGuard as never)

/** Notes the time of a sign-in, for OpenID's `auth_time` and `max_age`. */
export function noteSignIn({ ctx, guardName }: { ctx: HttpContext; guardName: string }): void {
  if (guardName === oauthSettings().sessionGuard) ctx.session.put(SIGNED_IN_AT, now())
}

/** Who is signed in to the app by cookie. A token never counts, or it could consent for itself. */
export async function currentSignIn(ctx: HttpContext): Promise<SignIn | undefined> {
  const guard = sessionGuard(ctx)
  if (!(await guard.check())) return undefined
  return { userId: await idOf(guard.user), at: ctx.session.get(SIGNED_IN_AT) }
}

export function sendToLogin(ctx: HttpContext, returnTo: string): void {
  ctx.session.setIntendedUrl(returnTo)
  ctx.response.redirect().clearQs().status(303).toPath(oauthSettings().loginPage)
}

/** Login pages turn away those who are signed in, so an older sign-in is ended first. */
export async function beginSignIn(ctx: HttpContext, uid: string): Promise<void> {
  if (await currentSignIn(ctx)) await sessionGuard(ctx).logout()
  ctx.session.put(SIGNING_IN_FOR, uid)
  sendToLogin(ctx, ctx.request.url())
}

/** Whether the present sign-in was made for this authorization. */
export function signedInFor({ session }: HttpContext, uid: string): boolean {
  return session.get(SIGNING_IN_FOR) === uid
}
