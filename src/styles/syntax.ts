import { E_INVALID_STYLE } from './errors.js'

// An escaped quote opens no string, or each one in an unclosed string would scan to the end again.
const STRING = /(\\["'])|"(?:[^"\\\n\r\f]|\\.)*"|'(?:[^'\\\n\r\f]|\\.)*'/g
const FORBIDDEN = /[{}\\'"]|\/\*/
const CLOSERS: Record<string, string> = { '(': ')', '[': ']' }

// Stands for a string. In an unquoted `url(`, a browser gives quotes and brackets no meaning.
const QUOTED = '\0'
const MISREAD_URL = /url\([ \t\n\r\f]*[^ \t\n\r\f\0)][^)(\0]*[(\0]|url\([ \t\n\r\f]*\(/i

/** Returns a value, selector or condition, or throws if it could break out of its rule. */
export function validateSyntax(text: string): string {
  const bare = text.replace(STRING, (_, escaped?: string) => escaped ?? QUOTED)
  if (text.includes(QUOTED) || FORBIDDEN.test(bare) || MISREAD_URL.test(bare) || !balanced(bare)) {
    throw new E_INVALID_STYLE(
      `${JSON.stringify(text)} would break out of its rule. Close its quotes and brackets, and keep ; { } \\ and comments inside quotes`
    )
  }
  return text
}

function balanced(text: string): boolean {
  const expected: string[] = []
  for (const [mark] of text.matchAll(/[()[\];]/g)) {
    if (mark in CLOSERS) expected.push(CLOSERS[mark])
    else if (mark === ';' ? expected.length === 0 : expected.pop() !== mark) return false
  }
  return expected.length === 0
}

export function propertyName(key: string): string {
  if (!/^[\w-]+$/.test(key)) throw new E_INVALID_STYLE(`"${key}" is not a CSS property`)
  return key.startsWith('--') ? key : key.replace(/[A-Z]/g, '-$&').toLowerCase()
}

/** Splits at a separator, except inside quotes and brackets. Empty parts are dropped. */
export function split(text: string, separator: RegExp): string[] {
  const parts = ['']
  let depth = 0

  for (const [token] of text.matchAll(/\\["']|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^]/g)) {
    if (token === '(' || token === '[') depth++
    if (token === ')' || token === ']') depth--

    if (depth === 0 && token.length === 1 && separator.test(token)) parts.push('')
    else parts[parts.length - 1] += token
  }
  return parts.map((part) => part.trim()).filter(Boolean)
}
