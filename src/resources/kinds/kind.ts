import type Joi from 'joi'
import type { Dialect } from '../../lucid/index.js'

export type KindName =
  | 'string'
  | 'number'
  | 'integer'
  | 'bigint'
  | 'decimal'
  | 'boolean'
  | 'date'
  | 'dateTime'
  | 'binary'
  | 'file'
  | 'object'
  | 'array'
  | 'json'
  | 'native'

/** A JSON Schema (draft 2020-12), as OpenAPI 3.1 and MCP use it. */
export type JsonSchema = { type?: string | string[] } & Record<string, unknown>

export interface CommonTypeOptions {
  /** Callers never write it; a value that they send is ignored. */
  readOnly?: boolean
  /** Callers never read it, as with a password. */
  writeOnly?: boolean
  nullable?: boolean
}

export interface StringOptions extends CommonTypeOptions {
  minLength?: number
  maxLength?: number
  pattern?: string | RegExp
  /** `email`, `uri`, `uuid`, `hostname`, `ipv4`, `ipv6`, `date` and `date-time` are checked. */
  format?: string
  enum?: readonly string[]
}

interface Bounds<Bound> extends CommonTypeOptions {
  min?: Bound
  max?: Bound
  minimum?: Bound
  maximum?: Bound
}

export interface NumberOptions extends Bounds<number> {
  exclusiveMinimum?: number
  exclusiveMaximum?: number
  multipleOf?: number
}

export type BigintOptions = Bounds<number | bigint | string>

export interface DecimalOptions extends BigintOptions {
  /** The total number of digits. */
  precision?: number
  /** Digits after the point. */
  scale?: number
}

export interface BinaryOptions extends CommonTypeOptions {
  /** In bytes. */
  minLength?: number
  maxLength?: number
}

export interface FileOptions extends CommonTypeOptions {
  /** In bytes. Defaults to `limits.fileBytes`. */
  maxSize?: number
  /** Media types, such as `application/pdf` or `image/*`. They are checked against the bytes. */
  types?: readonly string[]
  /** One of Drive's disks. Defaults to its default one, unless that is a public folder, or else to `data/files`. */
  disk?: string
}

export interface ObjectOptions<Nested = JsonSchema | DataType> extends CommonTypeOptions {
  properties?: Record<string, Nested>
  required?: string[]
  additionalProperties?: boolean | Nested
  minProperties?: number
  maxProperties?: number
}

export interface ArrayOptions<Nested = JsonSchema | DataType> extends CommonTypeOptions {
  items?: Nested
  minItems?: number
  maxItems?: number
  uniqueItems?: boolean
}

export interface NativeOptions extends CommonTypeOptions {
  /** The column's type, such as `interval` or `bit(5)`. */
  sqlType?: string
}

/**
 * A field's kind and constraints, as a `Resourceful*Type` function returns them.
 * @example const email: ResourcefulDataType = ResourcefulStringType({ format: 'email' })
 */
export interface DataType
  extends
    StringOptions,
    FileOptions,
    NativeOptions,
    Omit<NumberOptions, keyof Bounds<never>>,
    Omit<DecimalOptions, 'min' | 'max'>,
    ObjectOptions<JsonSchema>,
    ArrayOptions<JsonSchema> {
  kind: KindName
}

/**
 * How one kind of value is checked and converted. A value has three forms: in JSON, on a model and
 * in the database. No conversion is ever given `null`.
 */
export interface Kind {
  /** The options that a type of this kind takes. */
  options: Joi.SchemaMap
  /** Completes "expected …" in the error for an invalid filter. */
  expected: string
  schema(type: DataType): Joi.Schema
  jsonSchema(type: DataType): JsonSchema
  /** Turns a caller's value into what `schema` checks. */
  fromInput?(value: unknown): unknown
  /** Parses text into a JSON value. Returns `undefined` if the text is invalid. */
  fromText(text: string): unknown
  /** What stands for invalid text, if the text itself would be a valid value. */
  malformed?: unknown
  /** Turns `storedJson` into a model value, if a stored value cannot be told from one. */
  fromStored?(stored: unknown): unknown
  /** Each of these accepts a value in any of the three forms. */
  toJson(value: unknown, type: DataType): unknown
  toModel(value: unknown, type: DataType): unknown
  toDatabase(value: unknown, dialect: Pick<Dialect, 'utcSuffix'>, type: DataType): unknown
}

/** Removes the properties that are `undefined`. */
export function compact<Values extends object>(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([, v]) => v !== undefined)) as Values
}

export const isJsonKind = (kind: KindName): boolean =>
  kind === 'object' || kind === 'array' || kind === 'json'
