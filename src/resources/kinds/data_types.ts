import { binary } from './binary.js'
import { boolean } from './boolean.js'
import { bigint, decimal } from './exact_numbers.js'
import { file } from './file.js'
import { array, json, object } from './json.js'
import {
  type ArrayOptions,
  type BigintOptions,
  type BinaryOptions,
  type CommonTypeOptions,
  compact,
  type DataType,
  type DecimalOptions,
  type JsonSchema,
  type Kind,
  type KindName,
  type NativeOptions,
  type NumberOptions,
  type ObjectOptions,
  type StringOptions,
} from './kind.js'
import { native } from './native.js'
import { integer, number } from './numbers.js'
import { string } from './string.js'
import { date, dateTime } from './time.js'

export const KINDS: Record<KindName, Kind> = {
  string,
  number,
  integer,
  bigint,
  decimal,
  boolean,
  date,
  dateTime,
  binary,
  file,
  object,
  array,
  json,
  native,
}

type AnyTypeOptions = BigintOptions & ObjectOptions & ArrayOptions

/** Normalizes aliases and nested types. The column validates the options, so errors can name it. */
export function defineType(kind: KindName, options: AnyTypeOptions = {}): DataType {
  const { min, max, properties, additionalProperties: others, items, ...rest } = options
  const nestedProperties = Object.entries(properties ?? {}).map(([key, one]) => [key, nested(one)])

  return compact({
    ...rest,
    kind,
    minimum: rest.minimum ?? min,
    maximum: rest.maximum ?? max,
    properties: properties && Object.fromEntries(nestedProperties),
    additionalProperties: typeof others === 'object' ? nested(others) : others,
    items: items && nested(items),
  })
}

export function isDataType(value: unknown): value is DataType {
  return Object.hasOwn(KINDS, (value as DataType | undefined)?.kind ?? '')
}

export function jsonSchemaOf(type: DataType): JsonSchema {
  const schema = KINDS[type.kind].jsonSchema(type)
  if (!type.nullable) return schema
  return compact({
    ...schema,
    type: [schema.type!, 'null'].flat(),
    enum: type.enum && [...type.enum, null],
  })
}

const nested = (schema: JsonSchema | DataType) =>
  isDataType(schema) ? jsonSchemaOf(schema) : schema

/**
 * Text, stored as it is sent.
 *
 * @example
 * ResourcefulStringType({ enum: ['open', 'done'] })
 */
export const ResourcefulStringType = (options?: StringOptions): DataType =>
  defineType('string', options)

/**
 * A floating-point number.
 *
 * @example
 * ResourcefulNumberType({ min: 0, max: 1 })
 */
export const ResourcefulNumberType = (options?: NumberOptions): DataType =>
  defineType('number', options)

/**
 * An integer that fits a JavaScript number.
 *
 * @example
 * ResourcefulIntegerType({ min: -40, max: 60 })
 */
export const ResourcefulIntegerType = (options?: NumberOptions): DataType =>
  defineType('integer', options)

/**
 * An integer from 0 up.
 *
 * @example
 * ResourcefulUnsignedIntegerType({ readOnly: true })
 */
export const ResourcefulUnsignedIntegerType = (options?: NumberOptions): DataType => ({
  minimum: 0,
  ...defineType('integer', options),
})

/**
 * A 64-bit integer: a `bigint` on the model and a string in JSON.
 *
 * @example
 * ResourcefulBigintType({ min: 0n })
 */
export const ResourcefulBigintType = (options?: BigintOptions): DataType =>
  defineType('bigint', options)

/**
 * An exact decimal number: a string on the model and in JSON.
 *
 * @example
 * ResourcefulDecimalType({ precision: 10, scale: 2 })
 */
export const ResourcefulDecimalType = (options?: DecimalOptions): DataType =>
  defineType('decimal', options)

/**
 * True or false.
 *
 * @example
 * ResourcefulBooleanType({ readOnly: true })
 */
export const ResourcefulBooleanType = (options?: CommonTypeOptions): DataType =>
  defineType('boolean', options)

/**
 * A day: a Luxon `DateTime` on the model and `YYYY-MM-DD` in JSON.
 *
 * @example
 * ResourcefulDateType({ nullable: true })
 */
export const ResourcefulDateType = (options?: CommonTypeOptions): DataType =>
  defineType('date', options)

/**
 * An instant: a Luxon `DateTime` on the model and ISO 8601 in UTC in JSON.
 *
 * @example
 * ResourcefulDateTimeType({ readOnly: true })
 */
export const ResourcefulDateTimeType = (options?: CommonTypeOptions): DataType =>
  defineType('dateTime', options)

/**
 * Bytes: a `Buffer` on the model and base64 in JSON.
 *
 * @example
 * ResourcefulBinaryType({ maxLength: 65_535 })
 */
export const ResourcefulBinaryType = (options?: BinaryOptions): DataType =>
  defineType('binary', options)

/**
 * A JSON object, whose properties are described by types or by JSON Schema.
 *
 * @example
 * ResourcefulObjectType({ properties: { theme: { type: 'string' } }, required: ['theme'] })
 */
export const ResourcefulObjectType = (options?: ObjectOptions): DataType =>
  defineType('object', options)

/**
 * A JSON array, whose items are described by a type or by JSON Schema.
 *
 * @example
 * ResourcefulArrayType({ items: ResourcefulStringType({ maxLength: 20 }), uniqueItems: true })
 */
export const ResourcefulArrayType = (options?: ArrayOptions): DataType =>
  defineType('array', options)

/**
 * Any JSON value: an object, an array, a string, a number or a boolean.
 *
 * @example
 * ResourcefulJsonType({ nullable: true })
 */
export const ResourcefulJsonType = (options?: CommonTypeOptions): DataType =>
  defineType('json', options)

/**
 * A value of a type that only the database understands, as the text that it prints. It is
 * read-only unless `readOnly` is `false`.
 *
 * @example
 * ResourcefulNativeType({ sqlType: 'interval', readOnly: false })
 */
export const ResourcefulNativeType = (options?: NativeOptions): DataType => ({
  readOnly: true,
  ...defineType('native', options),
})
