import { DateTime } from 'luxon'
import type { Period } from '../../lucid/index.js'

/** More than a year of days, and about as many as a wide chart can tell apart. */
export const MAX_PERIODS = 400

/** A period is named by its first day, as in an aggregate. Days have no zone, so UTC does the sums. */
const dayOf = (day: string) => DateTime.fromISO(day, { zone: 'utc' })

export function shift(day: string, period: Period, count: number): string {
  return dayOf(day)
    .plus({ [period]: count })
    .toISODate()!
}

export function currentPeriod(period: Period, timeZone: string): string {
  return DateTime.now().setZone(timeZone).startOf(period).toISODate()!
}

/** Every period from the first to the last, or `undefined` if there are too many to draw. */
export function periodsBetween(first: string, last: string, period: Period): string[] | undefined {
  const length = Math.round(dayOf(last).diff(dayOf(first), period).as(period)) + 1
  if (!(length <= MAX_PERIODS)) return undefined
  return Array.from({ length }, (_, index) => shift(first, period, index))
}

/** So many periods, up to and including the one that begins on `last`. */
export function periodsUntil(last: string, period: Period, count: number): string[] {
  return Array.from({ length: count }, (_, index) => shift(last, period, index + 1 - count))
}

/** A filter for the rows that lie in these consecutive periods. */
export function filterFor(field: string, period: Period, days: string[]): string {
  return `${field}:[${days[0]} TO ${shift(days.at(-1)!, period, 1)}}`
}
