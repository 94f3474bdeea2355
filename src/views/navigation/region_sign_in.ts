import type { HttpContext } from '@adonisjs/core/http'
import type { ThrownError } from '../forms/refusal/describe_refusal.js'

/** Tells a lazy region that the whole page must go and sign in. Tells whether it did. */
export function answerSignedOutRegion(error: ThrownError, ctx: HttpContext): boolean {
  const { request, response, session } = ctx
  if (!request.header('x-anemone-region') || error.status !== 401 || !error.redirectTo) return false

  // After signing in, the person wants the page around the region.
  const page = URL.parse(request.header('referer') ?? '')
  if (page?.host === request.host()) session?.setIntendedUrl(page.pathname + page.search)

  response.header('X-Anemone-Visit', error.redirectTo).header('Cache-Control', 'no-store')
  response.noContent()
  return true
}
