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
}

export interface ForeignKey {
  columns: string[]
  table: string
  references: string[]
}

export interface DbTable {
  name: string
  /** Why it cannot be a model, whatever its columns are. */
  skipReason?: string
  comment?: string
  columns: DbColumn[]
  primaryKey: string[]
  uniqueKeys: string[][]
  foreignKeys: ForeignKey[]
}

/** Runs a query and returns its rows. */
export type RunQuery = <Result>(sql: string, ...bindings: string[]) => Promise<Result[]>

export const IS_VIEW = 'it is a view, which has no key'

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
