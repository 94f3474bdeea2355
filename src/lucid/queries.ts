import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { LucidModel, ModelQueryBuilderContract } from '@adonisjs/lucid/types/model'
import { E_INVALID_DECLARATION } from '../config/index.js'
import { primaryKeyOf } from './keys/values.js'
import type { Dialect, Row } from './sql/dialect.js'
import { dialectOf } from './sql/dialect_of.js'
import { SIGNATURE, Sql, sql } from './sql/fragment.js'
import { Tuple } from './sql/tuple.js'

export type ModelQuery = ModelQueryBuilderContract<LucidModel>

/** One call on a Knex builder, such as a `where` or an `orderBy`. */
interface Clause {
  grouping: string
  type?: string
  bool?: string
  not?: boolean
  column?: unknown
  operator?: string
  asColumn?: boolean
  value?: unknown
  direction?: string
  nulls?: string
}

/** What Knex keeps of a query. It has no public way to ask. */
export interface QueryState {
  client: object
  _method: string
  _statements: Clause[]
  _single: {
    table?: unknown
    limit?: unknown
    offset?: unknown
    insert?: Row | Row[]
    update?: Row
    counter?: Row
  }
  clone(): ModelQuery['knexQuery']
}

interface LucidBuilder {
  knexQuery: QueryState
  whereStack: object[][]
  applyWhere(): void
}

/** Clauses that neither repeat nor merge the rows of the table. */
const PLAIN_CLAUSES = new Set(['where', 'with', 'columns', 'order'])

/**
 * Hands a Lucid builder's conditions to Knex, and returns what Knex then holds. After `wrapExisting`,
 * Lucid's `applyWhere` uses up the first condition of each group, so the groups are put back.
 */
export function inspect(builder: object): QueryState {
  const lucid = builder as LucidBuilder
  const conditions = lucid.whereStack.map((group) => [...group])
  lucid.applyWhere()
  lucid.whereStack = conditions
  return lucid.knexQuery
}

/** Runs a `select` that Anemone wrote, and returns dates and big numbers exactly as stored. */
export async function select(client: QueryClientContract, { text, bindings }: Sql): Promise<Row[]> {
  const dialect = dialectOf(client)
  const query = client.rawQuery(text + SIGNATURE, bindings as string[])
  query.knexQuery.options(dialect.readOptions)
  return dialect.rowsOf(await query)
}

/** A name such as `schema.table`, quoted. */
export function tableName(name: string, dialect: Dialect): Sql {
  const parts = name.split('.').map((part) => dialect.quote(part).text)
  return new Sql(parts.join('.'))
}

export const withoutSchema = (name: string): string => name.slice(name.lastIndexOf('.') + 1)

/** A table's name as statements are described: without quotes, schema or case. */
export function bareName(table: string): string {
  return table.replace(/["`]/g, '').split('.').at(-1)!.toLowerCase()
}

/** Lets the app's code change a builder. If that code returns it, awaiting must not run it. */
export async function shapeWith(builder: ModelQuery, shape: () => unknown): Promise<void> {
  Object.defineProperty(builder, 'then', { value: undefined })
  await shape()
}

export function subqueryOf({ knexQuery }: Pick<ModelQuery, 'knexQuery'>): Sql {
  const { sql: text, bindings } = knexQuery.toSQL()
  return new Sql(`(${text})`, bindings)
}

/**
 * The rows of `source` that a builder selects, as a subquery. Whatever the builder holds, an
 * `orWhere` or a join, stays inside the parentheses and can only take rows away.
 */
export function narrow(source: Sql, builder: ModelQuery, hasKey = true): Sql {
  const { _statements: clauses, _single: paging } = inspect(builder)
  const isPaged = paging.limit !== undefined || paging.offset !== undefined
  if (clauses.length === 0 && !isPaged) return source

  const { client, model: Model, knexQuery } = builder
  const dialect = dialectOf(client)
  const name = withoutSchema(Model.table)
  const from = sql`${source} as ${dialect.quote(name)}`
  const isPlain = !isPaged && clauses.every(({ grouping }) => PLAIN_CLAUSES.has(grouping))
  // `withCount` and similar methods select the whole row and more, which computed fields may use.
  const selectsExtras = isPlain && selectedColumns(builder).includes(`${name}.*`)

  knexQuery.from(client.knexRawQuery(from.text, from.bindings as string[]))
  if (!selectsExtras) knexQuery.clearSelect().select(`${name}.*`)
  if (!isPaged) knexQuery.clearOrder()
  if (isPlain) return subqueryOf(builder)

  if (!hasKey) {
    const problem = 'without a key, a scope or a hook cannot join, group or limit. Use whereExists'
    throw new E_INVALID_DECLARATION(Model.name, problem)
  }
  // A join may repeat a row, so only the keys are taken from it.
  const key = Tuple.of(dialect, primaryKeyOf(Model).columns)
  return sql`(select * from ${from} where ${key} in (select ${key.list} from ${subqueryOf(builder)} as kept))`
}

/** The columns that a builder selects by name. */
export function selectedColumns(builder: ModelQuery): string[] {
  return inspect(builder)
    ._statements.filter(({ grouping }) => grouping === 'columns')
    .flatMap(({ value }) => value)
    .filter((column) => typeof column === 'string')
}

/** The table that a query names, without its alias. */
export function tableOf({ _single: { table } }: QueryState): string | undefined {
  return typeof table === 'string' ? table.replace(/\s+as\s.*/i, '') : undefined
}

/** The values that each row of an update or delete is sure to have, before it and after it. */
export function knownValues(query: QueryState): Row {
  const clauses = query._statements.filter(({ grouping }) => grouping === 'where')
  if (clauses.some(({ bool, type }) => bool === 'or' || type === 'whereRaw')) return {}

  const own = (column: unknown) => String(column).replace(`${tableOf(query)}.`, '')
  const written = Object.keys({ ...query._single.update, ...query._single.counter }).map(own)
  const values: Row = {}
  for (const { type, operator, not, asColumn, column, value } of clauses) {
    const isEquality = type === 'whereIn' ? Array.isArray(value) : operator === '='
    if (isEquality && !not && !asColumn && !written.includes(own(column)))
      values[own(column)] = value
  }
  return values
}

/** Some columns of the rows that a query is about to write, in each version that they have. */
export async function rowsWrittenBy(
  query: QueryState,
  client: QueryClientContract,
  columns: string[],
  limit: number
): Promise<Row[]> {
  const { insert, update } = query._single
  if (insert) return [insert].flat()

  const read = Object.assign(query.clone(), { _method: 'select' })
  const { rowsOf, readOptions } = dialectOf(client)
  const { sql: text, bindings } = read.clearSelect().select(columns).limit(limit).toSQL()
  const rows = rowsOf(await client.knexRawQuery(text, bindings as string[]).options(readOptions))
  const moves = columns.some((column) => update && column in update)
  return moves ? [...rows, ...rows.map((row) => ({ ...row, ...update }))] : rows
}
