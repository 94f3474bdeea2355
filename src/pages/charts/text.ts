/** A figure's titles, numbers and periods, in the viewer's language. */
import { currentLocale, t } from '../../i18n/index.js'
import type { Period } from '../../lucid/index.js'
import { plural, titleOf } from '../../resources/internal.js'
import { capitalize, declaredText } from '../records/text.js'
import type { Dimension, Figure, Measure } from './figure.js'
import { type Amount, toNumber } from './source.js'

/** A title as it is, and for the middle of a sentence. Each language's message takes one of them. */
function bothCases(title: string): { title: string; field: string } {
  return { title, field: title.replace(/^\p{Lu}(?!\p{Lu})/u, (letter) => letter.toLowerCase()) }
}

export const dimensionTitle = ({ relation, field }: Dimension): string => titleOf(relation ?? field)

export function measureTitle({ model, measure: { of } }: Figure): string {
  if (!of) return capitalize(plural(model))
  return t('charts.measure', { statistic: of.statistic, ...bothCases(titleOf(of.field)) })
}

export function groupedTitle(figure: Figure, groups: Dimension): string {
  const measure = measureTitle(figure)
  return groups.period
    ? t('charts.per', { measure, period: groups.period })
    : t('charts.by', { measure, ...bothCases(dimensionTitle(groups)) })
}

export function descriptionOf(
  { options: { description, last } }: Figure,
  period?: Period
): string | undefined {
  return declaredText(description) ?? (last ? t('charts.last', { count: last, period }) : undefined)
}

function unitOf({ of }: Measure): Intl.NumberFormatOptions {
  const currency = of?.field.declaration.currency
  return currency ? { style: 'currency', currency } : {}
}

/** Averages and floats are rounded. All other amounts keep every digit. */
export function amountText(measure: Measure, amount: Amount): string {
  if (!amount) return '—'
  const { statistic, field } = measure.of ?? {}
  const unit = unitOf(measure)
  const scale = field?.type.scale ?? 0
  const write = (options: Intl.NumberFormatOptions) =>
    currentLocale().number(amount.toString(), { ...unit, signDisplay: 'negative', ...options })

  const size = Math.abs(toNumber(amount))
  const isRounded = statistic === 'avg' || field?.kind === 'number'
  if (isRounded && isExtreme(size))
    return write({ notation: 'scientific', maximumSignificantDigits: 4 })
  if (isRounded && size > 0 && size < 0.1 && scale < 3)
    return write({ maximumSignificantDigits: 2 })

  // A currency has its own number of places, such as 2 for euros and 0 for yen.
  const places = Math.min(isRounded ? Math.max(scale, 2) : amount.trimmed(scale).scale, MAX_PLACES)
  if (unit.currency)
    return write({
      maximumFractionDigits: isRounded && places === 2 ? undefined : Math.max(places, 4),
    })
  return write({ minimumFractionDigits: Math.min(scale, places), maximumFractionDigits: places })
}

/** The most that `Intl` takes. */
const MAX_PLACES = 100

const isExtreme = (size: number) => size >= 1e15 || (size > 0 && size < 1e-6)

/** As in `€1.2M`, for a place with little room. */
export function shortText(measure: Measure, value: number, largest = Math.abs(value)): string {
  const notation = isExtreme(largest) ? 'scientific' : largest >= 10_000 ? 'compact' : 'standard'
  return currentLocale().number(value, {
    ...unitOf(measure),
    notation: value === 0 ? 'standard' : notation,
    maximumSignificantDigits: 3,
    useGrouping: true,
  })
}

export function percentText(fraction: number, options?: Intl.NumberFormatOptions): string {
  return currentLocale().number(fraction, {
    style: 'percent',
    minimumFractionDigits: 1,
    ...options,
  })
}

/** Periods are those of the Gregorian calendar, also for a language that has another by default. */
const dayText = (day: string, options: Intl.DateTimeFormatOptions) =>
  currentLocale().day(day, { ...options, calendar: 'gregory' })

const quarterOf = (day: string) => currentLocale().number(Math.ceil(Number(day.slice(5, 7)) / 3))
const yearOf = (day: string) => dayText(day, { year: 'numeric' })

export function periodText(day: string, period: Period): string {
  if (period === 'year') return yearOf(day)
  if (period === 'quarter')
    return t('charts.quarterOf', { quarter: quarterOf(day), year: yearOf(day) })
  if (period === 'month') return dayText(day, { month: 'long', year: 'numeric' })

  const text = dayText(day, { day: 'numeric', month: 'short', year: 'numeric' })
  return period === 'week' ? t('charts.week', { day: text }) : text
}

/** A period's label on the axis. Its year is written under it, where that changes. */
export interface PeriodTick {
  text: string
  year?: string
}

export function periodTick(day: string, period: Period): PeriodTick {
  const year = yearOf(day)
  if (period === 'year') return { text: year }
  if (period === 'quarter') return { text: t('charts.quarter', { quarter: quarterOf(day) }), year }
  return {
    text: dayText(day, { month: 'short', day: period === 'month' ? undefined : 'numeric' }),
    year,
  }
}
