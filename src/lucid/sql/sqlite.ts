import { Decimal } from '../decimal.js'
import { sqlitePeriodStart } from './calendar.js'
import type { Dialect, Operator, Row, StoredType } from './dialect.js'
import {
  and,
  commaSeparated,
  direction,
  isIn,
  MAX_LISTED_VALUES,
  NOTHING,
  Sql,
  sql,
} from './fragment.js'
import { sqliteJson } from './json.js'

/** Lower case, in which a Greek sigma is the same at the end of a word as inside it. */
export function foldCase(text: string): string {
  return text.toLowerCase().replaceAll('ς', 'σ')
}

const instant = (text: Sql) => sql`strftime('%Y-%m-%d %H:%M:%f', ${text})`

/**
 * Days and instants are text in SQLite, and other programs write them with a `T`, an offset or a
 * time of midnight. So they are compared in one form, within a span of days that an index can find.
 */
function compareTime(column: Sql, operator: Operator, value: unknown, isDay: boolean): Sql {
  const [left, right] = isDay
    ? [sql`substr(${column}, 1, 10)`, sql`${value}`]
    : [instant(column), instant(sql`${value}`)]
  const from = sql`${column} >= coalesce(date(${value}, '-1 day'), '')`
  const until = sql`${column} < coalesce(date(${value}, '+2 days'), 'never')`

  return and([
    ...(operator.startsWith('<') ? [] : [from]),
    ...(operator.startsWith('>') ? [] : [until]),
    sql`${left} ${new Sql(operator)} ${right}`,
  ])
}

function inOneForm(value: Sql, { kind }: StoredType): Sql {
  if (kind === 'date') return sql`substr(${value}, 1, 10)`
  return kind === 'dateTime' ? instant(value) : value
}

/** A hundred million values up to this size cannot overflow an integer. */
const MAX_UNITS = 2 ** 36

/**
 * The nearest integer, wrapped around to lie within `MAX_UNITS`. A float from 2 ^ 52 up has no
 * fraction, so adding one rounds, in less time than a call of `round`.
 */
function rounded(value: Sql): Sql {
  const [rounder, mask, offset] = [2 ** 52 * 1.5 + MAX_UNITS, 2 * MAX_UNITS - 1, MAX_UNITS].map(
    (number) => new Sql(String(number))
  )
  return sql`(((${value} + ${rounder}.0) & ${mask}) - ${offset})`
}

/**
 * SQLite adds up decimals as floats, and a call to us for each row is slow. So it adds whole cents,
 * or other units, as integers, and calls us only for a value that is not just its units.
 */
function exactSum(column: Sql, { kind, scale = kind === 'decimal' ? 2 : 0 }: StoredType): Sql {
  const [factor, exponent] = [new Sql(`1e${scale}`), new Sql(scale > 0 ? `'e-${scale}'` : `''`)]
  const units = rounded(sql`${column} * ${factor}`)
  const whole = sql`sum(${units}) || ${exponent}`
  const rest = sql`anemone_sum(${column}, -${units} || ${exponent}) filter (where ${units} / ${factor} <> ${column})`
  // SQLite computes an aggregate once, however often it is written.
  const total = sql`(case when ${rest} is null then ${whole} else anemone_add(${whole}, ${rest}) end)`
  return kind === 'integer' ? sql`cast(${total} as numeric)` : total
}

/** A value as the driver would bind it, in JSON. Bytes are given as hex. */
function toJson(value: unknown): string {
  if (typeof value === 'bigint') return String(value)
  return JSON.stringify(Buffer.isBuffer(value) ? value.toString('hex') : value?.valueOf())
}

/** The driver gives all integers as numbers, which rounds, or all as bigints. This keeps what fits. */
export function narrowIntegers(row: Row): Row {
  for (const column in row) {
    const value = row[column]
    if (typeof value !== 'bigint') continue
    const number = Number(value)
    if (Number.isSafeInteger(number)) row[column] = number
  }
  return row
}

export const sqlite: Dialect = {
  name: 'sqlite',
  readOptions: { safeIntegers: true },
  // A transaction holds the whole database from its start.
  forUpdate: NOTHING,
  utcSuffix: '',
  nullIsSmallest: true,
  // In double quotes, a misspelt column could be taken for a string.
  quote: (identifier) => new Sql(`\`${identifier.replaceAll('`', '``')}\``),
  rowsOf: (result) => (result as Row[]).map(narrowIntegers),

  bind(value, { kind }) {
    // A cursor may hold whatever the column does, and a cast would turn other text into 0.
    const isNumeral = value instanceof Sql || (typeof value === 'string' && Decimal.parse(value))
    if (kind === 'bigint' && isNumeral) return sql`cast(${value} as integer)`
    return kind === 'decimal' && isNumeral ? sql`cast(${value} as numeric)` : sql`${value}`
  },

  compare(column, operator, value, type) {
    if (type.kind === 'date' || type.kind === 'dateTime') {
      return compareTime(column, operator, value, type.kind === 'date')
    }
    return sql`${column} ${new Sql(operator)} ${sqlite.bind(value, type)}`
  },

  // A statement takes 32,766 parameters, but one of them can be a JSON array.
  isAmong(column, values, type = { kind: 'unknown' }) {
    const operand = (value: unknown) => inOneForm(sqlite.bind(value, type), type)
    const compared = inOneForm(column, type)
    if (values.length <= MAX_LISTED_VALUES) return isIn(compared, values.map(operand))

    // With the plus, the value takes the column's affinity, as a parameter does.
    const item = new Sql(Buffer.isBuffer(values[0]) ? 'unhex(value)' : '+value')
    const array = `[${values.map(toJson).join()}]`
    return sql`${compared} in (select ${operand(item)} from json_each(${array}))`
  },

  areAmong(columns) {
    const compared = columns.map(({ column, type }) => inOneForm(column, type))
    const items = columns.map(({ values, type }, index) => {
      const item = new Sql(`${Buffer.isBuffer(values[0]) ? 'unhex' : ''}(value ->> ${index})`)
      return inOneForm(sqlite.bind(item, type), type)
    })
    const rows = columns[0].values.map(
      (_, at) => `[${columns.map(({ values }) => toJson(values[at])).join()}]`
    )
    return sql`(${commaSeparated(compared)}) in (select ${commaSeparated(items)} from json_each(${`[${rows.join()}]`}))`
  },

  // A decimal of more than 15 digits has to be kept in a text column.
  sortable: (column, { kind, precision = 0 }) =>
    kind === 'decimal' && (precision === 0 || precision > 15)
      ? sql`cast(${column} as numeric)`
      : column,

  orderNullsLast: (expression, descending) =>
    sql`${expression} ${direction(descending)} nulls last`,
  verbatim: (text) => text,

  // SQLite's own LIKE ignores case within ASCII only, and is much quicker than a call to us.
  like: (column, pattern) =>
    sql`(case when length(${column}) = octet_length(${column}) then ${column}
      else anemone_fold(${column}) end) like ${foldCase(pattern)} escape '!'`,

  exactSum,

  quotient: (sum, count, places) =>
    places === undefined
      ? sql`cast(${sum} as real) / ${count}`
      : sql`anemone_divide(${sum}, ${count}, ${new Sql(String(places))})`,

  periodStart: sqlitePeriodStart,
  json: sqliteJson,
}
