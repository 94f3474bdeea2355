import { and, commaSeparated, or, Sql, sql } from './fragment.js'

export type JsonScalar = string | number | boolean

/** A value inside a JSON column. Its keys are always bound, and never part of the SQL. */
export interface JsonPlace {
  column: Sql
  keys: readonly string[]
}

/** Reads inside JSON. A key that is missing, or a value of another type, is null and no error. */
export interface JsonSql {
  number(place: JsonPlace): Sql
  /** Whether it is a number that compares so. It is quicker to check the type only where that holds. */
  compareNumber(place: JsonPlace, operator: Sql, bound: number): Sql
  /** A string, in a form that compares and sorts by code points. */
  text(place: JsonPlace): Sql
  /** 0 or 1. */
  boolean(place: JsonPlace): Sql
  /** Whether there is a value other than `null`. */
  exists(place: JsonPlace): Sql
  /** Whether it is one of the values, or an array that has one of them as an item. */
  holdsAny(place: JsonPlace, values: JsonScalar[]): Sql
}

const pathOf = (keys: readonly string[]) =>
  ['$', ...keys.map((key) => JSON.stringify(key))].join('.')

/** A column may hold any text, on which SQLite's JSON functions would fail the whole query. */
function ifOfType({ column, keys }: JsonPlace, types: string): Sql {
  const path = pathOf(keys)
  return sql`(case when json_valid(${column}) and json_type(${column}, ${path}) in (${new Sql(types)})
    then json_extract(${column}, ${path}) end)`
}

/** JSON without an escape has its strings as they are, so most rows can be ruled out unparsed. */
function mayHold(column: Sql, values: JsonScalar[]): Sql[] {
  if (values.length > 2 || values.some((value) => typeof value !== 'string')) return []
  return [or([...values, '\\'].map((text) => sql`instr(${column}, ${text})`))]
}

/**
 * `min` turns any text into 0, and booleans are read as 0 and 1. Every other value is a number, and
 * needs no second look for its type.
 */
function sqliteNumber(place: JsonPlace): Sql {
  const value = sql`json_extract(${place.column}, ${pathOf(place.keys)})`
  return sql`(case when json_valid(${place.column}) then coalesce(
    nullif(nullif(min(${value}, '') + 0, 0), 1), ${ifOfType(place, `'integer', 'real'`)}) end)`
}

export const sqliteJson: JsonSql = {
  number: sqliteNumber,
  compareNumber: ({ column, keys }, operator, bound) =>
    sql`((case when json_valid(${column}) then json_extract(${column}, ${pathOf(keys)}) end) ${operator} ${bound}
      and ${sqliteJson.number({ column, keys })} is not null)`,
  text: (place) => ifOfType(place, `'text'`),
  boolean: (place) => ifOfType(place, `'true', 'false'`),
  exists: ({ column, keys }) =>
    sql`(json_valid(${column}) and json_type(${column}, ${pathOf(keys)}) <> 'null')`,

  // `json_each` gives a scalar itself, an array's items, or an object's members, which have text keys.
  holdsAny({ column, keys }, values) {
    const { flags, others = [] } = Object.groupBy(values, (value) =>
      typeof value === 'boolean' ? 'flags' : 'others'
    )
    const listed =
      others.length > 2
        ? sql`select value from json_each(${JSON.stringify(others)})`
        : commaSeparated(others.map((value) => sql`${value}`))
    const matches = [
      sql`(item.atom in (${listed}) and item.type not in ('true', 'false'))`,
      ...[...new Set(flags)].map((flag) => sql`item.type = ${String(flag)}`),
    ]
    return and([
      ...mayHold(column, values),
      sql`json_valid(${column})`,
      sql`exists (select 1 from json_each(${column}, ${pathOf(keys)}) as item
        where ${or(matches)} and typeof(item.key) <> 'text')`,
    ])
  },
}

/** The cast takes `json` and text columns too, and is free for `jsonb`. */
const jsonb = (column: Sql) => sql`cast(${column} as jsonb)`

/** A text key never means a place in an array, as it would with `#>`. */
const valueAt = ({ column, keys }: JsonPlace) =>
  keys.reduce((parent, key) => sql`(${parent} -> cast(${key} as text))`, jsonb(column))

function whenJsonb(place: JsonPlace, type: string, convert: (value: Sql) => Sql): Sql {
  const value = valueAt(place)
  return sql`(case when jsonb_typeof(${value}) = '${new Sql(type)}' then ${convert(value)} end)`
}

export const postgresJson: JsonSql = {
  number: (place) => whenJsonb(place, 'number', (value) => sql`cast(${value} as numeric)`),
  compareNumber: (place, operator, bound) =>
    sql`(${valueAt(place)} ${operator} cast(${String(bound)} as jsonb)
      and jsonb_typeof(${valueAt(place)}) = 'number')`,
  text: (place) => whenJsonb(place, 'string', (value) => sql`(${value} #>> '{}') collate "C"`),
  boolean: (place) => whenJsonb(place, 'boolean', (value) => sql`cast(${value} = 'true' as int)`),
  exists: (place) => sql`jsonb_typeof(${valueAt(place)}) <> 'null'`,

  // Containment can use a GIN index. At the top, an array contains its bare items.
  holdsAny({ column, keys }, values) {
    const patterns = values
      .flatMap((value) => (keys.length > 0 ? [value, [value]] : [value]))
      .map((value) => keys.reduceRight<unknown>((inner, key) => ({ [key]: inner }), value))
    const texts = patterns.map((pattern) => JSON.stringify(pattern))
    return sql`${jsonb(column)} @> any(cast(${texts} as jsonb[]))`
  },
}

const extracted = ({ column, keys }: JsonPlace) =>
  keys.length > 0 ? sql`json_extract(${column}, ${pathOf(keys)})` : column

/** This is quick, since it prints no JSON, but it turns a text or a boolean into a number too. */
const asDouble = ({ column, keys }: JsonPlace) =>
  sql`cast(json_extract(${column}, ${pathOf(keys)}) as double)`

/** MariaDB compares strings in JSON as they are written, and PHP and Python escape more than we do. */
function spellingsOf(value: JsonScalar): string[] {
  const plain = JSON.stringify(value)
  const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
  const ascii = plain.replace(/[\u0080-\uffff]/g, escape)
  return [plain, ascii, ascii.replaceAll('/', '\\/')]
}

export const mysqlJson: JsonSql = {
  // Only a number begins with a digit or a minus, which is quicker to see than `json_type`.
  number: (place) =>
    sql`(case when ascii(${extracted(place)}) between 45 and 57 then ${asDouble(place)} end)`,
  compareNumber: (place, operator, bound) =>
    sql`(${asDouble(place)} ${operator} ${bound} and ${mysqlJson.number(place)} is not null)`,
  text: (place) =>
    sql`(case when json_type(${extracted(place)}) = 'STRING'
      then convert(json_unquote(${extracted(place)}) using utf8mb4) collate utf8mb4_nopad_bin end)`,
  boolean: (place) =>
    sql`(case concat(${extracted(place)}) when 'false' then 0 when 'true' then 1 end)`,
  exists: (place) => sql`json_type(${extracted(place)}) <> 'NULL'`,

  // `json_contains` would also look inside nested arrays.
  holdsAny: (place, values) =>
    sql`json_overlaps(${extracted(place)}, ${`[${[...new Set(values.flatMap(spellingsOf))]}]`})`,
}
