import { E_INVALID_QUERY } from '../../http/index.js'
import { type Period, PERIODS, type Sql, sql, type ZoneOffsets } from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import { quoted } from '../input_checks.js'
import { dateTime } from '../kinds/time.js'
import { resolveScalar, type Scalar } from './scalars.js'
import type { Table } from './tables.js'
import type { TimeZone } from './time_zone.js'

/** Over a longer span, such as one up to the year 9999, only the years that have rows are looked up. */
const MAX_SPANNED_YEARS = 50
const MAX_YEARS = 500
const UTC: ZoneOffsets = { changes: [], offsets: [0] }

/** The rows that are grouped. */
export interface GroupedRows {
  table: Table
  /** From `from` on, with the conditions. */
  rows: Sql
  zone: TimeZone
}

/** For a name such as `issuedOn:month`, the first day of each row's period. */
export async function resolvePeriod(
  caller: Caller,
  grouped: GroupedRows,
  name: string
): Promise<Scalar> {
  const path = name.slice(0, name.indexOf(':'))
  const period = name.slice(path.length + 1) as Period
  if (!PERIODS.includes(period)) {
    throw new E_INVALID_QUERY(
      `groupBy takes ${PERIODS.join(', ')} after a field, but not ${quoted(period)}`
    )
  }

  const { field, expression } = await resolveScalar(caller, grouped.table, path, 'groupBy')
  if (!field.kind.startsWith('date')) {
    throw new E_INVALID_QUERY(`${quoted(path)} is not a date, so it cannot be grouped by ${period}`)
  }
  if (!field.hasPeriods) {
    throw new E_INVALID_QUERY(
      `${quoted(path)} is stored in another form, so it cannot be grouped by ${period}`
    )
  }

  const offsets = field.kind === 'date' ? undefined : await offsetsFor(caller, grouped, expression)
  return {
    field,
    expression: caller.dialect.periodStart(expression, period, offsets),
    nullable: true,
  }
}

async function offsetsFor(
  caller: Caller,
  { rows, zone }: GroupedRows,
  time: Sql
): Promise<ZoneOffsets> {
  if (zone.isUtc) return UTC

  // Without the parentheses of a subquery each, SQLite would not take both ends from an index.
  const [{ earliest, latest }] = await caller.select(
    sql`select (select min(${time}) ${rows}) as earliest, (select max(${time}) ${rows}) as latest`
  )
  if (earliest === null) return UTC

  // A year more at each end covers SQLite's texts with an offset, which are not in order.
  const [first, last] = [yearOf(earliest) - 1, yearOf(latest) + 1]
  if (last - first <= MAX_SPANNED_YEARS)
    return zone.offsetsIn(Array.from({ length: last - first + 1 }, (_, index) => first + index))

  const starts = await caller.select(
    sql`select distinct ${caller.dialect.periodStart(time, 'year', UTC)} as first_day ${rows}`
  )
  const years = starts.map((row) => yearOf(row.first_day)).filter(Number.isInteger)
  if (years.length <= MAX_YEARS) return zone.offsetsIn(years.sort((a, b) => a - b))
  throw new E_INVALID_QUERY(
    `Groups in a timeZone can cover ${MAX_YEARS} different years. Filter further`
  )
}

/** `NaN` for a stored value that is no valid time. */
const yearOf = (stored: unknown) =>
  Number.parseInt(String(stored && dateTime.toJson(stored, { kind: 'dateTime' })))
