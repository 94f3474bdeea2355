import querystring from 'node:querystring'
import type { HttpContext } from '@adonisjs/core/http'

/** A key in a URL is percent-encoded. Several parts are encoded one by one, and joined by commas. */
export function encodeKey(key: string | readonly string[]): string {
  return [key]
    .flat()
    .map((part) => encodeURIComponent(part.toWellFormed()))
    .join(',')
}

/**
 * A route's parameter as the URL has it. The router decodes it, and a comma between the parts of a key
 * then looks like one inside a part.
 */
export function encodedParam({ request, params }: HttpContext, name: string): string {
  const [path] = request.request.url!.split('?')
  const isParam = (segment: string) => querystring.unescape(segment) === params[name]
  return path.split('/').findLast(isParam) ?? params[name]
}
