import { E_INVALID_QUERY } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import {
  commaSeparated,
  type Dialect,
  direction,
  NOTHING,
  type Sql,
  sql,
  type StoredType,
} from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import type { Field } from '../field.js'
import { namesIn } from '../input_checks.js'
import { typesAt } from './json_paths.js'
import { placeOf } from './paths.js'
import { follow, resolveField, scalarOf } from './scalars.js'
import type { Table } from './tables.js'

const MAX_SORT_TERMS = 10

const JSON_KINDS = { number: 'number', text: 'string', boolean: 'integer' }

export interface Ordering {
  expression: Sql
  descending: boolean
  nullable: boolean
  /** Nulls come last unless this is set. */
  nullsFirst?: boolean
  type?: StoredType
}

export interface SortTerm extends Ordering {
  /** Absent if the term is a row's rank in a relation. */
  field?: Field
  /** The path inside an object field. */
  keys?: string[]
  type: StoredType
  /** Whether it is a column of the table's own primary key. */
  isKey?: boolean
}

/**
 * A total order: it ends with the primary key, so that rows which tie keep their places. Without a
 * `sort`, the rows of a relation have the order of its `onQuery`.
 */
export async function resolveOrder(
  caller: Caller,
  table: Table,
  sort?: string | readonly string[],
  rank = table.onQuery.rank
): Promise<SortTerm[]> {
  const { dialect } = caller
  const names = namesIn(sort)
  if (names.length > MAX_SORT_TERMS)
    throw new E_INVALID_QUERY(t('queries.sortTerms', { max: MAX_SORT_TERMS }))

  const terms: SortTerm[] = []
  for (const name of names) {
    const values = await valuesToSortBy(caller, table, name.replace(/^[-+]/, ''))
    terms.push(...values.map((value) => ({ ...value, descending: name.startsWith('-') })))
  }

  const ownTerm = ({
    field,
    descending = false,
  }: {
    field: Field
    descending?: boolean
  }): SortTerm => ({
    field,
    type: field.storedType,
    descending,
    expression: table.column(field.column),
    nullable: field.nullable,
    // As in Lucid, which leaves it to the database.
    nullsFirst: dialect.nullIsSmallest !== descending,
  })
  if (terms.length === 0 && rank) {
    terms.push({ type: { kind: 'integer' }, expression: rank, descending: false, nullable: false })
  }
  if (terms.length === 0) terms.push(...(table.onQuery.order ?? []).map(ownTerm))

  // Once the whole key is among the terms, no later one can change the order.
  const missing = new Map(
    table.model.primaryKey.fields.map((field) => [table.column(field.column).text, field])
  )
  const total: SortTerm[] = []
  for (const term of terms) {
    const isKey = missing.delete(term.expression.text)
    total.push({ ...term, isKey })
    if (isKey && missing.size === 0) break
  }
  // The key is sorted in the same direction as the previous term, so that one index can serve both.
  const descending = terms.at(-1)?.descending
  for (const field of missing.values())
    total.push({ ...ownTerm({ field, descending }), isKey: true })
  if (!table.model.hasKey) total.push(...(await tieBreakers(caller, table)))

  return total.map((term) => ({
    ...term,
    expression: dialect.sortable(term.expression, term.type),
  }))
}

/**
 * Stands in for the key at the end of an order: every field that the caller may query. Rows that tie
 * on them all look alike, so it does not matter which comes first.
 */
async function tieBreakers(caller: Caller, table: Table): Promise<SortTerm[]> {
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

/** A path in an object sorts by its numbers, then by its texts, and then by its booleans. */
async function valuesToSortBy(
  caller: Caller,
  table: Table,
  name: string
): Promise<Omit<SortTerm, 'descending'>[]> {
  const path = await resolveField(caller, table, name, 'sort')
  const { field, keys } = path
  if (keys.length === 0)
    return [{ ...(await scalarOf(caller, path, 'sort')), type: field.storedType }]

  const place = await placeOf(caller, path)
  return typesAt(field, keys).map((type) => ({
    field,
    keys,
    type: { kind: JSON_KINDS[type] },
    expression: follow(path, caller.dialect.json[type](place)),
    nullable: true,
  }))
}

export function orderBy(terms: Ordering[], dialect: Dialect): Sql {
  // Nulls are asked for first only where the database puts them there by itself.
  const clauses = terms.map(({ expression, descending, nullable, nullsFirst, type }) =>
    nullable && !nullsFirst
      ? dialect.orderNullsLast(expression, descending, type)
      : sql`${expression} ${direction(descending)}`
  )
  return clauses.length > 0 ? sql`order by ${commaSeparated(clauses)}` : NOTHING
}
