import type { HttpContext } from '@adonisjs/core/http'

/**
 * Keeps a page out of frames whatever the app's own policy says. Browsers enforce every policy in
 * the header, and ignore `X-Frame-Options` beside a `frame-ancestors` that is laxer.
 */
export function forbidFraming({ response }: HttpContext): void {
  response.append('Content-Security-Policy', "frame-ancestors 'none'")
  response.header('X-Frame-Options', 'DENY').header('Cache-Control', 'no-store')
}
