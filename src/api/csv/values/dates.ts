import { DateTime } from 'luxon'
import { currentLocale, instantsAt, t } from '../../../i18n/index.js'
import { type Field, KINDS, quoted, type TimeZone } from '../../../resources/internal.js'
import { type FileOptions, OPTION_VALUES, type OptionValue } from '../options.js'
import { Calendar, fold } from './calendar.js'
import type { Explanation, Notation, ParsedCell } from './notation.js'

type DateOrder = OptionValue<'dateOrder'>

/** Longer than any way to write a date and time. */
const MAX_LENGTH = 80

const YEAR_FIRST = /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)$/
const DIGITS_ONLY = /^(?<year>(19|20)\d\d)(?<month>[01]\d)(?<day>[0-3]\d)$/
const DAY_FIRST = /^(?<day>\d\d?)[-/.] ?(?<month>\d\d?)[-/.] ?(?<year>\d{4})$/
const MONTH_FIRST = /^(?<month>\d\d?)[-/.] ?(?<day>\d\d?)[-/.] ?(?<year>\d{4})$/
const DAY_AND_NAME =
  /^(?<day>\d\d?)(st|nd|rd|th|er|\.?o|\.)?[-/ ]?(de |of )?(?<month>\p{L}{2,})\.?,?[-/ ](del? )?(?<year>\d{4})$/u
const NAME_AND_DAY = /^(?<month>\p{L}{2,})\.?[- ](?<day>\d\d?)(st|nd|rd|th)?,?[- ](?<year>\d{4})$/u

const UNAMBIGUOUS = [YEAR_FIRST, DIGITS_ONLY, DAY_AND_NAME, NAME_AND_DAY]
const DAYS = { dmy: [...UNAMBIGUOUS, DAY_FIRST], mdy: [...UNAMBIGUOUS, MONTH_FIRST] }

const WEEKDAY = /^(\p{L}+)\.?,? (?:de[nr] )?(.+)$/u
const TIME =
  /(?:t|,? (?:(?:at|um|a|a las?) )?)(\d\d?)(:\d\d(?::\d\d(?:[.,]\d+)?)?) ?(?:([ap])\.? ?m\.?|uhr)? ?(z|utc|gmt)?([+-][\d:]+)?$/

const twoDigits = (number: string | number) => String(number).padStart(2, '0')

function isoDay(text: string, style: DateOrder, calendars: Calendar[]): string | undefined {
  const parts = DAYS[style].find((form) => form.test(text))?.exec(text)?.groups
  if (parts) {
    const { year, month, day } = parts
    const number = Number(month) || calendars.map((one) => one.month(month)).find(Boolean)
    return number ? `${year}-${twoDigits(number)}-${twoDigits(day)}` : undefined
  }
  const [, word, rest] = WEEKDAY.exec(text) ?? []
  const hasWeekday = word && calendars.some((one) => one.isWeekday(word))
  return hasWeekday ? isoDay(rest, style, calendars) : undefined
}

const SHORT_YEAR = /^(\d\d?[-/. ]+[\p{L}\d]+[-/. ]+)(\d\d)(?= |$)/u

function withFullYear(day: string, firstYear: number | undefined): string {
  if (!firstYear) return day
  return day.replace(
    SHORT_YEAR,
    (_, start, year) => start + (firstYear + ((Number(year) - (firstYear % 100) + 100) % 100))
  )
}

function isoTime([, hour, rest, half, utc, offset]: RegExpExecArray): string | undefined {
  if (half && Number(hour) > 12) return undefined
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : hour
  return `${twoDigits(hours)}${rest.replace(',', '.')}${offset ?? (utc ? 'Z' : '')}`
}

function explain({ kind }: Field, text: string, firstYear?: number): Explanation {
  const values = { text: quoted(text) }
  if (/^\d{5}([.,]\d+)?$/.test(text)) return { message: t('csv.serialDate', values) }
  if (!firstYear && SHORT_YEAR.test(text.slice(0, MAX_LENGTH)))
    return { message: t('csv.shortYear', values), option: 'firstYear' }
  return { message: t('csv.notKind', { ...values, kind }) }
}

export function dateNotation(
  field: Field,
  zone: TimeZone,
  { repeatedTime, firstYear }: FileOptions
): Notation<DateOrder> {
  const calendars = [Calendar.of(currentLocale().tag), Calendar.of('en')]

  /** A time that depends on the zone is given without its `Z`, for `finish` to place. */
  function read(text: string, style: DateOrder): unknown {
    if (text.length > MAX_LENGTH) return undefined
    const plain = fold(text).replace(/\s+/g, ' ')
    const clock = TIME.exec(plain)
    const day = isoDay(withFullYear(plain.slice(0, clock?.index), firstYear), style, calendars)
    const time = clock ? isoTime(clock) : '00:00'
    if (!day || !time) return undefined

    // Spreadsheets add the time 00:00 to a date. Any other time is rejected, as it would be lost.
    if (field.kind === 'date')
      return /^[0:.]+(Z|[+-].*)?$/.test(time) ? KINDS.date.fromText(day) : undefined

    const instant = KINDS.dateTime.fromText(`${day}T${time}`) as string | undefined
    if (!instant || zone.isUtc || /[Z+-]/.test(time)) return instant
    return clock ? instant.slice(0, -1) : new Date(zone.spanOf(day)[0]).toISOString()
  }

  function finish(value: unknown, text: string): ParsedCell {
    if (field.kind === 'date' || String(value).endsWith('Z')) return { value }

    const times = instantsAt(String(value), zone.name)!
    const readings = times.map((time) => time.toISOString())
    if (times.length === 0) {
      return {
        problem: { rule: 'skipped', message: t('csv.skippedTime', { text, zone: zone.name }) },
      }
    }
    if (times.length === 1) return { value: readings[0] }

    const [first, second] = times.map((time) =>
      DateTime.fromJSDate(time, { zone: zone.name }).toFormat('ZZ')
    )
    const message = t('csv.repeatedTime', { text, zone: zone.name, first, second })
    return repeatedTime
      ? { value: readings[repeatedTime === 'earlier' ? 0 : 1], readings }
      : { problem: { rule: 'ambiguous', message, option: 'repeatedTime' }, readings }
  }

  return {
    option: 'dateOrder',
    styles: OPTION_VALUES.dateOrder,
    read,
    finish,
    // Dates written with dots are conventionally day first.
    defaultStyle: (text) => (/^\d\d?\./.test(text) ? 'dmy' : undefined),
    explain: (text) => explain(field, text, firstYear),
  }
}
