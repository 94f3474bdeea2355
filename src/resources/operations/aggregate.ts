import { settings } from '../../config/index.js'
import { E_INVALID_QUERY } from '../../http/index.js'
import {
  commaSeparated,
  faultOf,
  Decimal,
  limit,
  NOTHING,
  type Row,
  Sql,
  sql,
  whereAll,
} from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import type { Field } from '../field.js'
import { conditionsFor } from '../filter/conditions.js'
import type { FilterOptions } from '../filter/options.js'
import { checkLimit, namesIn, positiveInteger, quoted } from '../input_checks.js'
import { date } from '../kinds/time.js'
import type { ModelDescription } from '../model_description.js'
import { orderBy, type Ordering } from '../query/order.js'
import { resolveScalar, type Scalar } from '../query/scalars.js'
import { type GroupedRows, resolvePeriod } from '../query/periods.js'
import {
  AVERAGE_PLACES,
  averageOf,
  fitsStatistic,
  needsSum,
  parseStatistic,
  type Statistic,
  statisticOf,
  typeOfStatistic,
} from '../query/statistics.js'
import type { Table } from '../query/tables.js'
import { TimeZone } from '../query/time_zone.js'
import { type DeletedOptions, tableFor } from '../query/deleted.js'

/**
 * The options of `aggregate`.
 * @example const options: AggregateOptions = { groupBy: 'status', select: ['count', 'sum:points'] }
 */
export interface AggregateOptions extends FilterOptions, DeletedOptions {
  /** Fields, paths such as `project.name`, or periods such as `issuedOn:month`. */
  groupBy?: string | readonly string[]
  /** `count`, the default, and any of `sum:`, `avg:`, `min:` and `max:` with a field. */
  select?: string | readonly string[]
  /** Names from `groupBy` and `select`, such as `-sum:total`. Ties are in the order of `groupBy`. */
  sort?: string | readonly string[]
  /** How many groups to return, from the start of that order. */
  limit?: number | string
}

/**
 * One group of an aggregate: the values that it was grouped by, and its statistics.
 * @example const group: Group = { status: 'open', count: 3, sum: { points: 8 } }
 */
export type Group = Record<string, unknown> & { count?: number } & {
  [Name in Statistic]?: Record<string, number | string | null>
}

/** A value of each row, under the name that the caller gave and under its alias in the query. */
interface AggregateInput extends Scalar {
  name: string
  alias: string
}

type GroupKey = AggregateInput & { isPeriod: boolean }
type Measure = AggregateInput & { statistic: Statistic }

export async function aggregate(
  caller: Caller,
  model: ModelDescription,
  options: AggregateOptions
): Promise<{ groups: Group[] }> {
  await caller.access(model).require('list')
  const table = await tableFor(caller, model, options)
  const selected = namesIn(options.select)
  const counts = selected.length === 0 || selected.includes('count')

  const measures: Measure[] = []
  for (const item of selected.filter((name) => name !== 'count')) {
    measures.push(await resolveMeasure(caller, table, item, `m${measures.length}`))
  }

  const rows = sql`from ${table.from} ${whereAll(await conditionsFor(caller, table, options))}`
  const grouped = { table, rows, zone: TimeZone.named(options.timeZone) }
  const keys: GroupKey[] = []
  for (const name of namesIn(options.groupBy)) {
    if ((name === 'count' && counts) || measures.some(({ statistic }) => statistic === name)) {
      throw new E_INVALID_QUERY(`Cannot both group by the field ${name} and select ${name}`)
    }
    keys.push(await resolveKey(caller, grouped, name, `k${keys.length}`))
  }

  const groups = await selectGroups(caller, rows, keys, measures, options).catch((error) => {
    throw explainStatistic(error, measures)
  })
  return { groups: groups.map((row) => toGroup(row, keys, measures, counts)) }
}

async function resolveKey(
  caller: Caller,
  grouped: GroupedRows,
  name: string,
  alias: string
): Promise<GroupKey> {
  const isPeriod = name.includes(':')
  const scalar = isPeriod
    ? await resolvePeriod(caller, grouped, name)
    : await resolveScalar(caller, grouped.table, name, 'groupBy', (field) => field.groupable)
  return { ...scalar, name, alias, isPeriod }
}

async function resolveMeasure(
  caller: Caller,
  table: Table,
  item: string,
  alias: string
): Promise<Measure> {
  const parsed = parseStatistic(item)
  if (!parsed) {
    throw new E_INVALID_QUERY(
      `select takes count, or sum:, avg:, min: or max: with a field, but not ${quoted(item)}`
    )
  }

  const { statistic, name } = parsed
  const scalar = await resolveScalar(caller, table, name, 'select', (field) =>
    field.supports(needsSum(statistic) ? 'sum' : 'order')
  )
  if (!fitsStatistic(statistic, scalar.field.type))
    throw new E_INVALID_QUERY(`Cannot take the ${statistic} of ${quoted(name)}`)
  return { ...scalar, name, alias, statistic }
}

