import type { HttpContext, HttpRequest } from '@adonisjs/core/http'
import { escapeHtml } from '../escape/text.js'

const PARAMETER = '_whole'
const NO_SCRIPT_COOKIE = 'anemone-no-script'
const FLASH_COOKIE = 'anemone-flash'

// Browsers refuse a cookie of over 4 KB, and proxies a response whose headers are much longer.
const LONGEST_FLASH = 1_000

interface Flash {
  isEmpty: boolean
  all(): object
  merge(values: object): void
}

// Sessions are optional, and an unknown URL has none.
const flashOf = (ctx: HttpContext) =>
  (ctx as { session?: { flashMessages: Flash } }).session?.flashMessages

const asksForWhole = (request: HttpRequest) => PARAMETER in request.qs()

export function runsNoScripts(request: HttpRequest): boolean {
  return asksForWhole(request) || NO_SCRIPT_COOKIE in request.cookiesList()
}

/**
 * Without scripts a browser is left with the fallbacks, so this has it ask again for the whole page.
 * The shell uses up the flash messages, which a short-lived cookie carries over to that request.
 */
export function offerWholePage(ctx: HttpContext): string {
  const { request, response } = ctx

  const flash = flashOf(ctx)
  if (flash && !flash.isEmpty && JSON.stringify(flash.all()).length < LONGEST_FLASH) {
    response.encryptedCookie(FLASH_COOKIE, flash.all(), { maxAge: '1 minute' })
  }

  const { query } = request.parsedUrl
  const url = `?${query ? `${query}&` : ''}${PARAMETER}=1`
  return `<noscript><meta http-equiv="refresh" content="0; url=${escapeHtml(url)}"></noscript>`
}

/** On that second request, brings the flash back and spares the next pages the detour. */
export function acceptWholePage(ctx: HttpContext): void {
  const { request, response } = ctx
  if (!asksForWhole(request)) return

  response.plainCookie(NO_SCRIPT_COOKIE, 1, { maxAge: '1 hour' })

  const carried = request.encryptedCookie(FLASH_COOKIE)
  if (!carried) return
  flashOf(ctx)?.merge(carried)
  response.clearCookie(FLASH_COOKIE)
}
