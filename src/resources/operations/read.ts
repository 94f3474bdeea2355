import { t } from '../../i18n/index.js'
import { faultOf, NOTHING, type Row, sql, whereAll } from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import { E_AMBIGUOUS_KEY, E_RECORD_NOT_FOUND } from '../errors.js'
import type { ModelDescription } from '../model_description.js'
import { type DeletedOptions, tableFor } from '../query/deleted.js'
import { hasKey, keyOfRow } from '../query/keys.js'
import { orderBy } from '../query/order.js'
import type { Table } from '../query/tables.js'
import { hydrate, type HydratedRow } from '../records/instances.js'
import { Presenter } from '../records/presenter.js'
import { allColumns, shapeOf, type ShapeOptions } from '../records/shape.js'
import type { PlainRecord } from '../records/types.js'
import { nameInError } from '../titles.js'
import { prepareList, type QueryOptions } from './list.js'

/** The same error for a missing row as for one outside the scope. */
export function notFound(model: ModelDescription): Error {
  return new E_RECORD_NOT_FOUND(t('errors.notFound', { model: nameInError(model) }))
}

export function ambiguousKey(model: ModelDescription): Error {
  const message = model.primaryKey.hasTime ? 'keys.ambiguous' : 'keys.notUnique'
  return new E_AMBIGUOUS_KEY(t(message, { model: nameInError(model) }))
}

export function requireDistinctKeys(model: ModelDescription, rows: Row[]): void {
  if (rows.length > 1 && new Set(rows.map((row) => keyOfRow(model, row))).size < rows.length)
    throw ambiguousKey(model)
}

export async function rowByKey(
  caller: Caller,
  table: Table,
  id: unknown
): Promise<Row | undefined> {
  const rows = await rowsWithKey(caller, table, id)
  if (table.model.primaryKey.hasTime) requireDistinctKeys(table.model, rows)
  return rows[0]
}

/** There are several if the key has a time, or if the table does not keep it unique. */
export async function rowsWithKey(
  caller: Caller,
  table: Table,
  id: unknown,
  lock = NOTHING
): Promise<Row[]> {
  try {
    return await rowsByKeys(caller, table, [id], lock)
  } catch (error) {
    // PostgreSQL refuses to compare a uuid column with other text.
    throw faultOf(error) === 'badValue' ? notFound(table.model) : error
  }
}

export async function rowsByKeys(
  caller: Caller,
  table: Table,
  ids: readonly unknown[],
  lock = NOTHING
): Promise<Row[]> {
  if (ids.length === 0) return []
  return caller.select(
    sql`select ${allColumns(table)} from ${table.from} where ${hasKey(table, ids)} ${lock}`
  )
}

export async function hydrateOrFail(
  caller: Caller,
  model: ModelDescription,
  row: Row | undefined
): Promise<HydratedRow> {
  if (!row) throw notFound(model)
  const [source] = await hydrate(caller, model, [row], 'find')
  return source
}

export async function read(
  caller: Caller,
  model: ModelDescription,
  id: unknown,
  options: ShapeOptions & DeletedOptions
): Promise<PlainRecord> {
  await caller.access(model).require('read')
  const table = await tableFor(caller, model, options, 'find')
  const shape = await shapeOf(caller, table, options, 'find')
  const source = await hydrateOrFail(caller, model, await rowByKey(caller, table, id))
  return new Presenter(caller).one(shape, source)
}

export async function findMany(
  caller: Caller,
  model: ModelDescription,
  ids: readonly unknown[],
  options: QueryOptions
): Promise<PlainRecord[]> {
  await caller.access(model).require('list')
  const table = await tableFor(caller, model, options)
  const query = await prepareList(caller, table, options, hasKey(table, ids))
  if (ids.length === 0) return []

  const { columns, conditions, order, shape } = query
  const rows = await caller.select(
    sql`select ${columns} from ${table.from} ${whereAll(conditions)} ${orderBy(order, caller.dialect)}`
  )
  return new Presenter(caller).many(shape, rows)
}
