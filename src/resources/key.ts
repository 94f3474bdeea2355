import { DateTime } from 'luxon'
import { joinKey, type Row, splitKey } from '../lucid/index.js'
import type { Field } from './field.js'
import { KINDS } from './kinds/data_types.js'
import { isStorable, UUID } from './kinds/string.js'

type IdPart = string | number | bigint | boolean | Date | DateTime

/** A record's primary key, or the text of one. A key of several columns is an array of its parts. */
export type Id = IdPart | readonly IdPart[]

/** Parses text into a JSON value of this field. Returns `undefined` if it is not a valid one. */
export function parseValue(field: Field, text: string): unknown {
  if (!isStorable(text)) return undefined
  if (field.type.format === 'uuid') return UUID.test(text) ? text.toLowerCase() : undefined
  return KINDS[field.kind].fromText(text)
}

/** Parses one part of an id into the value that records hold. */
export function parseKey(field: Field, part: unknown): unknown {
  const { kind } = field
  if (kind.startsWith('date') && (part instanceof Date || DateTime.isDateTime(part)))
    return field.toJson(part) ?? undefined
  if (kind === 'boolean' && typeof part === 'boolean') return part

  const isNumber = kind === 'decimal' ? Number.isFinite(part) : Number.isSafeInteger(part)
  if (!isNumber && typeof part !== 'string' && typeof part !== 'bigint') return undefined
  const value = parseValue(field, String(part))
  if (kind !== 'decimal' || value === undefined) return value
  // `1.5` is the key `1.50`, but `1.499` is not.
  return field.schema.validate(value).error ? undefined : field.toJson(value)
}

/** The text of an id whose parts are JSON values. */
export const keyText = (id: unknown): string => (Array.isArray(id) ? joinKey(id) : String(id))

/** The fields that identify a record, in the order of their declaration. */
export class Key {
  readonly columns: string[]
  readonly isComposite: boolean
  /** Callers see a time to the millisecond, so rows whose keys differ by less have the same id. */
  readonly hasTime: boolean

  constructor(readonly fields: Field[]) {
    this.columns = fields.map(({ column }) => column)
    this.isComposite = fields.length > 1
    this.hasTime = fields.some(({ kind }) => kind === 'dateTime')
  }

  /** The public names of its fields. */
  get names(): string[] {
    return this.fields.map(({ name }) => name)
  }

  has(field: Field | undefined): boolean {
    return this.fields.includes(field!)
  }

  /** Whether it has exactly these columns, in any order. */
  consistsOf(columns: readonly string[]): boolean {
    return columns.length === this.columns.length && this.isWithin(columns)
  }

  /** Whether values for these columns pick one row at most. */
  isWithin(columns: readonly string[]): boolean {
    return this.columns.length > 0 && this.columns.every((column) => columns.includes(column))
  }

  /** An id from a value for each field: that value, or an array if there are several. */
  idFrom(valueOf: (field: Field, index: number) => unknown): unknown {
    return this.fields.length === 1 ? valueOf(this.fields[0], 0) : this.fields.map(valueOf)
  }

  /** The id by which callers name a database row. */
  idOf(row: Row): unknown {
    return this.idFrom((field) => field.toId(row[field.column]))
  }

  /** The id in a record or in a caller's data, unless a part is missing. */
  idIn(record: object): unknown {
    const partOf = ({ name }: Field) =>
      Object.hasOwn(record, name) ? Reflect.get(record, name) : null
    return this.fields.some((field) => partOf(field) == null) ? undefined : this.idFrom(partOf)
  }

  /** The JSON value of each part of an id or of its text, or `undefined` if it is not a valid key. */
  parse(id: unknown): unknown[] | undefined {
    const { fields, isComposite } = this
    let parts: readonly unknown[] | undefined = [id]
    if (isComposite && typeof id === 'string') parts = splitKey(id, fields.length)
    else if (isComposite && Array.isArray(id)) parts = id
    if (parts?.length !== fields.length) return undefined

    const values = fields.map((field, index) => parseKey(field, parts[index]))
    return values.includes(undefined) ? undefined : values
  }

  /** An id, or its text, as records hold it. One that is not valid is returned as it is. */
  toJson(id: unknown): unknown {
    const values = this.parse(id)
    return values ? this.idFrom((_, index) => values[index]) : id
  }
}
