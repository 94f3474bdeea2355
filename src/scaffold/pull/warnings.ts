import type { Database } from '@adonisjs/lucid/database'
import { select, sql } from '../../lucid/index.js'
import { isRequired } from '../schema/table.js'
import type { TableModel } from './table_model.js'

/** A time in winter and one in summer, since a zone such as London's is UTC for half the year. */
const IS_UTC = sql`select from_unixtime(1893456000) = '2030-01-01'
  and from_unixtime(1909094400) = '2030-07-01' as utc`

/** What will not work in these models until the user changes something. */
export async function warningsFor(
  db: Database,
  connection: string,
  models: TableModel[]
): Promise<string[]> {
  const warnings = models.flatMap(unwritableColumns)
  if (db.manager.get(connection)!.config.client !== 'mysql2') return warnings

  const [{ utc }] = await select(db.connection(connection), IS_UTC)
  if (utc) return warnings
  return [
    ...warnings,
    `The sessions of "${connection}" are not in UTC, so its timestamps will be shifted. Add timezone: 'Z' to that connection in config/database.ts`,
  ]
}

function unwritableColumns(model: TableModel): string[] {
  if (model.readOnlyReason) return []
  return model.table.columns.filter(isRequired).flatMap(({ name, type }) => {
    const field = model.fieldOf(name)
    return field?.variant === 'native' && field.options.readOnly !== false
      ? `${model.tableName}.${name} is a read-only ${type}. It is required, so the model or a trigger must set it in a new row`
      : []
  })
}
