import type { HttpContext } from '@adonisjs/core/http'
import { isFromClient } from '../forms/client_answer.js'
import type { ThrownError } from '../forms/refusal/describe_refusal.js'

/** Tells the client to take the whole page to a URL. A redirect would only move its fetch. */
function sendVisit({ response }: HttpContext, url: string): void {
  response.removeHeader('Location').header('X-Anemone-Visit', url)
  response.header('Cache-Control', 'no-store').noContent()
}

/** Sends the page around a lazy region to sign in, if that is what the error asks for. */
export function answerSignedOutRegion(error: ThrownError, ctx: HttpContext): boolean {
  const { request, session } = ctx
  if (!request.header('x-anemone-region') || error.status !== 401 || !error.redirectTo) return false

  // After signing in, the person wants the page, not the region's own route.
  const page = URL.parse(request.header('referer') ?? '')
  if (page?.host === request.host()) session?.setIntendedUrl(page.pathname + page.search)

  sendVisit(ctx, error.redirectTo)
  return true
}

/** The client's fetch cannot follow a form's redirect to another site, and would lose an anchor. */
export function handOverRedirect(ctx: HttpContext): void {
  const { request, response } = ctx
  if (!isFromClient(ctx) || !request.header('accept')?.includes('text/html')) return

  const location = String(response.getHeader('location'))
  const host = URL.parse(location)?.host ?? request.host()
  const hasAnchor = location.includes('#') && !request.header('turbo-frame')
  if (hasAnchor || host !== request.host()) sendVisit(ctx, location)
}
