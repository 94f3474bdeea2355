/** Reads a chart's numbers, with a fixed number of queries and a bounded number of groups. */
import { type Period, PERIODS } from '../../lucid/index.js'
import type { Chart, Dimension } from './figure.js'
import { COLOURS } from './options.js'
import { currentPeriod, filterFor, MAX_PERIODS, periodsBetween, periodsUntil } from './periods.js'
import { type Amount, type Key, minus, type Source, sumOf, toNumber } from './source.js'

const DEFAULT_GROUPS = 10

/** Stands for all of the groups that were too small to keep. */
export const OTHER = Symbol('other')

export interface Entry {
  key: Key | typeof OTHER
  amount: Amount
}

/** The values that a chart keeps of one dimension, each with the measure of all its rows. */
export interface Axis extends Dimension {
  entries: Entry[]
  /** Whether there are more, which do not add up to an `OTHER`. */
  isCut: boolean
}

export interface Dataset {
  groups: Axis
  series?: Axis
  /** For each group, the amount of each series. */
  amounts: Amount[][]
  /** The rows that have no date, and so no place among the periods. */
  undated?: Entry
}

const groupNameOf = ({ name, period }: Dimension) => (period ? `${name}:${period}` : name)

export async function readDataset(all: Source, chart: Chart): Promise<Dataset> {
  const { type, last, limit = type === 'shares' ? COLOURS : DEFAULT_GROUPS } = chart.options
  const { name, period } = chart.groups
  const days =
    period && last
      ? periodsUntil(currentPeriod(period, all.rows.timeZone), period, last)
      : undefined
  const source = days ? all.narrowed({ filter: filterFor(name, period!, days) }) : all

  const { undated, ...groups }: Timeline =
    period && type !== 'shares'
      ? await timeline(source, { ...chart.groups, period }, days)
      : await largest(source, chart.groups, limit)
  if (!chart.split || groups.entries.length === 0)
    return { groups, undated, amounts: groups.entries.map(({ amount }) => [amount]) }

  const dated = period && !days ? source.narrowed({ filter: `_exists_:${name}` }) : source
  const series = await largest(dated, chart.split, COLOURS)
  return { groups, series, undated, amounts: await crossed(dated, groups, series) }
}

type Timeline = Axis & { undated?: Entry }

/**
 * Every period from the first to the last. If they are too many, it takes the next longer period.
 * @param days The periods, if they do not depend on the rows.
 */
export async function timeline(
  source: Source,
  dimension: Dimension & { period: Period },
  days?: string[]
): Promise<Timeline> {
  const name = groupNameOf(dimension)
  const cells = await source.cells([name], { sort: `-${name}`, limit: MAX_PERIODS + 1 })
  const amounts = new Map(cells.map(({ keys, amount }) => [keys[0], amount]))
  const found = [...amounts.keys()].filter((day) => typeof day === 'string').reverse()

  const filled =
    found.length === 0 ? [] : (days ?? periodsBetween(found[0], found.at(-1)!, dimension.period))
  const longer = PERIODS.at(PERIODS.indexOf(dimension.period) + 1)
  if (!filled && longer) return timeline(source, { ...dimension, period: longer })

  // Years that span centuries, as with 9999-12-31 for "never", are shown without the empty ones.
  const keys = filled ?? found.slice(-MAX_PERIODS)
  return {
    ...dimension,
    entries: keys.map((key) => ({ key, amount: amounts.get(key) ?? source.nothing })),
    isCut: found.length > MAX_PERIODS,
    undated: amounts.has(null) ? { key: null, amount: amounts.get(null) } : undefined,
  }
}

/** The groups with the largest amounts, whether positive or negative. */
async function largest(source: Source, dimension: Dimension, limit: number): Promise<Axis> {
  const { select, of, isAdditive } = source.figure.measure
  const entriesBy = async (sort: string) => {
    const cells = await source.cells([groupNameOf(dimension)], { sort, limit: limit + 1 })
    return cells.map(({ keys, amount }) => ({ key: keys[0], amount }))
  }

  const highest = await entriesBy(`-${select}`)
  if (highest.length <= limit)
    return { ...dimension, entries: inOrder(highest, dimension), isCut: false }

  const lowest = of ? await entriesBy(select) : []
  const size = ({ amount }: Entry) => (amount ? Math.abs(toNumber(amount)) : -1)
  const kept = [...new Map([...highest, ...lowest].map((one) => [one.key, one])).values()]
    .sort((a, b) => size(b) - size(a))
    .slice(0, limit)

  const entries = inOrder(kept, dimension)
  if (isAdditive) {
    const shown = sumOf(kept.map(({ amount }) => amount))
    entries.push({ key: OTHER, amount: minus(await source.total(), shown) })
  }
  return { ...dimension, entries, isCut: !isAdditive }
}

/** Values that have an order of their own keep it. Others go from the highest amount down. */
function inOrder(entries: Entry[], { field, period, relation }: Dimension): Entry[] {
  const rank = ({ key, amount }: Entry) => {
    if (period) return Date.parse(String(key))
    if (field.type.enum) return field.type.enum.indexOf(String(key))
    if (field.kind === 'boolean') return -Number(key)
    if (field.isNumeric && !relation) return Number(key)
    return amount ? -toNumber(amount) : Number.MAX_VALUE
  }
  return entries.toSorted(
    (a, b) => Number(a.key === null) - Number(b.key === null) || rank(a) - rank(b)
  )
}

async function crossed(source: Source, groups: Axis, series: Axis): Promise<Amount[][]> {
  const keysOf = ({ entries }: Axis) => entries.flatMap(({ key }) => (key === OTHER ? [] : [key]))
  const partial = [groups, series].filter(
    (axis) => !axis.period && (axis.isCut || keysOf(axis).length < axis.entries.length)
  )
  const where = Object.fromEntries(partial.map((axis) => [axis.name, keysOf(axis)]))
  const cells = await source.narrowed({ where }).cells([groupNameOf(groups), series.name])
  const found = new Map(cells.map(({ keys, amount }) => [JSON.stringify(keys), amount]))

  // `OTHER` comes last, and is what the entries before it leave of the total.
  const rows: Amount[][] = []
  for (const group of groups.entries) {
    const row: Amount[] = []
    for (const [index, { key, amount }] of series.entries.entries()) {
      if (key === OTHER) row.push(minus(group.amount, sumOf(row)))
      else if (group.key === OTHER) row.push(minus(amount, sumOf(rows.map((one) => one[index]))))
      else row.push(found.get(JSON.stringify([group.key, key])) ?? source.nothing)
    }
    rows.push(row)
  }
  return rows
}
