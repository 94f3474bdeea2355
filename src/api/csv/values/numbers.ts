import { currentLocale, t } from '../../../i18n/index.js'
import { Decimal } from '../../../lucid/index.js'
import { type Field, quoted } from '../../../resources/internal.js'
import { type FileOptions, OPTION_VALUES, type OptionValue } from '../options.js'
import type { CellProblem, Notation } from './notation.js'
import { type Amount, amountIn, currenciesOf } from './units.js'

type DecimalMark = OptionValue<'decimal'>
type Delimiter = OptionValue<'delimiter'>

/** Longer than any number that a field can hold. */
const MAX_LENGTH = 400

/** Digits grouped in threes or in the Indian system (12,34,567), a fraction and an exponent. */
const numeral = (mark: string, separator: string) =>
  new RegExp(
    `^([+-]?)(?=[${mark}]?\\d)(\\d*|[1-9]\\d{0,2}(?:[${separator} '’]\\d{2,3})*[${separator} '’]\\d{3})` +
      `(?:[${mark}](\\d*))?(e[+-]?\\d{1,3})?$`,
    'i'
  )

const NUMERALS = { point: numeral('.', ','), comma: numeral(',', '.') }

/** From twelve digits on Excel shows, and saves, only the first few: `9.0072E+15`. */
const SHORTENED = /e\+?(1[1-9]|[2-9]\d|\d{3})$/i

/** Where the decimal mark is a comma, spreadsheets put semicolons between the cells. */
const MARK_BY_DELIMITER: Partial<Record<Delimiter, DecimalMark>> = {
  comma: 'point',
  semicolon: 'comma',
}

/** Currencies that are written before the digits only where the decimal mark is a point. */
const WITH_POINT = ['$', 'US$', '£', '¥', '₹']

/**
 * Reads full-width digits and no-break spaces as plain ones, and `(5)`, `5-` and `−5` as `-5`.
 * On a price tag `5,-` is 5, and in a ledger `$ -` is 0.
 */
function normalize(text: string): Amount {
  if (text.length > MAX_LENGTH) return { number: '' }
  const amount = amountIn(text.normalize('NFKC'))
  if (amount.unit && amount.unit !== '%' && amount.number === '-') return { ...amount, number: '0' }

  amount.number = amount.number
    .replace(/^[−–]/, '-')
    .replace(/(?<=\d[.,])[-–]{1,2}$/, '')
    .replace(/^\((.+)\)$/, '-$1')
    .replace(/^(.+)-$/, '-$1')
  return amount
}

function read({ kind }: Field, text: string, style: DecimalMark, options: FileOptions): unknown {
  const { number, unit } = normalize(text)
  const match = NUMERALS[style].exec(number)
  if (!match || (unit && match[4])) return undefined

  const scaling = unit === '%' && options.percent === 'fraction' ? 'e-2' : ''
  const [, sign, whole, fraction = '', exponent = scaling] = match
  const plain = `${sign}${whole.replace(/\D/g, '')}.${fraction}${exponent}`
  if (kind === 'number') return Number(plain)
  if (SHORTENED.test(exponent)) return undefined
  return kind === 'integer' ? Number(plain) : Decimal.parse(plain)!.trimmed().toString()
}

export function numberNotation(
  field: Field,
  delimiter: Delimiter,
  options: FileOptions
): Notation<DecimalMark> {
  const { kind, type } = field
  const isWhole = kind === 'integer' || kind === 'bigint'
  const takesThousandths = kind === 'number' || (kind === 'decimal' && (type.scale ?? 3) >= 3)
  const viewersMark = currentLocale().separators.decimal === ',' ? 'comma' : 'point'
  /** The first currency in the column. */
  let first: { unit: string; line: number } | undefined

  /** For `1,234` or `1.234`, whose mark separates thousands unless it is a decimal one. */
  function likelyStyle(text: string): DecimalMark | undefined {
    const { number, unit, isLeading } = normalize(text)
    const [mark, other] = number.includes(',')
      ? (['comma', 'point'] as const)
      : (['point', 'comma'] as const)
    if (unit && unit !== '%') {
      if (isLeading && WITH_POINT.includes(unit)) return 'point'
      const isGrouped = isLeading ? mark === 'comma' && !takesThousandths : mark === 'point'
      if (isGrouped) return other
    }
    if (takesThousandths || unit === '%') return undefined

    const objections = [viewersMark, MARK_BY_DELIMITER[delimiter]].filter((one) => one === mark)
    const allowed = isWhole && !/000$/.test(number) ? 1 : 0
    return objections.length <= allowed ? other : undefined
  }

  function unitProblem(text: string): CellProblem | undefined {
    const { unit } = normalize(text)
    if (!unit) return undefined
    if (unit === '%') {
      if (isWhole || options.percent) return undefined
      return { rule: 'ambiguous', message: t('csv.percent', { text }), option: 'percent' }
    }

    const { currency } = field.declaration
    const expected = currency ? [currency] : currenciesOf(first!.unit)
    if (currenciesOf(unit).some((code) => expected.includes(code))) return undefined
    const message = currency
      ? t('csv.otherCurrency', { text, currency })
      : t('csv.mixedCurrencies', { text, ...first! })
    return { rule: 'currency', message }
  }

  return {
    option: 'decimal',
    styles: OPTION_VALUES.decimal,
    observe(text, line) {
      const unit = first ? undefined : normalize(text).unit
      if (unit && unit !== '%') first = { unit, line }
    },
    read: (text, style) => read(field, text, style, options),
    finish(value, text) {
      const problem = unitProblem(text)
      return problem ? { problem } : { value }
    },
    likelyStyle,
    defaultStyle: (text) =>
      delimiter === 'comma' && takesThousandths && !text.includes(',') ? 'point' : undefined,
    explain: (text) => ({
      message: t(SHORTENED.test(text) ? 'csv.shortened' : 'csv.notNumber', { text: quoted(text) }),
    }),
  }
}
