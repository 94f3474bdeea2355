import { sql } from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import type { SortTerm } from './order.js'
import type { Table } from './tables.js'

/**
 * Stands in for the key at the end of an order: every field that the caller may query. Rows that tie
 * on them all look alike, so it does not matter which comes first.
 */
export async function tieBreakers(caller: Caller, table: Table): Promise<SortTerm[]> {
  const { model, dialect } = table
  const terms: SortTerm[] = []
  for (const field of model.storedFields) {
    if (!(await caller.access(model).query(field))) continue
    const column = table.column(field.column)
    // PostgreSQL has types without an order, such as `json` and `point`.
    const needsText = !field.comparable && dialect.name === 'postgres'
    terms.push({
      field,
      type: field.storedType,
      expression: needsText ? sql`${column}::text` : column,
      descending: false,
      nullable: field.nullable,
    })
  }
  return terms
}

const MAX_ROWS_PER_SORT = 20_000

/** How many rows a walk reads next. Each read sorts the whole table, so they grow. */
export const nextReadSize = (offset: number, pageSize: number): number =>
  Math.max(pageSize, Math.min(offset * 4, MAX_ROWS_PER_SORT))
