import { noteJsonStrings } from '../printed_forms.js'
import { mysqlPeriodStart } from './calendar.js'
import type { Dialect, Row, StoredType } from './dialect.js'
import { commaSeparated, isIn, Sql, sql } from './fragment.js'
import { readGeometry } from './geometry.js'
import { mysqlJson } from './json.js'

const unicode = (text: Sql) => sql`convert(${text} using utf8mb4)`

/** The usual collations ignore accents as well as case; the binary one ignores neither. */
const fold = (text: Sql) => sql`replace(lower(${unicode(text)}), 'ς', 'σ') collate utf8mb4_bin`

function typeCast(field: { type: string; buffer(): Buffer | null }, next: () => unknown): unknown {
  if (field.type !== 'GEOMETRY') return next()
  const bytes = field.buffer()
  return bytes && readGeometry(bytes)
}

const JSON_TYPE = 245

function rowsOf(result: unknown): Row[] {
  const [rows, fields = []] = result as [
    Row[],
    { name: string; columnType: number; extendedFormat?: string }[]?,
  ]
  const parsed = fields.flatMap(({ name, columnType, extendedFormat }) =>
    columnType === JSON_TYPE || extendedFormat === 'json' ? name : []
  )
  return noteJsonStrings(rows, parsed)
}

const asCompared = (column: Sql, { kind }: StoredType) =>
  kind === 'dateTime'
    ? sql`(${column} - interval (microsecond(${column}) % 1000) microsecond)`
    : column

/** ASCII is the same bytes in any character set of the connection, and half as long as its hex. */
function asBytes(value: unknown): Sql {
  const isAscii = typeof value !== 'string' || Buffer.byteLength(value) === value.length
  return sql`${isAscii ? value : Buffer.from(value)}`
}

export const mysql: Dialect = {
  name: 'mysql',
  readOptions: { dateStrings: true, supportBigNumbers: true, typeCast },
  forUpdate: new Sql('for update'),
  utcSuffix: '',
  nullIsSmallest: true,
  // Text is sorted by its first kilobyte, and a character takes up to four bytes.
  sortedTextLength: 255,
  quote: (identifier) => new Sql(`\`${identifier.replaceAll('`', '``')}\``),
  rowsOf,

  bind(value, { kind }) {
    // A `bit(1)` is read as a byte, but compares as a number.
    if (kind === 'boolean' && Buffer.isBuffer(value)) return sql`${value[0]}`
    if (kind !== 'bigint' && kind !== 'decimal') return sql`${value}`
    // MySQL compares a number with a string as two floats.
    const wholeDigits = /\d{36,65}/.exec(String(value))?.[0].length ?? 35
    return sql`cast(${value} as decimal(65, ${new Sql(String(65 - wholeDigits))}))`
  },

  compare(column, operator, value, type) {
    const comparison = sql`${column} ${new Sql(operator)} ${mysql.bind(value, type)}`
    if (type.kind !== 'string' || operator !== '=') return comparison
    // The first half can use an index; the second tells "a" from "A" and "a ".
    return sql`(${comparison} and ${mysql.verbatim(column)} = ${mysql.verbatim(sql`${value}`)})`
  },

  // The driver writes the values into the statement, so their number is not limited.
  isAmong(column, values, type = { kind: 'unknown' }) {
    const bound = values.map((value) => mysql.bind(value, type))
    const isListed = isIn(asCompared(column, type), bound)
    if (type.kind !== 'string') return isListed
    return sql`(${isListed} and ${isIn(mysql.verbatim(column), values.map(asBytes))})`
  },

  areAmong(columns) {
    const row = (parts: Sql[]) => sql`(${commaSeparated(parts)})`
    const isText = ({ kind }: StoredType) => kind === 'string'
    const compared = columns.map(({ column, type }) =>
      isText(type) ? mysql.verbatim(column) : asCompared(column, type)
    )
    const rowAt = (index: number) =>
      columns.map(({ values, type }) =>
        isText(type) ? asBytes(values[index]) : mysql.bind(values[index], type)
      )
    return isIn(
      row(compared),
      columns[0].values.map((_, index) => row(rowAt(index)))
    )
  },

  sortable(column, type) {
    // A FLOAT is printed with fewer digits than it is compared with.
    if (type.kind === 'number') return sql`cast(${column} as double)`
    // An ENUM sorts by its place in the list, but compares as text.
    return type.enum ? sql`concat(${column})` : column
  },

  // Nulls are the smallest values. A test for them would compute the expression a second time.
  orderNullsLast(expression, descending, type) {
    if (descending) return sql`${expression} desc`
    return type?.kind === 'number'
      ? sql`-(${expression}) desc`
      : sql`${expression} is null, ${expression} asc`
  },

  verbatim: (text) => sql`cast(${unicode(text)} as binary)`,
  like: (column, pattern) => sql`${fold(column)} like ${fold(sql`${pattern}`)} escape '!'`,
  exactSum: (column) => sql`sum(${column})`,

  quotient: (sum, count, places) =>
    places === undefined
      ? sql`cast(${sum} as double) / ${count}`
      : sql`round(cast(${sum} as decimal(65, 30)) / ${count}, ${new Sql(String(places))})`,

  periodStart: mysqlPeriodStart,
  json: mysqlJson,
}
