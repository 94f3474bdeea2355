import type { Syntax } from '../../lucid/index.js'

export const WRITES = ['create', 'update', 'delete'] as const
export type Write = (typeof WRITES)[number]

export interface DbColumn {
  name: string
  /** As the database prints it, in lower case: `varchar(40)`, `int(10) unsigned`, `text[]`. */
  type: string
  /** Set if the schema or an extension defines the type, so that its name says nothing about it. */
  isCustom?: boolean
  nullable: boolean
  /** An SQL expression. */
  default?: string
  /** Set if the database generates the value. */
  generated?: 'autoIncrement' | 'computed'
  /** The allowed values of an enum, or of the items of an array of one. */
  values?: string[]
  comment?: string
  /** What the connection's role may not do with it. */
  denied?: ('read' | Write)[]
}

export interface ForeignKey {
  columns: string[]
  table: string
  references: string[]
  /** In lower case, as in SQL: `cascade`, `set null`, `no action`. */
  onDelete?: string
  /** Declared on partitions of the table only. */
  isOfPartition?: boolean
}

export interface DbTable {
  /** Without its schema. */
  name: string
  /** Set if the connection finds the table only by its schema. */
  schema?: string
  isView?: boolean
  /** A view's query, if the connection's role may see it. */
  definition?: { sql: string; syntax: Syntax }
  /** Why it cannot be a model, whatever its columns are. */
  skipReason?: string
  /** Why no row may be written, whatever its key is. */
  readOnlyReason?: string
  /** Whether it has other columns, which the connection's role may not read. */
  isPartial?: boolean
  /** The writes that the connection's role may not make. */
  denied?: Write[]
  comment?: string
  columns: DbColumn[]
  primaryKey: string[]
  uniqueKeys: string[][]
  foreignKeys: ForeignKey[]
}

/** Runs a query and returns its rows. */
export type RunQuery = <Result>(sql: string, ...bindings: string[]) => Promise<Result[]>

/** The name by which a model or a foreign key refers to a table. */
export const fullNameOf = ({ schema, name }: DbTable): string =>
  schema ? `${schema}.${name}` : name

/** The string literals in a piece of SQL, unescaped. */
export function stringLiteralsIn(sql: string): string[] {
  return [...sql.matchAll(/'((?:[^']|'')*)'/g)].map(([, text]) => text.replaceAll("''", "'"))
}

export const isRequired = (column: DbColumn): boolean =>
  !column.nullable && column.default === undefined && !column.generated

export function isUnique(table: DbTable, ...columns: string[]): boolean {
  return [table.primaryKey, ...table.uniqueKeys].some(
    (key) => key.length === columns.length && key.every((column) => columns.includes(column))
  )
}

/** These columns, and the foreign keys that hold their values, at any depth. */
export function withReferences(columns: DbColumn[], tables: DbTable[]): Set<DbColumn> {
  const byName = new Map(tables.map((table) => [fullNameOf(table), table]))
  const columnOf = (table: DbTable | undefined, column: string) =>
    table?.columns.find(({ name }) => name === column)
  const pairs = tables.flatMap((table) =>
    table.foreignKeys.flatMap((key) =>
      key.columns.map((name, index) => ({
        own: columnOf(table, name),
        target: columnOf(byName.get(key.table), key.references[index]),
      }))
    )
  )

  const references = Map.groupBy(pairs, ({ target }) => target)
  const found = new Set(columns)
  for (const column of found) {
    for (const { own } of references.get(column) ?? []) if (own) found.add(own)
  }
  return found
}
