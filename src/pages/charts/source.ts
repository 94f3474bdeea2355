import type { HttpContext } from '@adonisjs/core/http'
import { localeOf } from '../../i18n/index.js'
import { Decimal } from '../../lucid/index.js'
import type { AggregateOptions, FilterOptions } from '../../resources/internal.js'
import { recordsOf } from '../records/record.js'
import type { Figure } from './figure.js'

/** A value that rows are grouped by, in its JSON form. */
export type Key = string | number | boolean | null

/** Exact. It is `undefined` for an average, a minimum or a maximum of nothing. */
export type Amount = Decimal | undefined

export interface Cell {
  keys: Key[]
  amount: Amount
}

export const ZERO = new Decimal(0n, 0)

/** Leaves room for the sums of a stack, and for an axis that is rounded up. */
const LARGEST = 1e300

/** For drawing, which need not be exact. */
export const toNumber = (amount: Amount): number =>
  Math.max(-LARGEST, Math.min(Number(amount?.toString() ?? 0), LARGEST))

export const sumOf = (amounts: Amount[]): Decimal =>
  amounts.reduce<Decimal>((sum, amount) => sum.plus(amount ?? ZERO), ZERO)

export const minus = (from: Amount, { units, scale }: Decimal): Decimal =>
  (from ?? ZERO).plus(new Decimal(-units, scale))

/** A figure's measure, over the rows that the viewer can see. */
export class Source {
  readonly rows: FilterOptions & { timeZone: string }

  constructor(
    readonly ctx: HttpContext,
    readonly figure: Figure,
    { filter, where, timeZone }: FilterOptions = figure.options
  ) {
    this.rows = { filter, where, timeZone: timeZone || localeOf(ctx).timeZone }
  }

  /** The measure of a group without rows. */
  get nothing(): Amount {
    return this.figure.measure.isAdditive ? ZERO : undefined
  }

  /** @param where Replaces the conditions on the same fields, so its values must be among theirs. */
  narrowed({ filter, where }: FilterOptions): Source {
    const filters = [this.rows.filter, filter].filter((one) => String(one ?? '').trim())
    return new Source(this.ctx, this.figure, {
      ...this.rows,
      filter: filters.length > 1 ? `(${filters.join(') AND (')})` : filters[0],
      where: { ...this.rows.where, ...where },
    })
  }

  async total(): Promise<Amount> {
    const [{ amount }] = await this.cells([])
    return amount
  }

  async cells(
    groupBy: string[],
    order?: Pick<AggregateOptions, 'sort' | 'limit'>
  ): Promise<Cell[]> {
    const { model, measure } = this.figure
    const { select, of } = measure
    const options = { ...this.rows, ...order, groupBy, select }
    const { groups } = await recordsOf(this.ctx, model).aggregate(options)

    return groups.map((group) => ({
      keys: groupBy.map((name) => group[name] as Key),
      amount: Decimal.parse(of ? group[of.statistic]![of.name] : group.count) ?? this.nothing,
    }))
  }
}
