import { escapeHtml as escapeWithKita } from '@kitajs/html'

/**
 * Escapes a value for use as text or as an attribute. `null` and `undefined` give nothing.
 *
 * @example
 * <p title={escapeHtml(user.bio)}>Hello, {escapeHtml(user.name)}<br /></p>
 */
export function escapeHtml(value: unknown): string {
  if (value == null) return ''

  // A parser turns a literal carriage return into a line feed.
  const escaped = escapeWithKita(String(value))
  return escaped.includes('\r') ? escaped.replaceAll('\r', '&#13;') : escaped
}

/**
 * Writes a value as JSON that is safe inside a `script` element.
 *
 * @example
 * <script type="application/json" id="chart">{escapeJson(points)}</script>
 */
export function escapeJson(value: unknown): string {
  return (JSON.stringify(value) ?? 'null').replace(
    /[<>&\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  )
}

/**
 * Tells `views:check` that a string is HTML which you trust. It changes nothing.
 *
 * @example
 * <article>{raw(sanitize(markdown(post.body)))}</article>
 */
export function raw(html: string): string {
  return html
}
