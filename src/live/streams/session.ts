import type { HttpContext } from '@adonisjs/core/http'
import app from '@adonisjs/core/services/app'
import type { Session } from '@adonisjs/session'

/**
 * A request that nobody asked for must not use up the flash. Nor may it write the session back: it
 * could undo a logout or a post that ran beside it. This runs before the session middleware.
 */
export function leaveSessionAlone(ctx: HttpContext): void {
  let session: Session | undefined

  Object.defineProperty(ctx, 'session', {
    configurable: true,
    enumerable: true,
    get: () => session,
    set: (created: Session) => (session = quieten(created)),
  })
}

function quieten(session: Session): Session {
  const { initiate, commit } = session
  let isNew = false
  let flash = {}

  session.initiate = async (readonly) => {
    await initiate.call(session, readonly)
    flash = session.flashMessages.all()
    session.flashMessages.clear()
    isNew = session.isEmpty
  }

  // A new session, or a login by "remember me", has to be kept: the response is signed for it.
  session.commit = async () => {
    if (!isNew && !session.hasRegeneratedSession) return
    session.responseFlashMessages.merge(flash)
    await commit.call(session)
  }
  return session
}

/** Reads the request's session from its store now, if the app has sessions. */
export async function loadSession(ctx: HttpContext): Promise<void> {
  if (!app.config.has('session')) return

  const { default: SessionMiddleware } = await import('@adonisjs/session/session_middleware')
  const middleware = await app.container.make(SessionMiddleware)
  leaveSessionAlone(ctx)
  await middleware.handle(ctx, () => {
    if (ctx.session) ctx.session.commit = async () => {}
  })
}
