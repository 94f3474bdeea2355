import { storedText } from '../keys/text.js'
import type { ColumnValues, Dialect, Row, StoredType } from './dialect.js'
import { and, commaSeparated, MAX_LISTED_VALUES, or, Sql, sql } from './fragment.js'

/** Lists of values for several columns make a database look up each of their combinations. */
const MAX_SEEKS_PER_ROW = 10

/** The alias of one of a tuple's parts in a result: `name`, `name_1` and so on. */
export const aliasOf = (name: string, index: number): string =>
  index === 0 ? name : `${name}_${index}`

export function aliasesOf(name: string, { length }: { length: number }): string[] {
  return Array.from({ length }, (_, index) => aliasOf(name, index))
}

export const valuesAt = (row: Row, columns: readonly string[]): unknown[] =>
  columns.map((column) => row[column])

/**
 * The columns or the values of a key or a link. As SQL it is `(a, b)`, or just `a`, so it can stand
 * before `in`, `<` and `>`.
 */
export class Tuple extends Sql {
  /** The parts without parentheses, for `select`, `order by` and the like. */
  readonly list: Sql

  constructor(readonly parts: readonly Sql[]) {
    const list = parts.length === 1 ? parts[0] : commaSeparated([...parts])
    super(parts.length === 1 ? list.text : `(${list.text})`, list.bindings)
    this.list = list
  }

  /** @param table The alias of the table that has the columns. */
  static of(dialect: Dialect, columns: readonly string[], table?: Sql): Tuple {
    const quoted = columns.map((column) => dialect.quote(column))
    return new Tuple(table ? quoted.map((column) => sql`${table}.${column}`) : quoted)
  }

  /** What a subquery has selected with `as(name)`. */
  static named(name: string, parts: { length: number }, table: Sql): Tuple {
    return new Tuple(aliasesOf(name, parts).map((alias) => sql`${table}.${new Sql(alias)}`))
  }

  static bound(values: readonly unknown[]): Tuple {
    return new Tuple(values.map((value) => sql`${value}`))
  }

  get length(): number {
    return this.parts.length
  }

  /** For a `select`. `aliasesOf` gives the names that the parts have in its rows. */
  as(name: string): Sql {
    return commaSeparated(
      this.parts.map((part, at) => sql`${part} as ${new Sql(aliasOf(name, at))}`)
    )
  }

  /** Part by part, which is the form in which live updates understand a condition. */
  equals(other: Tuple): Sql {
    return and(this.parts.map((part, index) => sql`${part} = ${other.parts[index]}`))
  }

  /** Like `Dialect.isAmong`, with a stored value for each part in each of the rows. */
  isAmong(dialect: Dialect, rows: unknown[][], types: StoredType[] = []): Sql {
    const columns = this.parts.map((column, index) => ({
      column,
      values: rows.map((row) => row[index]),
      type: types[index] ?? { kind: 'unknown' },
    }))
    const isAmong = ({ column, type }: ColumnValues, values: unknown[]) =>
      dialect.isAmong(column, values, type)
    if (columns.length === 1) return isAmong(columns[0], columns[0].values)

    // These conditions let an index find the rows, however the database plans the exact one.
    const leading: Sql[] = []
    let combinations = 1
    for (const column of columns) {
      const distinct = [...new Set(column.values)]
      combinations *= distinct.length
      if (combinations > rows.length * MAX_SEEKS_PER_ROW) break
      leading.push(isAmong(column, distinct))
    }

    const distinctRows = new Map(rows.map((row) => [storedText(row), row]))
    if (combinations === distinctRows.size) return and(leading)
    if (distinctRows.size > MAX_LISTED_VALUES) return and([...leading, dialect.areAmong(columns)])
    const matches = (row: unknown[]) => and(columns.map((column, at) => isAmong(column, [row[at]])))
    return and([...leading, or(Array.from(distinctRows.values(), matches))])
  }
}
