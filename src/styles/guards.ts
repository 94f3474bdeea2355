import { E_INVALID_STYLE } from './errors.js'

const STRING = /"(?:[^"\\\n\r\f]|\\.)*"|'(?:[^'\\\n\r\f]|\\.)*'/g
const FORBIDDEN = /[{}\\'"]|\/\*/
const CLOSERS: Record<string, string> = { '(': ')', '[': ']' }

// Stands for a string. In an unquoted `url(`, a browser gives quotes and brackets no meaning.
const QUOTED = '\0'
const MISREAD_URL = /url\([ \t\n\r\f]*[^ \t\n\r\f\0)][^)(\0]*[(\0]|url\([ \t\n\r\f]*\(/i

/** Refuses a value, selector or condition that a browser would not read as one closed piece. */
export function contained(text: string): string {
  const bare = text.replace(STRING, QUOTED)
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
