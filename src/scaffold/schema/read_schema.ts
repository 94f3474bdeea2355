import type { Database } from '@adonisjs/lucid/database'
import type { QueryClientContract, SqliteConfig } from '@adonisjs/lucid/types/database'
import { dialectOf } from '../../lucid/index.js'
import { TYPE_ALIASES } from './fields.js'
import { readMysql } from './mysql.js'
import { readPostgres } from './postgres.js'
import { readSqlite } from './sqlite.js'
import type { DbTable, RunQuery } from './table.js'

const READERS = { sqlite: readSqlite, postgres: readPostgres, mysql: readMysql }
const SAMPLE_SIZE = 100

/** Reads a connection's tables, in the same order on every database. It runs only SELECTs. */
export async function readSchema(client: QueryClientContract): Promise<DbTable[]> {
  // An app may log every query in development, which would bury the command's output.
  client.debug = false
  const dialect = dialectOf(client)
  const select: RunQuery = async <Result>(sql: string, ...bindings: string[]) =>
    dialect.rowsOf(await client.rawQuery(sql, bindings)) as Result[]

  const tables = await READERS[dialect.name](select)
  for (const table of tables) normalize(table, TYPE_ALIASES[dialect.name])
  return tables.sort((a, b) => a.name.localeCompare(b.name, 'en'))
}

function normalize({ columns, foreignKeys }: DbTable, aliases: Map<string, string>): void {
  for (const column of columns) {
    column.type = aliases.get(column.type) ?? column.type
    if (/^null(::.*)?$/i.test(column.default ?? '')) column.default = undefined
  }
  const positionOf = (column: string) => columns.findIndex(({ name }) => name === column)
  foreignKeys.sort((a, b) => positionOf(a.columns[0]) - positionOf(b.columns[0]))
}

/**
 * Runs `read` on a connection. A SQLite file that is not open yet is opened read-only: the app's
 * normal connection would switch it to WAL, or create it if the path is wrong.
 */
export async function withReadOnlyClient<Result>(
  db: Database,
  name: string,
  read: (client: QueryClientContract) => Promise<Result>
): Promise<Result> {
  const { config, connection: open } = db.manager.get(name)!
  if (open || config.client !== 'better-sqlite3') return read(db.connection(name))

  const settings: SqliteConfig['connection'] & { options?: object } = config.connection
  const connection = { ...settings, options: { ...settings.options, readonly: true } }
  const readOnlyName = `${name} (read-only)`

  db.manager.add(readOnlyName, { ...config, connection })
  try {
    return await read(db.connection(readOnlyName))
  } finally {
    await db.manager.release(readOnlyName)
  }
}

/**
 * Resolves SQLite's ambiguous column types by sampling the first rows. Any integer may need 64 bits,
 * and a date may be stored as a number of unknown unit.
 */
export async function refineTypes(client: QueryClientContract, table: DbTable): Promise<void> {
  if (dialectOf(client).name !== 'sqlite') return

  const rows = await client.query().from(table.name).limit(SAMPLE_SIZE)
  for (const column of table.columns) {
    const values = rows.map((row) => row[column.name]).filter((value) => value !== null)

    if (/date|time/.test(column.type) && values.some(Number.isFinite)) column.type = 'double'
    if (column.type.includes('int') && values.some(isUnsafeInteger)) column.type = 'bigint'
  }
}

const isUnsafeInteger = (value: unknown) => Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER
