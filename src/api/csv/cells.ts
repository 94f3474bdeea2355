import { t } from '../../i18n/index.js'
import {
  choiceTitle,
  type Field,
  type FileRecord,
  KINDS,
  parseKey,
  quoted,
} from '../../resources/internal.js'
import { Names } from './names.js'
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
  return (field.isNumeric || field.kind === 'json') && NUMERAL.test(text) ? text : asText(text)
}

/** A text as a cell, with an apostrophe if it would be run as a formula. */
export function asText(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text
}

/** A cell without the apostrophe that kept it from being a formula. */
export function textOf(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell.slice(1)) ? cell.slice(1) : cell
}

/** One text for each value, however it was written. An invalid value has none. */
export function textFor(field: Field, value: unknown): string | undefined {
  const parsed = value == null ? undefined : parseKey(field, String(value))
  return parsed === undefined ? undefined : String(field.toJson(parsed))
}

export function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n')
}

/** What people, databases and statistics programs write for a missing value. */
const NO_VALUE =
  /^(#?n\/a|n\.? ?a\.?|n\/d|#nv|k\. ?a\.|s\/o|null|none|nil|nan|\\n|[-–—]{1,3}|\.\.\.?)$/i

export function meansNoValue(cell: string, others: readonly string[]): boolean {
  const text = textOf(cell).trim()
  return NO_VALUE.test(text) || others.includes(text)
}

const YES = ['true', 'yes', 'y', 't', 'on', '1']
const NO = ['false', 'no', 'n', 'f', 'off', '0']

/** Parses cells that have no regional notation: text, enum values, booleans, JSON and base64. */
export function plainReader(field: Field): (text: string) => ParsedCell {
  const { kind, type } = field
  if (kind === 'string' && type.enum) {
    const values = new Names(type.enum)
    const titles = new Names(type.enum, (value) => choiceTitle(field, value))
    return (text) => ({ value: values.one(text) ?? titles.one(text) ?? text })
  }
  if (kind === 'string') {
    const cannotHoldSpaces = ['email', 'uri', 'uuid'].includes(type.format ?? '')
    return (text) => ({ value: cannotHoldSpaces ? text.trim() : text })
  }

  const parse = kind === 'boolean' ? booleanParser() : KINDS[kind].fromText
  return (text) => {
    const value = parse(text.trim())
    if (value !== undefined) return { value }
    return { problem: { rule: 'type', message: t('csv.notKind', { text: quoted(text), kind }) } }
  }
}

function booleanParser(): (text: string) => boolean | undefined {
  const plain = (word: string) => word.trim().normalize().toLowerCase()
  const meanings = new Map<string, boolean>()
  for (const [words, meaning] of [
    [YES, true],
    [NO, false],
    [t('csv.yesWords').split(','), true],
    [t('csv.noWords').split(','), false],
    [[t('values.yes')], true],
    [[t('values.no')], false],
  ] as const) {
    for (const word of words) meanings.set(plain(word), meaning)
  }
  return (text) => meanings.get(plain(text))
}
