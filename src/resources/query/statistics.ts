import { type Dialect, Sql, sql } from '../../lucid/index.js'
import type { DataType } from '../kinds/kind.js'

export const STATISTICS = ['sum', 'avg', 'min', 'max'] as const
export type Statistic = (typeof STATISTICS)[number]

/** The extra decimal places in an average of bigints or decimals. */
export const AVERAGE_PLACES = 6
const MAX_PLACES = 30

/** Splits a name such as `sum:points`. Returns `undefined` for any other form. */
export function parseStatistic(text: string): { statistic: Statistic; name: string } | undefined {
  const statistic = STATISTICS.find((one) => text.startsWith(`${one}:`))
  return statistic && { statistic, name: text.slice(statistic.length + 1) }
}

export const needsSum = (statistic: Statistic): boolean =>
  statistic === 'sum' || statistic === 'avg'

export function fitsStatistic(statistic: Statistic, { kind, format }: DataType): boolean {
  return needsSum(statistic)
    ? ['number', 'integer', 'bigint', 'decimal'].includes(kind)
    : kind !== 'boolean' && format !== 'uuid'
}

/** The type of a statistic of values of this type. A sum of bigints may need more than 64 bits. */
export function typeOfStatistic(
  statistic: Statistic,
  { kind, scale, precision }: DataType
): DataType {
  const isExact = kind === 'bigint' || kind === 'decimal'
  if (!needsSum(statistic)) return { kind, scale, precision }
  return isExact ? { kind: 'decimal', scale } : { kind: statistic === 'avg' ? 'number' : kind }
}

/** The statistic as an SQL aggregate, which is null if there are no values. */
export function statisticOf(
  statistic: Statistic,
  value: Sql,
  type: DataType,
  dialect: Dialect
): Sql {
  const { kind } = type
  if (!needsSum(statistic))
    return sql`${new Sql(statistic)}(${kind === 'decimal' ? dialect.sortable(value, type) : value})`

  const sum = kind === 'number' ? sql`sum(${value})` : dialect.exactSum(value, type)
  return statistic === 'sum' ? sum : averageOf(sum, sql`count(${value})`, type, dialect)
}

/** Each database rounds `avg` in its own way. */
export function averageOf(sum: Sql, count: Sql, { kind, scale }: DataType, dialect: Dialect): Sql {
  const places = (scale ?? (kind === 'decimal' ? AVERAGE_PLACES : 0)) + AVERAGE_PLACES
  const isExact = kind === 'bigint' || kind === 'decimal'
  return dialect.quotient(
    sum,
    sql`nullif(${count}, 0)`,
    isExact ? Math.min(places, MAX_PLACES) : undefined
  )
}
