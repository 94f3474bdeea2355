import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import { tableName } from './queries.js'
import { dialectOf } from './sql/dialect_of.js'
import { type Sql, sql } from './sql/fragment.js'
import { statementReports } from './statements/observer.js'

const populated = new WeakSet<LucidModel>()

/**
 * What a query reads a model's rows from. PostgreSQL refuses to read a materialized view before its
 * first refresh, so until then this is an empty set of the same columns.
 */
export async function populatedTable(Model: LucidModel, client: QueryClientContract): Promise<Sql> {
  const dialect = dialectOf(client)
  const table = tableName(Model.table, dialect)
  if (dialect.name !== 'postgres' || populated.has(Model)) return table

  const { rows } = await client.rawQuery(
    'select from pg_class where oid = to_regclass(?) and not relispopulated',
    [table.text]
  )
  if (rows.length === 0) {
    populated.add(Model)
    return table
  }

  // The result still depends on the view, which a live page must watch.
  const observer = statementReports().observers.get(client.connectionName)
  observer?.reportRead({ sql: `select * from ${table.text}` })
  return sql`(select (null::${table}).* where false)`
}
