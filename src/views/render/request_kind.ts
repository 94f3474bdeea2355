import type { HttpRequest } from '@adonisjs/core/http'
import { escapeHtml } from '../escape/text.js'

/** The request headers that decide whether a page comes with its layout. */
export const LAYOUT_VARIES_BY =
  'HX-Request, HX-Request-Type, HX-Boosted, HX-History-Restore-Request, Turbo-Frame, X-Anemone-Region'

/** htmx wants the whole page when it follows a boosted link, goes back, or selects from the answer. */
export function isHtmxFragment(request: HttpRequest): boolean {
  const headers = request.headers()
  return (
    headers['hx-request'] === 'true' &&
    headers['hx-request-type'] !== 'full' &&
    !headers['hx-boosted'] &&
    !headers['hx-history-restore-request']
  )
}

/** A page without the frame that was asked for keeps its layout: Turbo may show it as a page. */
export function wantsFragment(request: HttpRequest, page: string): boolean {
  if (request.header('x-anemone-region')) return true

  const frame = request.header('turbo-frame')
  if (!frame) return isHtmxFragment(request)

  const frames = page.match(/<turbo-frame\s(?:"[^"]*"|[^">])*>/g) ?? []
  return frames.some((tag) => tag.includes(` id="${escapeHtml(frame)}"`))
}
