export interface Column {
  name: string
  /** As the database prints it, in lower case: `varchar(40)`, `int(10) unsigned`, `text[]`. */
  type: string
  nullable: boolean
  /** An SQL expression. */
  default?: string
  /** The database counts it up, or computes it from other columns. */
  filledBy?: 'counter' | 'formula'
  /** The only texts that it may hold. */
  values?: string[]
  comment?: string
}

export interface ForeignKey {
  columns: string[]
  table: string
  references: string[]
}

export interface Table {
  name: string
  /** Why it cannot be a model, whatever its columns are. */
  obstacle?: string
  comment?: string
  columns: Column[]
  primaryKey: string[]
  uniqueKeys: string[][]
  foreignKeys: ForeignKey[]
}

/** Runs a query, and gives its rows. */
export type Select = <Row>(sql: string, ...bindings: string[]) => Promise<Row[]>

export const IS_VIEW = 'it is a view, which has no key'

/** The texts among the literals of a piece of SQL. */
export function textsIn(sql: string): string[] {
  return [...sql.matchAll(/'((?:[^']|'')*)'/g)].map(([, text]) => text.replaceAll("''", "'"))
}

export const isRequired = (column: Column): boolean =>
  !column.nullable && column.default === undefined && !column.filledBy

export function isUnique(table: Table, ...columns: string[]): boolean {
  return [table.primaryKey, ...table.uniqueKeys].some(
    (key) => key.length === columns.length && key.every((column) => columns.includes(column))
  )
}
