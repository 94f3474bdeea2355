import type { PeriodStart } from './calendar.js'
import type { Sql } from './fragment.js'
import type { JsonSql } from './json.js'

/** A row as the driver gives it, by column name. */
export type Row = Record<string, unknown>

export type Operator = '=' | '<' | '<=' | '>' | '>='

/** What a dialect needs to know of a column's type. */
export interface StoredType {
  kind: string
  precision?: number
  scale?: number
  enum?: readonly unknown[]
}

/** One of several columns that are compared together, and its value in each of the wanted rows. */
export interface ColumnValues {
  column: Sql
  values: unknown[]
  type: StoredType
}

/** All that differs between the databases. */
export interface Dialect {
  name: 'sqlite' | 'postgres' | 'mysql'
  /** Driver options under which days, instants and big numbers arrive unchanged. */
  readOptions: Record<string, unknown>
  /** Ends a `select` that locks its rows. */
  forUpdate: Sql
  /** What follows a UTC date and time when it is written. */
  utcSuffix: string
  /** Whether a plain `order by` puts nulls first. */
  nullIsSmallest: boolean
  /** Set if the database sorts text by a prefix: how many characters are sure to count. */
  sortedTextLength?: number
  quote(identifier: string): Sql
  /** The rows of a driver's result, with the notes that `storedJson` reads. */
  rowsOf(result: unknown): Row[]
  /** A stored value, typed so that comparing it with a column is exact. */
  bind(value: unknown, type: StoredType): Sql
  compare(column: Sql, operator: Operator, value: unknown, type: StoredType): Sql
  /**
   * Whether the column equals any of the stored values, of which there may be any number. Values
   * that were read from the database need no type. Date-times are compared to the millisecond.
   */
  isAmong(column: Sql, values: unknown[], type?: StoredType): Sql
  /** Like `isAmong`, for several columns and a long list. `Tuple.isAmong` is the way to call it. */
  areAmong(columns: ColumnValues[]): Sql
  /** The column in a form that sorts as it compares, and that survives being read and bound again. */
  sortable(column: Sql, type: StoredType): Sql
  orderNullsLast(expression: Sql, descending: boolean, type?: StoredType): Sql
  /** Text in a form that is equal only to the very same text. */
  verbatim(text: Sql): Sql
  /** `LIKE` without regard to case, with `!` as the escape character. */
  like(column: Sql, pattern: string): Sql
  /** A sum of integers or decimals that neither rounds nor overflows. */
  exactSum(column: Sql, type: StoredType): Sql
  /** A sum divided by a count: rounded half away from zero to `places`, or else as a float. */
  quotient(sum: Sql, count: Sql, places?: number): Sql
  periodStart: PeriodStart
  json: JsonSql
}

/** Makes `%`, `_` and the escape character stand for themselves in a pattern for `like`. */
export function escapeLike(text: string): string {
  return text.replace(/[!%_]/g, '!$&')
}
