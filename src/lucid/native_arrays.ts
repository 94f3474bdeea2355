import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { ModelObject } from '@adonisjs/lucid/types/model'
import { singleton } from '../config/index.js'
import { select, tableName } from './queries.js'
import { type Sql, sql } from './sql/fragment.js'
import type { JsonScalar } from './sql/json.js'
import { postgres } from './sql/postgres.js'

/*
 * An array field is JSON, except in a column such as PostgreSQL's `text[]`. A model does not say
 * which of the two it has, so the database is asked, once for each table.
 */

/** The type of a native array's items, as `pg_type` has it. */
export interface ItemType {
  name: string
  category: string
}

type ArrayColumns = ReadonlyMap<string, ItemType>

class KnownArrayColumns extends Map<string, ArrayColumns> {}

/** The native arrays of a table, by column. */
export async function arrayColumnsOf(
  client: QueryClientContract,
  table: string
): Promise<ArrayColumns> {
  if (client.dialect.name !== 'postgres') return new Map()
  const known = singleton(KnownArrayColumns)
  const key = `${client.connectionName} ${table}`
  if (known.has(key)) return known.get(key)!

  const rows = await select(
    client,
    sql`select attname, item.typname, item.typcategory from pg_attribute
      join pg_type as declared on declared.oid = atttypid
      join pg_type as item on item.typarray in (declared.oid, declared.typbasetype) and item.typarray <> 0
      where attrelid = cast(${tableName(table, postgres).text} as regclass)`
  )
  const columns = new Map(
    rows.map((row) => [
      String(row.attname),
      { name: String(row.typname), category: String(row.typcategory) },
    ])
  )
  known.set(key, columns)
  return columns
}

/** A row's prepared values, with an array in place of its JSON where the column is a native array. */
export async function withNativeArrays(
  client: QueryClientContract,
  table: string,
  values: ModelObject
): Promise<ModelObject> {
  const arrays = Object.keys(values).filter((column) => isJsonArray(values[column]))
  if (arrays.length === 0) return values

  const native = await arrayColumnsOf(client, table)
  const parsed = arrays.flatMap((column) => {
    const item = native.get(column)
    return item ? [[column, itemsOf(values[column], item)]] : []
  })
  return { ...values, ...Object.fromEntries(parsed) }
}

const isJson = ({ name }: ItemType) => name === 'json' || name === 'jsonb'

/** The driver would send a string without its quotes, and an inner array as a second dimension. */
function itemsOf(json: string, type: ItemType): unknown[] {
  const items: unknown[] = JSON.parse(json)
  return isJson(type) ? items.map((item) => (item === null ? null : JSON.stringify(item))) : items
}

/** PostgreSQL's own text for an array may begin with a bracket too, but it ends with a brace. */
const isJsonArray = (value: unknown) =>
  typeof value === 'string' && value.startsWith('[') && value.endsWith(']')

const INTEGER_BITS: Record<string, number | undefined> = { int2: 16, int4: 32, int8: 64 }

/** A native array as the functions for JSON take it. */
export const arrayAsJson = (column: Sql): Sql => sql`to_jsonb(${column})`

/** As in JSON, an item of an inner array does not count. */
export function arrayHoldsAny(column: Sql, item: ItemType, values: JsonScalar[]): Sql {
  if (isJson(item)) return postgres.json.holdsAny({ column: arrayAsJson(column), keys: [] }, values)
  const texts = [...new Set(values.map(String))]
  return sql`(${overlaps(column, item, texts)} and array_ndims(${column}) = 1)`
}

const isInstant = (text: string) => /^(?!0000)\d{4}-/.test(text) && new Date(text).toJSON() === text

/** A value that the items' type cannot hold matches nothing, as in JSON, and is no error. */
function overlaps(column: Sql, item: ItemType, texts: string[]): Sql {
  // With the column's own type, the overlap can use a GIN index.
  if (item.category === 'S') return sql`${column} && ${texts}`
  // Callers read these in ISO 8601, which is not how PostgreSQL prints them.
  if (item.name.startsWith('timestamp')) return sql`${column} && ${texts.filter(isInstant)}`

  const bits = INTEGER_BITS[item.name]
  if (bits) {
    const fits = (text: string) =>
      /^-?\d+$/.test(text) && BigInt.asIntN(bits, BigInt(text)) === BigInt(text)
    return sql`${column} && ${texts.filter(fits)}`
  }
  if (item.category !== 'N') return sql`cast(${column} as text[]) && ${texts}`
  return sql`cast(${column} as numeric[]) && ${texts.filter((text) => /^-?\d+(\.\d+)?(e[+-]\d{1,3})?$/.test(text))}`
}
