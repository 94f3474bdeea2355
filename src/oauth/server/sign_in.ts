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
export function noteSignIn({ ctx }: { ctx: HttpContext }): void {
  ctx.session.put(SIGNED_IN_AT, now())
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

/**
 * The sign-in that was made for this authorization. Until there is one, any older sign-in is ended,
 * because the client asked for a new one and login pages turn away those who are signed in.
 */
export async function freshSignIn(ctx: HttpContext, uid: string): Promise<SignIn | undefined> {
  const signIn = await currentSignIn(ctx)
  if (signIn && ctx.session.pull(SIGNING_IN_FOR) === uid) return signIn

  if (signIn) await sessionGuard(ctx).logout()
  ctx.session.put(SIGNING_IN_FOR, uid)
  return undefined
}
