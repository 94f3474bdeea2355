import {
  type DbColumn,
  type DbTable,
  type ForeignKey,
  type RunQuery,
  stringLiteralsIn,
} from './table.js'

interface SqliteTable {
  name: string
  type: 'table' | 'view' | 'virtual'
  withoutRowid: number
  sql: string
}

interface SqliteColumn {
  name: string
  type: string
  notnull: number
  dflt_value: string | null
  pk: number
  hidden: number
}

/** The `hidden` of a virtual table's column that `select *` leaves out. */
const NOT_SELECTED = 1

const TABLES = `
  select list.name, list.type, list.wr as withoutRowid, master.sql
  from pragma_table_list as list join sqlite_master as master using (name)
  where list.schema = 'main' and list.type != 'shadow' and master.type != 'trigger'
    and substr(list.name, 1, 7) != 'sqlite_'`

const UNIQUE_KEYS = `
  select json_group_array(part.name) as columns
  from pragma_index_list(?) as list join pragma_index_info(list.name) as part
  where list."unique" and not list.partial group by list.name`

const FOREIGN_KEYS = `
  select "table", json_group_array("from") as columns, json_group_array("to") as "references",
    lower(on_delete) as onDelete
  from pragma_foreign_key_list(?) group by id`

/** `check (status in ('open', 'done'))`, which is also how Knex writes an enum. */
const ENUM_CHECK =
  /check\s*\(\s*["`[]?([\w ]+?)["`\]]?\s+in\s*\(((?:\s*'(?:[^']|'')*'\s*,?)+)\)\s*\)/gi

export async function readSqlite(select: RunQuery): Promise<DbTable[]> {
  const tables: DbTable[] = []
  for (const entry of await select<SqliteTable>(TABLES)) tables.push(await readTable(select, entry))

  for (const table of tables) {
    for (const key of table.foreignKeys) resolve(key, table, tables)
  }
  return tables
}

async function readTable(select: RunQuery, entry: SqliteTable): Promise<DbTable> {
  const { name, type } = entry
  // A view of a table that is gone, or a virtual table whose module is not loaded, cannot be described.
  const all = await select<SqliteColumn>('select * from pragma_table_xinfo(?)', name).catch(
    (error): SqliteColumn[] => {
      if (type === 'table') throw error
      return []
    }
  )
  const rows = all.filter(({ hidden }) => hidden !== NOT_SELECTED)
  const uniqueKeys = await select<{ columns: string }>(UNIQUE_KEYS, name)
  const foreignKeys = await select<Record<keyof ForeignKey, string>>(FOREIGN_KEYS, name)
  const primaryKey = rows.filter(({ pk }) => pk > 0).sort((a, b) => a.pk - b.pk)

  return {
    name,
    isView: type === 'view',
    definition: type === 'view' ? { sql: entry.sql, syntax: 'sqlite' } : undefined,
    columns: rows.map((row) => toColumn(row, entry, primaryKey.length)),
    primaryKey: primaryKey.map((row) => row.name),
    uniqueKeys: uniqueKeys.map(({ columns }) => JSON.parse(columns)),
    foreignKeys: foreignKeys.map(({ table, columns, references, onDelete }) => ({
      table,
      onDelete,
      columns: JSON.parse(columns),
      references: JSON.parse(references).filter(Boolean),
    })),
  }
}

function toColumn(
  row: SqliteColumn,
  { sql, withoutRowid }: SqliteTable,
  keyLength: number
): DbColumn {
  const type = row.type.toLowerCase()
  const isRowid = row.pk > 0 && keyLength === 1 && type === 'integer' && !withoutRowid
  const enumCheck = [...sql.matchAll(ENUM_CHECK)].find(([, column]) => sameName(column, row.name))

  return {
    name: row.name,
    type,
    nullable: !row.notnull && !row.pk,
    default: row.dflt_value ?? undefined,
    generated: row.hidden > 0 ? 'computed' : isRowid ? 'autoIncrement' : undefined,
    values: enumCheck && stringLiteralsIn(enumCheck[2]),
  }
}

/** SQLite lets a foreign key name its target in any case, and omit the target's columns and its own type. */
function resolve(key: ForeignKey, table: DbTable, tables: DbTable[]): void {
  const target = tables.find(({ name }) => sameName(name, key.table))
  if (!target) return

  const named = key.references.length > 0 ? key.references : target.primaryKey
  const columns = named.flatMap((one) => target.columns.filter(({ name }) => sameName(name, one)))
  key.table = target.name
  key.references = columns.map(({ name }) => name)

  for (const [index, column] of key.columns.entries()) {
    const own = table.columns.find(({ name }) => name === column)!
    own.type ||= columns[index]?.type ?? ''
  }
}

const sameName = (a: string, b: string) => a.toLowerCase() === b.toLowerCase()
