import { createRequire } from 'node:module'
import { noteJsonStrings, withPrintedForm } from '../printed_forms.js'
import { postgresPeriodStart } from './calendar.js'
import type { Dialect, Row, StoredType } from './dialect.js'
import { commaSeparated, direction, isIn, MAX_LISTED_VALUES, Sql, sql } from './fragment.js'
import { postgresJson } from './json.js'

interface TypeParsers {
  getTypeParser(oid: number, format?: string): (text: string) => unknown
}

const DATE = 1082
const TIMESTAMP = 1114
const TIMESTAMPTZ = 1184
const BIGINT = 20
const NUMERIC = 1700
const TEXT_ARRAY = 1009
const DATE_ARRAY = 1182
const KEPT_AS_TEXT = new Set([DATE, TIMESTAMP, TIMESTAMPTZ, BIGINT, NUMERIC])
const JSON_TYPES = new Set([114, 3802])
const BYTEA = 17

let driverParsers: TypeParsers | undefined

/** `pg` would read days in the server's zone, and drop microseconds. */
const types: TypeParsers = {
  getTypeParser(oid, format) {
    if (KEPT_AS_TEXT.has(oid)) return String
    driverParsers ??= createRequire(import.meta.url)('pg').types as TypeParsers
    const parse = driverParsers.getTypeParser(oid === DATE_ARRAY ? TEXT_ARRAY : oid, format)
    if (JSON_TYPES.has(oid) || oid === BYTEA) return parse
    return (text) => withPrintedForm(parse(text), text)
  },
}

function rowsOf(result: unknown): Row[] {
  const { rows, fields = [] } = result as {
    rows: Row[]
    fields?: { name: string; dataTypeID: number }[]
  }
  const parsed = fields.flatMap(({ name, dataTypeID }) => (JSON_TYPES.has(dataTypeID) ? name : []))
  return noteJsonStrings(rows, parsed)
}

/** Reads an array as PostgreSQL prints it. The driver leaves that of an enum or a domain as text. */
export const parsePostgresArray = (text: string): unknown => types.getTypeParser(TEXT_ARRAY)(text)

/** ICU knows the case of every script, whichever locale the database was made with. */
const fold = (text: Sql) =>
  sql`replace(lower(cast(${text} as text) collate "und-x-icu"), 'ς', 'σ') collate "C"`

/** ASCII needs no ICU, and is folded in less than half the time without it. */
function foldColumn(column: Sql): Sql {
  const text = sql`cast(${column} as text)`
  return sql`(case when octet_length(${text}) = length(${text}) then lower(${text} collate "C")
    else ${fold(column)} end)`
}

const asCompared = (column: Sql, { kind }: StoredType) =>
  kind === 'dateTime' ? sql`date_trunc('milliseconds', ${column})` : column

export const postgres: Dialect = {
  name: 'postgres',
  readOptions: { types },
  forUpdate: new Sql('for update'),
  utcSuffix: '+00',
  nullIsSmallest: false,
  quote: (identifier) => new Sql(`"${identifier.replaceAll('"', '""')}"`),
  rowsOf,

  // A bare parameter takes its column's type, and is an error if it does not fit.
  bind: (value, { kind }) =>
    kind === 'integer' || kind === 'bigint' ? sql`cast(${value} as bigint)` : sql`${value}`,

  compare: (column, operator, value, type) =>
    sql`${column} ${new Sql(operator)} ${postgres.bind(value, type)}`,

  // A statement takes 65,535 parameters, but one of them can be an array.
  isAmong(column, values, type = { kind: 'unknown' }) {
    const compared = asCompared(column, type)
    if (values.length <= MAX_LISTED_VALUES) {
      return isIn(
        compared,
        values.map((value) => postgres.bind(value, type))
      )
    }
    // `any` would search the array for each row, unless it has the very type of the column.
    return type.kind === 'integer' || type.kind === 'bigint'
      ? sql`${compared} in (select unnest(cast(${values} as bigint[])))`
      : sql`${compared} = any(${values})`
  },

  // `coalesce` gives an array the type of its column, and is folded away before the query is planned.
  areAmong(columns) {
    const arrays = columns.map(({ column, values, type: { kind } }) =>
      kind === 'integer' || kind === 'bigint'
        ? sql`cast(${values} as bigint[])`
        : sql`coalesce(${values}, array[${column}])`
    )
    const compared = columns.map(({ column, type }) => asCompared(column, type))
    return sql`(${commaSeparated(compared)}) in (select * from unnest(${commaSeparated(arrays)}))`
  },

  sortable: (column) => column,
  orderNullsLast: (expression, descending) =>
    sql`${expression} ${direction(descending)} nulls last`,
  verbatim: (text) => text,
  like: (column, pattern) => sql`${foldColumn(column)} like ${fold(sql`${pattern}`)} escape '!'`,
  exactSum: (column) => sql`sum(${column})`,

  // A division has as many places as its operands, or about 16 digits if that is more.
  quotient: (sum, count, places) =>
    places === undefined
      ? sql`cast(${sum} as double precision) / ${count}`
      : sql`round(round(${sum}, 50) / ${count}, ${new Sql(String(places))})`,

  periodStart: postgresPeriodStart,
  json: postgresJson,
}
