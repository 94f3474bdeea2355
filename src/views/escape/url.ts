import { escapeHtml } from './text.js'

// A URL that a user stored must not be able to make a page fail, so it is replaced, not thrown at.
const BLOCKED_URL = 'about:blank#blocked'

const RUNS_CODE = /^(javascript:|vbscript:|data:(?!image\/(png|gif|jpeg|webp|avif)[;,]))/i

// Browsers skip these before they read the scheme.
// eslint-disable-next-line no-control-regex
const IGNORED = /^[\u0000-\u0020]+|[\t\n\r]/g

/** The attributes whose value a browser follows or loads. */
export const URL_ATTRIBUTES: ReadonlySet<string> = new Set([
  'action',
  'cite',
  'data',
  'formaction',
  'href',
  'poster',
  'src',
  'xlink:href',
])

/**
 * Whether a URL cannot run code: it is not `javascript:`, `vbscript:`, or `data:` other than a bitmap.
 *
 * @example
 * if (!isSafeUrl(profile.website)) return <span>No website</span>
 */
export function isSafeUrl(url: string): boolean {
  return !RUNS_CODE.test(url.replace(IGNORED, ''))
}

/**
 * Escapes a URL for an attribute. One that could run code becomes `about:blank#blocked`.
 *
 * @example
 * <a href={escapeUrl(profile.website)}>Website</a>
 */
export function escapeUrl(url: string | URL | null | undefined): string {
  const text = String(url ?? '')
  return isSafeUrl(text) ? escapeHtml(text) : BLOCKED_URL
}
