import {
  and,
  type Dialect,
  joinKey,
  type Row,
  type Sql,
  storedText,
  type Tuple,
  valuesAt,
} from '../../lucid/index.js'
import { unsupportedError } from '../access/read_only.js'
import type { Field } from '../field.js'
import { keyText } from '../key.js'
import type { ModelDescription } from '../model_description.js'
import type { Table } from './tables.js'

export { type Id, parseKey, parseValue } from '../key.js'

/** An id in the one form that `keyOfRow` gives too, or `undefined` if it is not a valid key. */
export function keyOfId({ primaryKey }: ModelDescription, id: unknown): string | undefined {
  const parts = primaryKey.parse(id)
  return parts && joinKey(parts)
}

export function keyOfRow(model: ModelDescription, row: Row): string {
  const text = keyText(model.primaryKey.idFrom((field) => field.fromDatabase(row[field.column])))
  return keyOfId(model, text) ?? text
}

/** The `storedText` of a row's values in some columns. With a null, it links to nothing. */
export function linkText(row: Row | undefined, columns: readonly string[]): string | undefined {
  // Most links are one column, and an include asks this twice for each row.
  const first = row?.[columns[0]]
  if (columns.length === 1 && typeof first !== 'object') return first?.toString()

  const values = valuesAt(row ?? {}, columns)
  return values.some((value) => value == null) ? undefined : storedText(values)
}

/** The different values that these rows have in some columns, except those that link to nothing. */
export function linkValues(rows: (Row | undefined)[], columns: readonly string[]): unknown[][] {
  const seen = new Set<unknown>([undefined, null])
  const values = []
  for (const row of rows) {
    const link = columns.length === 1 ? row?.[columns[0]] : linkText(row, columns)
    if (seen.has(link)) continue
    seen.add(link)
    values.push(valuesAt(row!, columns))
  }
  return values
}

/** Matches the rows with these ids. An id that is not a valid key matches nothing. */
export function hasKey(table: Table, ids: readonly unknown[]): Sql {
  const { dialect } = table
  if (!table.model.hasKey) throw unsupportedError(table.model, 'read')
  const key = table.model.primaryKey
  const store = (field: Field, value: unknown) =>
    field.storedForm
      ? field.storedForm.keysFor(value, dialect)[0]
      : field.toDatabase(value, dialect)

  const rows = ids
    .map((id) => key.parse(id)?.map((value, index) => store(key.fields[index], value)))
    .filter((row): row is unknown[] => row !== undefined && !row.includes(undefined))
  return hasValues(dialect, table.key, key.fields, rows)
}

/** Matches the rows whose columns hold one of these sets of stored values, one for each field. */
export function hasValues(
  dialect: Dialect,
  columns: Tuple,
  fields: Field[],
  rows: unknown[][]
): Sql {
  const types = fields.map(({ storedType }) => storedType)
  if (rows.length !== 1) return columns.isAmong(dialect, rows, types)

  return and(
    columns.parts.map((column, index) => {
      const [value, type] = [rows[0][index], types[index]]
      if (type.kind !== 'dateTime') return dialect.compare(column, '=', value, type)
      // Callers see milliseconds, and the column may have more. The first half can use an index.
      return and([
        dialect.compare(column, '>=', value, type),
        dialect.isAmong(column, [value], type),
      ])
    })
  )
}
