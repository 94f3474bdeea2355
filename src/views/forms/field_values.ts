/** A Luxon `DateTime`, by the part of it that a field uses. */
interface DateTimeLike {
  toJSDate(): Date
  toISODate(): string | null
}

export type FieldValue = string | number | bigint | boolean | Date | DateTimeLike | null | undefined

/** The text that a control of this type holds for a value. Date-times are shown in UTC. */
export function controlText(value: FieldValue, type: string): string {
  if (value === null || value === undefined) return ''

  // A browser empties a date-time control whose value names a zone.
  const isZoned = typeof value === 'string' && /T.*(Z|[+-]\d\d:\d\d)$/.test(value)
  if (isZoned && type === 'datetime-local') return dateText(new Date(value), type)

  if (typeof value !== 'object') return String(value)
  if (value instanceof Date) return dateText(value, type)
  return type === 'date' ? (value.toISODate() ?? '') : dateText(value.toJSDate(), type)
}

function dateText(date: Date, type: string): string {
  if (Number.isNaN(date.getTime())) return ''

  const iso = date.toISOString()
  if (type === 'date') return iso.slice(0, 10)
  return type === 'datetime-local' ? iso.replace(/(\.000)?Z$/, '') : iso
}
