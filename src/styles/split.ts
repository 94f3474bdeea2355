/** Splits at a separator, except inside quotes and brackets. Empty parts are dropped. */
export function split(text: string, separator: RegExp): string[] {
  const parts = ['']
  let depth = 0

  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^]/g)) {
    if (token === '(' || token === '[') depth++
    if (token === ')' || token === ']') depth--

    if (depth === 0 && token.length === 1 && separator.test(token)) parts.push('')
    else parts[parts.length - 1] += token
  }
  return parts.map((part) => part.trim()).filter(Boolean)
}