/** A string field may hold a type that PostgreSQL sorts but has no `min` or `max` for, such as `macaddr`. */
function explainStatistic(cause: unknown, measures: Measure[]): unknown {
  if (faultOf(cause) !== 'noFunction') return cause
  const [, name, type] = /function (min|max)\((.+)\) does not exist$/.exec(String(cause)) ?? []
  const suspects = measures.filter((one) => one.statistic === name && one.field.kind === 'string')
  if (suspects.length === 0) return cause
  const fields = suspects.map((one) => quoted(one.name)).join(' or ')
  return new E_INVALID_QUERY(`Cannot take the ${name} of ${fields}, whose type is ${type}`, {
    cause,
  })
}

async function selectGroups(
  caller: Caller,
  rows: Sql,
  keys: GroupKey[],
  measures: Measure[],
  options: AggregateOptions
): Promise<Row[]> {
  const { dialect } = caller
  const inputs = [...keys, ...measures].map(
    ({ expression, alias }) => sql`${expression} as ${new Sql(alias)}`
  )
  const outputs = [
    sql`count(*) as total`,
    ...keys.map(({ alias }) => new Sql(alias)),
    ...measures.map((measure) => measureColumns(caller, measure)),
  ]
  // SQLite is much slower to group by a column that is named twice.
  const columns = keys.flatMap(({ alias, field }) => {
    const key = new Sql(alias)
    const exact = field.storedType.kind === 'string' ? dialect.verbatim(key) : key
    return exact === key ? [key] : [key, exact]
  })
  const grouped = sql`select ${commaSeparated(outputs)}
    from (select ${commaSeparated([sql`1 as one`, ...inputs])} ${rows}) as matching
    ${keys.length > 0 ? sql`group by ${commaSeparated(columns)}` : NOTHING}`

  // MariaDB would compute a statistic again for each time that the order names it.
  const sort = namesIn(options.sort)
  const sortable = sort.length > 0 ? sql`select * from (${grouped}) as grouped` : grouped
  const order = orderBy(orderOfGroups(caller, keys, measures, sort), dialect)

  const wanted = positiveInteger('limit', options.limit, Infinity)
  const groups = await caller.select(
    sql`${sortable} ${order} ${limit(Math.min(wanted, settings().limits.includedRows + 1))}`
  )
  const problem = (max: number) => `There are more than ${max} groups. Filter further`
  checkLimit('includedRows', groups.length, problem)
  return groups
}

function orderOfGroups(
  { dialect }: Caller,
  keys: GroupKey[],
  measures: Measure[],
  sort: string[]
): Ordering[] {
  const values = new Map([['count', { expression: sql`total`, nullable: false }]])
  for (const { statistic, name, alias, field } of measures) {
    const [result, count] = [new Sql(`${alias}_value`), new Sql(`${alias}_count`)]
    const value = statistic === 'avg' ? averageOf(result, count, field.type, dialect) : result
    const expression = dialect.sortable(value, typeOfStatistic(statistic, field.type))
    values.set(`${statistic}:${name}`, { expression, nullable: true })
  }
  for (const { name, alias, field, nullable } of keys)
    values.set(name, { expression: dialect.sortable(new Sql(alias), field.storedType), nullable })

  return [...sort, ...keys.map(({ name }) => name)].map((term) => {
    const value = values.get(term.replace(/^[-+]/, ''))
    if (value) return { ...value, descending: term.startsWith('-') }
    throw new E_INVALID_QUERY(
      `Groups are sorted by count, or by a name in groupBy or select, but not by ${quoted(term)}`
    )
  })
}

/** An average is computed from the sum and the count, so that it has as many places as it needs. */
function measureColumns({ dialect }: Caller, { statistic, alias, field }: Measure): Sql {
  const value = new Sql(alias)
  const result = statisticOf(needsSum(statistic) ? 'sum' : statistic, value, field.type, dialect)
  const count = statistic === 'avg' ? sql`, count(${value}) as ${value}_count` : NOTHING
  return sql`${result} as ${value}_value${count}`
}

function toGroup(row: Row, keys: GroupKey[], measures: Measure[], counts: boolean): Group {
  const group: Group = {}
  for (const { name, field, alias, isPeriod } of keys) {
    const value = row[alias]
    group[name] = isPeriod ? value && date.toJson(value, field.type) : field.fromDatabase(value)
  }
  if (counts) group.count = Number(row.total)

  for (const { statistic, name, field, alias } of measures) {
    const value = field.fromDatabase(row[`${alias}_value`]) as number | string | null
    const count = Number(row[`${alias}_count`])
    ;(group[statistic] ??= {})[name] = statistic === 'avg' ? average(value, count, field) : value
  }
  return group
}

function average(sum: number | string | null, count: number, field: Field): number | string | null {
  if (typeof sum !== 'string') return sum === null ? null : sum / count
  const total = Decimal.parse(sum)!
  return total
    .dividedBy(count, total.scale + AVERAGE_PLACES)
    .trimmed(field.type.scale)
    .toString()
}
