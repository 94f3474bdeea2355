import type { HttpContext } from '@adonisjs/core/http'

export function isAdmin({ auth }: HttpContext): boolean {
  return auth.user?.role === 'admin'
}

/** The caller is the user, not an app that acts for them with only some of their rights. */
export function inPerson({ auth }: HttpContext): boolean {
  return auth.authenticatedViaGuard === 'web' || auth.authenticatedViaGuard === 'api'
}
