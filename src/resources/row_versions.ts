import type { ModelObject } from '@adonisjs/lucid/types/model'
import { dialectOf, select, sql, tableName, Tuple, valuesAt, type Write } from '../lucid/index.js'
import type { ModelDescription } from './model_description.js'
import { keyOfRow } from './query/keys.js'

const ROWS_PER_QUERY = 1000

/** One row's values by property, around a write. A row that does not exist then has none. */
export interface RowVersions {
  before?: ModelObject
  after?: ModelObject
}

/**
 * Call it before a write, and what it returns after the write, to learn what became of each row. The
 * rows of a bulk update or delete are read twice for that. Those of a bulk insert cannot be found.
 */
export async function followRows(
  model: ModelDescription,
  write: Write
): Promise<() => Promise<RowVersions[]>> {
  if (!('rows' in write)) return async () => [{ before: write.before, after: write.after }]
  if (write.op === 'insert') return async () => []

  const { client } = write
  const { Model, table, primaryKey } = model
  const dialect = dialectOf(client)
  const written = await write.rows(primaryKey.columns, Number.MAX_SAFE_INTEGER)
  const keys = written.map((row) => valuesAt(row, primaryKey.columns))
  const key = Tuple.of(dialect, primaryKey.columns)

  async function read(): Promise<Map<string, ModelObject>> {
    const found = new Map<string, ModelObject>()
    for (let start = 0; start < keys.length; start += ROWS_PER_QUERY) {
      const among = key.isAmong(dialect, keys.slice(start, start + ROWS_PER_QUERY))
      const query = sql`select * from ${tableName(table, dialect)} where ${among} ${dialect.forUpdate}`
      for (const row of await select(client, query))
        found.set(keyOfRow(model, row), Model.$createFromAdapterResult(row)!.$attributes)
    }
    return found
  }

  const earlier = await read()
  return async () => {
    const later = await read()
    return [...earlier].map(([id, before]) => ({ before, after: later.get(id) }))
  }
}
