import { Decimal } from '../../../lucid/index.js'
import type { Field } from '../../../resources/internal.js'

/** A spreadsheet keeps this many digits of a number, and writes zeros for the rest. */
const KEPT_DIGITS = 15

const SCIENTIFIC = /^(-?\d)(?:[.,](\d{1,14}))?E([+-]\d{2,3})$/
const NUMBER_LIKE = /^[+-]?\d{1,100}(\.\d{1,100})?(e\d{1,2})?$/i
const PLAIN_NUMBER = /^-?(0|[1-9]\d*)(\.\d*[1-9])?$/

/** A gene's name, a size or a score, and the day or month that a spreadsheet takes it for. */
const DATE_LIKE =
  /^(\d\d?[-/]\d\d?|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}-?\d\d?)$/i
const SHORT_DATE = /^(\d\d?(-|\. )\p{L}{3,4}\.?|\p{L}{3,4}[- ]\d\d)$/u

const FORMULA_ERROR =
  /^(#(NAME\?|VALUE!|REF!|NUM!|DIV\/0!|ERROR!|WERT!|BEZUG!|NOM\?|¿NOMBRE\?)|#{5,})$/

/** Whether a text is a number of twelve or more digits as a spreadsheet saves it: `4.47911E+11`. */
export function isShortened(text: string): boolean {
  const [, , fraction, exponent] = SCIENTIFIC.exec(text) ?? []
  return fraction !== undefined && Number(exponent) >= 11 && fraction.length < Number(exponent)
}

/** Whether a cell is what a spreadsheet makes of a stored value when it opens and saves a file. */
export function isDamaged(field: Field, text: string, value: unknown): boolean {
  const stored = String(value ?? '')
  if (stored === '' || stored === text) return false
  if (field.isNumeric || field.kind === 'json') return hasLostDigits(text, stored)
  if (field.kind !== 'string' || field.type.enum) return false

  return (
    hasLostDigits(text, stored.trim()) ||
    hasLostZeros(text, stored.trim()) ||
    (DATE_LIKE.test(stored) && SHORT_DATE.test(text) && !DATE_LIKE.test(text)) ||
    FORMULA_ERROR.test(text) ||
    hasLostLetters(text, stored)
  )
}

function hasLostDigits(text: string, stored: string): boolean {
  if (!NUMBER_LIKE.test(stored)) return false

  const [, whole, fraction = '', exponent] = SCIENTIFIC.exec(text) ?? []
  if (exponent) {
    const lastPlace = 10 ** (Number(exponent) - Math.max(fraction.length, 2))
    return Math.abs(Number(`${whole}.${fraction}e${exponent}`) - Number(stored)) < lastPlace
  }
  const digits = stored.replace(/^\+?0*/, '')
  if (digits.length <= KEPT_DIGITS || !/^\d+$/.test(digits)) return false
  return text === digits.slice(0, KEPT_DIGITS).padEnd(digits.length, '0')
}

/** `7` for `007`, `4930` for `+4930`, and `1.1` for `1.10`. */
function hasLostZeros(text: string, stored: string): boolean {
  const number = text.replace(',', '.')
  if (!NUMBER_LIKE.test(stored) || !PLAIN_NUMBER.test(number)) return false
  return Decimal.parse(stored.replace(/^\+/, ''))?.trimmed().toString() === number
}

/** Saved in a code page that lacks them, `Łódź` becomes `?ód?`. */
function hasLostLetters(text: string, stored: string): boolean {
  if (text.length !== stored.length || !text.includes('?')) return false
  return text
    .split('')
    .every((one, at) => one === stored[at] || (one === '?' && stored[at] > '\x7f'))
}

/** The stored texts that a spreadsheet would turn into this whole number. */
export function textsBehind(text: string): string[] {
  if (!/^(0|[1-9]\d{0,14})$/.test(text)) return []
  const padded = Array.from({ length: 9 }, (_, zeros) => '0'.repeat(zeros + 1) + text)
  return [...padded, `+${text}`]
}
