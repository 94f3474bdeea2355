import type { Database } from '@adonisjs/lucid/database'
import type { QueryClientContract, SqliteConfig } from '@adonisjs/lucid/types/database'
import { dialectOf } from '../../lucid/index.js'
import { TYPE_ALIASES } from './fields.js'
import { readMysql } from './mysql.js'
import { postgresSchemas, readPostgres } from './postgres.js'
import { readSqlite } from './sqlite.js'
import { type DbTable, fullNameOf, type RunQuery } from './table.js'

const READERS = { sqlite: readSqlite, postgres: readPostgres, mysql: readMysql }
const SAMPLE_SIZE = 100

/** Reads a connection's tables, in the same order on every database. It runs only SELECTs. */
export async function readSchema(client: QueryClientContract): Promise<DbTable[]> {
  // An app may log every query in development, which would bury the command's output.
  client.debug = false
  const dialect = dialectOf(client)
  const tables = await READERS[dialect.name](selectOn(client))
  for (const table of tables) normalize(table, TYPE_ALIASES[dialect.name])
  return tables.sort((a, b) => fullNameOf(a).localeCompare(fullNameOf(b), 'en'))
}

/** The schemas whose tables can be pulled. Only PostgreSQL has any. */
export async function schemaNames(client: QueryClientContract): Promise<string[]> {
  return dialectOf(client).name === 'postgres' ? postgresSchemas(selectOn(client)) : []
}

function selectOn(client: QueryClientContract): RunQuery {
  return async <Result>(sql: string, ...bindings: string[]) =>
    dialectOf(client).rowsOf(await client.rawQuery(sql, bindings)) as Result[]
}

function normalize({ columns, foreignKeys, isView }: DbTable, aliases: Map<string, string>): void {
  for (const column of columns) {
    // What a database tells of a view's column is true only of the one behind it.
    if (isView) Object.assign(column, { nullable: true, default: undefined, generated: undefined })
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
 * a date may be stored as a number of unknown unit, and a view's expression has no type.
 */
export async function refineTypes(client: QueryClientContract, table: DbTable): Promise<void> {
  if (dialectOf(client).name !== 'sqlite') return

  const rows = await client.query().from(table.name).limit(SAMPLE_SIZE)
  for (const column of table.columns) {
    const values = rows.map((row) => row[column.name]).filter((value) => value !== null)

    if (table.isView && !column.type && values.length > 0) column.type = typeOfComputed(values)
    if (/date|time/.test(column.type) && values.some(Number.isFinite)) column.type = 'double'
    if (column.type.includes('int') && values.some(isUnsafeInteger)) column.type = 'bigint'
  }
}

/** A sum may be whole in the first rows only, so any number is taken for a fraction. */
function typeOfComputed(values: unknown[]): string {
  if (values.every((value) => typeof value === 'number')) return 'double'
  return values.every(Buffer.isBuffer) ? 'blob' : ''
}

const isUnsafeInteger = (value: unknown) => Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER
