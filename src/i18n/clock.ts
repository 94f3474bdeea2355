import { DateTime } from 'luxon'
import { localeFor } from './current.js'

const CLOCK = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?$/

/** Luxon keeps a formatter for each spelling of a zone for ever, and a visitor can send any. */
const inZone = (timeZone: string) => ({ zone: localeFor(undefined, timeZone).canonicalZone })

/** What clocks in a zone show at an instant, as in `2030-01-31T09:00:00`. */
export function clockText(instant: Date, timeZone: string): string {
  const time = DateTime.fromJSDate(instant, inZone(timeZone))
  return time.toISO({ includeOffset: false, suppressMilliseconds: true }) ?? ''
}

/**
 * The instants at which clocks in a zone show this time, earliest first. There is none if a change
 * of the clocks skips it, and there are two if one repeats it. Other text gives `undefined`.
 */
export function instantsAt(clock: string, timeZone: string): Date[] | undefined {
  if (!CLOCK.test(clock)) return undefined
  const iso = clock.replace(' ', 'T')
  const asUtc = DateTime.fromISO(iso, { zone: 'utc' })
  if (!asUtc.isValid) return undefined

  const wanted = clockText(asUtc.toJSDate(), 'UTC')
  return DateTime.fromISO(iso, inZone(timeZone))
    .getPossibleOffsets()
    .map((time) => time.toJSDate())
    .filter((instant) => clockText(instant, timeZone) === wanted)
    .sort((a, b) => a.getTime() - b.getTime())
}
