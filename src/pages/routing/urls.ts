import type { HttpContext } from '@adonisjs/core/http'
import { encodedParam } from '../../http/index.js'
import type { ModelDescription } from '../../resources/internal.js'
import { currentPage } from '../../views/internal.js'

function splitPage(ctx: HttpContext): [path: string, query: URLSearchParams] {
  const [path, ...query] = (currentPage(ctx) ?? ctx.request.url()).split('?')
  return [path, new URLSearchParams(query.join('?'))]
}

/** The page's query as it was sent. The app's query parser may split values at commas. */
export function pageQuery(ctx: HttpContext): URLSearchParams {
  return splitPage(ctx)[1]
}

export function withQuery(path: string, query: URLSearchParams | Record<string, string>): string {
  const text = String(new URLSearchParams(query))
  return text ? `${path}?${text}` : path
}

/** This page's URL with some parameters set, and those that are `undefined` taken out. */
export function pageUrlWith(ctx: HttpContext, changes: Record<string, string | undefined>): string {
  const [path, query] = splitPage(ctx)
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) query.delete(name)
    else query.set(name, value)
  }
  return withQuery(path, query)
}

/** Clears the forwarded query string, which an app may enable and which would corrupt `url`. */
export function redirectTo({ response }: HttpContext, url: string): void {
  response.redirect().status(303).clearQs().toPath(url)
}

/** Flashes a success message, if the app has sessions. */
export function flashSuccess({ session }: HttpContext, message: string): void {
  if (session?.initiated) session.flash('success', message)
}

/** Keys that would match another route, or that URL normalization would remove. */
const AMBIGUOUS = /^(new$|\.{0,2}$|[_~])/

/** @param encoded A key as `encodeKey` gives it. */
export function keyToSegment(encoded: string): string {
  return AMBIGUOUS.test(encoded) ? `~${encoded}` : encoded
}

/** The key in a page's URL. One of several parts stays encoded, which is how operations take it. */
export function keyInUrl(ctx: HttpContext, { primaryKey }: ModelDescription): string {
  const segment: string = primaryKey.isComposite ? encodedParam(ctx, 'key') : ctx.params.key
  return segment.replace(/^~/, '')
}
