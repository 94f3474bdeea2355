import { E_INVALID_QUERY } from '../../http/index.js'
import { limit, NOTHING, or, type Sql, sql, Tuple, valuesAt } from '../../lucid/index.js'
import { dependsOnRow, type Verdict } from '../access/verdict.js'
import type { Caller } from '../caller.js'
import type { ModelDescription } from '../model_description.js'
import { hydrate } from '../records/instances.js'
import { allColumns } from '../records/shape.js'
import { type ReadEvent, Table } from './tables.js'

export interface DeletedOptions {
  /** For a model with `softDelete`: `only` the records that the caller may restore, or the others `with` them. */
  deleted?: 'only' | 'with' | (string & {})
}

const ROWS_PER_QUERY = 1000

/** The rows that a read starts from. Deleted ones are among them only if it asks, and `restore` grants them. */
export async function tableFor(
  caller: Caller,
  model: ModelDescription,
  { deleted }: DeletedOptions,
  event: ReadEvent = 'fetch'
): Promise<Table> {
  const { tables } = caller
  const { deletedColumn } = model
  if (!deletedColumn || !deleted) return tables.visible(model, event)
  if (deleted !== 'only' && deleted !== 'with')
    throw new E_INVALID_QUERY('deleted must be "only" or "with"')

  const access = caller.access(model)
  // Looking into the bin is a read, so a request that was narrowed to reads may do it.
  const verdict = await access.rules('restore')
  if (!verdict) throw access.refusal('list', `see deleted records of ${model.name}`)

  const all = await tables.visible(model, event, true)
  const writable = await tables.writable(model, true)
  const bin = sql`from ${writable.from} where ${writable.column(deletedColumn)} is not null`
  const isRestorable = dependsOnRow(verdict)
    ? all.key.isAmong(caller.dialect, await keysGranted(caller, writable, bin, verdict))
    : sql`${all.key} in (select ${writable.key.list} ${bin})`

  const isPresent = deleted === 'with' ? [sql`${all.column(deletedColumn)} is null`] : []
  const source = sql`(select ${all.alias}.* from ${all.from} where ${or([...isPresent, isRestorable])})`
  return new Table(model, caller.dialect, source, all.alias)
}

/** A rule that looks at the row cannot be put into SQL, so it is asked of each row in the bin. */
async function keysGranted(
  caller: Caller,
  table: Table,
  bin: Sql,
  grants: Exclude<Verdict, boolean>
): Promise<unknown[][]> {
  const { columns } = table.model.primaryKey
  const keys = []
  for (let after = NOTHING; ;) {
    const rows = await caller.select(
      sql`select ${allColumns(table)} ${bin} ${after} order by ${table.key.list} ${limit(ROWS_PER_QUERY)}`
    )
    for (const { row, instance } of await hydrate(caller, table.model, rows, 'fetch'))
      if (await grants(instance)) keys.push(valuesAt(row, columns))
    if (rows.length < ROWS_PER_QUERY) return keys
    after = sql`and ${table.key} > ${Tuple.bound(valuesAt(rows.at(-1)!, columns))}`
  }
}
