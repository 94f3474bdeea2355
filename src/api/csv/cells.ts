import { type Field, type FileRecord, KINDS, quoted } from '../../resources/internal.js'
import type { ParsedCell } from './values/notation.js'

const NUMERAL = /^-?\d+(\.\d+)?(e[+-]\d+)?$/

/**
 * Text that a spreadsheet would run as a formula. Leading apostrophes also match, so that an import
 * can tell the one added by an export from those in the original text.
 */
const FORMULA = /^'*(\s*[=+\-@＝＋－＠]|[\t\r\n])/

/** A JSON value as an export writes it. */
export function cellOf(field: Field, value: unknown): string {
  if (value == null) return ''
  const shown = field.kind === 'file' ? (value as FileRecord).name : value
  const text =
    typeof shown === 'object' || field.kind === 'json' ? JSON.stringify(shown) : String(shown)
  const isNumber = (field.isNumeric || field.kind === 'json') && NUMERAL.test(text)
  return !isNumber && FORMULA.test(text) ? `'${text}` : text
}

/** A cell without the apostrophe that kept it from being a formula. */
export function textOf(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell.slice(1)) ? cell.slice(1) : cell
}

export function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n')
}

const YES = ['true', 'yes', 'y', 't', 'on', '1']
const NO = ['false', 'no', 'n', 'f', 'off', '0']

/** Longer than any header or choice. */
const MAX_NAME_LENGTH = 500

/** The same for `Due On`, `due_on` and `dueOn`. A sign at either end counts, as in the grade `A-`. */
function normalizeName(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Cf}]/gu, '')
    .replace(/(?<=.)[_-](?=.)/g, '')
}

/** Finds the name that matches exactly or, failing that, the only one that matches loosely. */
export function matchName(text: string, names: readonly string[]): string | undefined {
  if (names.includes(text)) return text
  if (text.length > MAX_NAME_LENGTH) return undefined

  const loose = normalizeName(text)
  const alike = names.filter((name) => normalizeName(name) === loose)
  return alike.length === 1 ? alike[0] : undefined
}

/** Parses a cell that has no regional notation: text, an enum value, a boolean, JSON or base64. */
export function readPlain({ kind, type }: Field, text: string): ParsedCell {
  if (kind === 'string') {
    if (type.enum) return { value: matchName(text, type.enum) ?? text }
    const cannotHoldSpaces = ['email', 'uri', 'uuid'].includes(type.format ?? '')
    return { value: cannotHoldSpaces ? text.trim() : text }
  }

  const value = kind === 'boolean' ? parseBoolean(text) : KINDS[kind].fromText(text.trim())
  if (value !== undefined) return { value }
  const expected = kind === 'boolean' ? 'yes, no, true, false, 1 or 0' : KINDS[kind].expected
  return { problem: { rule: 'type', message: `${quoted(text)} is not ${expected}` } }
}

function parseBoolean(text: string): boolean | undefined {
  const word = text.trim().toLowerCase()
  if (YES.includes(word)) return true
  return NO.includes(word) ? false : undefined
}
