import Joi from 'joi'
import { DateTime } from 'luxon'
import type { Kind } from './kind.js'

const DAY = /^\d{4}-\d\d-\d\d$/
const INSTANT =
  /^(\d{4,5})-(\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(?:\.(\d+))? ?(?:Z|([+-])(\d\d):?(\d\d)?:?(\d\d)?)?(?: BC)?)?$/i
const MIN_TIME = Date.parse('0001-01-01T00:00:00.000Z')
const MAX_TIME = Date.parse('9999-12-31T23:59:59.999Z')

export const isDay = (text: string): boolean => DAY.test(text)

/** Reads ISO 8601 and the forms that databases print. Without an offset, the time is in UTC. */
function parseInstant(text: string): number {
  const match = INSTANT.exec(text)
  if (!match) return Number.NaN

  const [, year, monthAndDay, time = '00:00', seconds = ':00', fraction = '', sign, ...offset] =
    match
  // PostgreSQL prints in its own zone, where the first and last instants are in 1 BC and 10000.
  const day = `+${String(/BC$/i.test(text) ? 1 - Number(year) : year).padStart(6, '0')}-${monthAndDay}`
  const clock = Date.parse(`${day}T${time}${seconds}.${fraction.padEnd(3, '0').slice(0, 3)}Z`)
  // `Date.parse` takes 30 February for a day in March.
  if (new Date(clock).getUTCDate() !== Number(day.slice(-2))) return Number.NaN

  const [hours, minutes, rest] = offset.map((part = '0') => Number(part))
  if (hours > 23 || minutes > 59) return Number.NaN
  return clock - (sign === '-' ? -1000 : 1000) * (hours * 3600 + minutes * 60 + rest)
}

/** Converts an instant in any form to ISO 8601 in UTC, or to `null` if it is invalid. */
function toIso(value: unknown): string | null {
  const time = typeof value === 'string' ? parseInstant(value) : Number(value)
  return time >= MIN_TIME && time <= MAX_TIME ? new Date(time).toISOString() : null
}

/** The days that are in every year, and so need no calendar. */
const SURE_DAY = String.raw`(?!0000)\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)`
const PLAIN_DAY = new RegExp(`^${SURE_DAY}$`)
/** As the three databases print a time in UTC. */
const PLAIN_UTC = new RegExp(
  String.raw`^${SURE_DAY} (?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,6})?(?:\+00)?$`
)

/** Rewrites the usual stored form without parsing it, which would be most of a list's cost. */
function instantToJson(value: unknown): string | null {
  if (typeof value !== 'string' || !PLAIN_UTC.test(value)) return toIso(value)
  const fraction =
    value[19] === '.' ? value.slice(20).replace('+00', '').padEnd(3, '0').slice(0, 3) : '000'
  return `${value.slice(0, 10)}T${value.slice(11, 19)}.${fraction}Z`
}

/** Converts a day in any form to `YYYY-MM-DD`, in the value's own time zone. */
function toDay(value: unknown): string | null {
  if (typeof value === 'string' && PLAIN_DAY.test(value)) return value
  if (DateTime.isDateTime(value)) return value.toISODate()
  if (value instanceof Date && isLocalMidnight(value)) return DateTime.fromJSDate(value).toISODate()
  if (typeof value === 'string' && value.endsWith(' BC')) return null
  return toIso(typeof value === 'string' ? value.slice(0, 10) : value)?.slice(0, 10) ?? null
}

const isLocalMidnight = (value: Date) => new Date(value).setHours(0, 0, 0, 0) === value.getTime()

const toDateTime = (iso: string | null) =>
  iso === null ? null : DateTime.fromMillis(Date.parse(iso), { zone: 'utc' })

const isTime = (value: unknown) => value instanceof Date || DateTime.isDateTime(value)

function timeSchema(expected: string): Joi.Schema {
  return Joi.date()
    .strict()
    .messages({ 'date.base': `{{#label}} must be ${expected}` })
}

function orFail(text: string | null, value: unknown): string {
  if (text === null) throw new TypeError(`Cannot store "${value}" as a date`)
  return text
}

export const date: Kind = {
  options: {},
  expected: 'a date such as 2030-01-31',
  schema: () => timeSchema(date.expected),
  jsonSchema: () => ({ type: 'string', format: 'date' }),

  fromInput(value) {
    const day = isTime(value) || (typeof value === 'string' && isDay(value)) ? toDay(value) : null
    return day === null ? value : new Date(day)
  },

  fromText: (text) => (isDay(text) && toDay(text)) || undefined,
  toJson: toDay,
  toModel: (value) => toDateTime(toDay(value)),
  toDatabase: (value) => orFail(toDay(value), value),
}

export const dateTime: Kind = {
  options: {},
  expected: 'a date and time such as 2030-01-31T09:00:00Z',
  schema: () => timeSchema(dateTime.expected),
  jsonSchema: () => ({ type: 'string', format: 'date-time' }),

  fromInput(value) {
    const iso = isTime(value) || typeof value === 'string' ? toIso(value) : null
    return iso === null ? value : new Date(iso)
  },

  fromText: (text) => toIso(text) ?? undefined,
  toJson: instantToJson,
  toModel: (value) => toDateTime(instantToJson(value)),

  // Lucid would write the server's local time, and drop the milliseconds.
  toDatabase: (value, dialect) =>
    orFail(toIso(value), value)
      .replace('T', ' ')
      .replace(/(\.000)?Z$/, dialect.utcSuffix),
}
