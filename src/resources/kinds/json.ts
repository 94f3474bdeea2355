import { isDeepStrictEqual } from 'node:util'
import Joi from 'joi'
import { isPlainObject } from '../../http/index.js'
import { parsePostgresArray } from '../../lucid/index.js'
import { compact, type DataType, type JsonSchema, type Kind } from './kind.js'
import { integer, number } from './numbers.js'
import { isStorable, string } from './string.js'

/** MariaDB's JSON columns refuse anything deeper. */
export const MAX_JSON_DEPTH = 31

const count = Joi.number().integer().min(0)

const objectOptions = {
  properties: Joi.object().pattern(Joi.string(), Joi.link('#nestedSchema')),
  required: Joi.array().items(Joi.string()),
  additionalProperties: Joi.alternatives(Joi.boolean(), Joi.link('#nestedSchema')),
  minProperties: count,
  maxProperties: count,
}

const arrayOptions = {
  items: Joi.link('#nestedSchema'),
  minItems: count,
  maxItems: count,
  uniqueItems: Joi.boolean(),
}

const typeName = Joi.valid('string', 'number', 'integer', 'boolean', 'object', 'array', 'null')

const typedOptions: Joi.SchemaMap = {
  ...string.options,
  ...number.options,
  ...objectOptions,
  ...arrayOptions,
}

/** A constraint is enforced by its type's schema, so without a type it would be ignored. */
const requireType: Joi.CustomValidator<JsonSchema> = (schema, helpers) =>
  schema.type === undefined &&
  Object.keys(schema).some((key) => key !== 'enum' && key in typedOptions)
    ? helpers.message({ custom: '{{#label}} has constraints but no type. Give it one' })
    : schema

/** The subset of JSON Schema that is supported inside a value. All of it is enforced. */
export const nestedSchemaOptions = Joi.object({
  ...typedOptions,
  // A RegExp has no JSON form for OpenAPI.
  pattern: Joi.string().concat(string.options.pattern as Joi.StringSchema),
  type: Joi.alternatives(typeName, Joi.array().items(typeName)),
  enum: Joi.array().min(1),
  title: Joi.string(),
  description: Joi.string(),
  example: Joi.any(),
  examples: Joi.array(),
})
  .custom(requireType)
  .id('nestedSchema')

function nestedSchema({ type, enum: values, ...constraints }: JsonSchema): Joi.Schema {
  if (Array.isArray(values)) return Joi.valid(...values)
  if (Array.isArray(type)) {
    return Joi.alternatives(type.map((one) => nestedSchema({ ...constraints, type: one })))
  }

  const nested = constraints as Partial<DataType> as DataType
  switch (type) {
    case 'string':
      return string.schema(nested)
    case 'number':
      return number.schema(nested)
    case 'integer':
      return integer.schema(nested)
    case 'boolean':
      return Joi.boolean().strict()
    case 'object':
      return objectSchema(nested)
    case 'array':
      return arraySchema(nested)
    default:
      return type === 'null' ? Joi.valid(null) : Joi.any()
  }
}

function objectSchema(type: DataType): Joi.ObjectSchema {
  const { properties = {}, required = [], additionalProperties: others = true } = type
  const keys = [...Object.keys(properties), ...required].map((key) => {
    const schema = nestedSchema(properties[key] ?? {})
    return [key, required.includes(key) ? schema.required() : schema]
  })

  const schema = Joi.object(Object.fromEntries(keys))
    .min(type.minProperties ?? 0)
    .max(type.maxProperties ?? Number.MAX_SAFE_INTEGER)
  return typeof others === 'boolean'
    ? schema.unknown(others)
    : schema.pattern(/^/, nestedSchema(others))
}

function arraySchema(type: DataType): Joi.ArraySchema {
  const schema = Joi.array()
    .items(nestedSchema(type.items ?? {}))
    .min(type.minItems ?? 0)
    .max(type.maxItems ?? Number.MAX_SAFE_INTEGER)
  return type.uniqueItems ? schema.custom(checkUnique) : schema
}

/** Joi's own rule compares every pair of objects, which for a megabyte of them takes minutes. */
const checkUnique: Joi.CustomValidator<unknown[]> = (items, helpers) =>
  new Set(items.map(canonicalJson)).size === items.length ? items : helpers.error('array.unique')

/** The same text for equal values, whatever the order of their keys. */
export function canonicalJson(root: unknown): string {
  return JSON.stringify(root, (_key, value: unknown) => {
    if (typeof value === 'bigint') return String(value)
    if (!isPlainObject(value)) return value
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
  })
}

/**
 * Whether a caller has sent a value as they were given it. On its way as JSON, `NaN` becomes `null`
 * and `-0` becomes `0`, and a long integer comes back as a bigint.
 */
export function isSameJson(sent: unknown, given: unknown): boolean {
  if (isDeepStrictEqual(sent, given)) return true
  if (typeof given === 'bigint') return sent === String(given)
  if (typeof given === 'number') {
    if (!Number.isFinite(given)) return sent === null
    return typeof sent === 'bigint' ? String(sent) === String(given) : sent === given
  }
  if (typeof given !== 'object' || given === null) return false
  if (typeof Object(given).toJSON === 'function') return isSameJson(sent, Object(given).toJSON())
  if (typeof sent !== 'object' || sent === null) return false

  const entries = Object.entries(given).filter(([, value]) => value !== undefined)
  return (
    Array.isArray(sent) === Array.isArray(given) &&
    !('toJSON' in sent && typeof sent.toJSON === 'function') &&
    Object.keys(sent).length === entries.length &&
    entries.every(
      ([key, value]) => Object.hasOwn(sent, key) && isSameJson(Object(sent)[key], value)
    )
  )
}

/**
 * JSON writes a number below 1e21 without an exponent, and mysql2 reads such a long one as a
 * string.
 */
function isLongInteger(value: unknown): boolean {
  if (typeof value !== 'number') return typeof value === 'bigint'
  return Math.abs(value) > Number.MAX_SAFE_INTEGER && Math.abs(value) < 1e21
}

/** The reason why some database could not store this value unchanged, if there is one. */
export function jsonProblem(value: unknown, depth = 1): string | undefined {
  if (isLongInteger(value)) return 'a number too large to keep exactly; send it as a string'
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : 'a number out of range'
  if (typeof value === 'string') {
    return isStorable(value) ? undefined : 'a NUL character or half a surrogate pair'
  }
  if (typeof value !== 'object' || value === null) return undefined
  if (depth > MAX_JSON_DEPTH) return `more than ${MAX_JSON_DEPTH} levels`

  for (const [key, item] of Object.entries(value)) {
    if (key === '__proto__') return 'the key "__proto__"'
    const problem = jsonProblem(key) ?? jsonProblem(item, depth + 1)
    if (problem) return problem
  }
  return undefined
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** A string is JSON text, however often it was encoded. SQLite may also give bytes or a bigint. */
function toValue(value: unknown): unknown {
  const isText = typeof value === 'string' || typeof value === 'bigint' || Buffer.isBuffer(value)
  return isText ? toValue(parse(String(value)) ?? null) : value
}

const toArray = (value: unknown) =>
  typeof value === 'string' &&
  /^(\[[\d:[\]-]+=)?\{.*\}$/s.test(value) &&
  !/^\{\s*"[^"]*"\s*:/.test(value)
    ? parsePostgresArray(value)
    : toValue(value)

const common = {
  fromText: parse,
  toJson: toValue,
  toModel: toValue,
  // Given an array, `pg` would write a PostgreSQL array and not JSON.
  toDatabase: (value: unknown) => JSON.stringify(value),
}

function jsonSchema(type: DataType, options: object): JsonSchema {
  const constraints = Object.keys(options).map((key) => [key, type[key as keyof DataType]])
  return compact({ type: type.kind, ...Object.fromEntries(constraints) })
}

// Validation stops at the first error, or a long array would report one for each invalid item.
export const object: Kind = {
  ...common,
  options: objectOptions,
  expected: 'a JSON object',
  schema: (type) => objectSchema(type).prefs({ abortEarly: true }),
  jsonSchema: (type) => ({ additionalProperties: true, ...jsonSchema(type, objectOptions) }),
}

export const array: Kind = {
  ...common,
  toJson: toArray,
  toModel: toArray,
  options: arrayOptions,
  expected: 'a JSON array',
  schema: (type) => arraySchema(type).prefs({ abortEarly: true }),
  jsonSchema: (type) => ({ items: {}, ...jsonSchema(type, arrayOptions) }),
}

/** Stands for text that is not JSON. The text itself would pass for a JSON string. */
const MALFORMED = Symbol('malformed JSON')

const checkSerializable: Joi.CustomValidator = (value, helpers) =>
  typeof value === 'symbol' || typeof value === 'function' ? helpers.error('json.base') : value

/** SQLite takes any text or bytes, and keeps a JSON number as a number of its own. */
function fromStored(stored: unknown): unknown {
  if (typeof stored === 'bigint') return Number(stored)
  if (typeof stored !== 'string' && !Buffer.isBuffer(stored)) return stored
  const value = parse(String(stored))
  return value === undefined ? String(stored) : value
}

export const json: Kind = {
  ...common,
  toJson: (value) => value,
  toModel: (value) => value,
  fromStored,
  malformed: MALFORMED,
  options: {},
  expected: 'valid JSON',
  schema: () =>
    Joi.any().invalid(null).custom(checkSerializable).messages({
      'any.invalid': '{{#label}} is required',
      'json.base': '{{#label}} must be valid JSON. Put text in double quotes',
    }),
  jsonSchema: () => ({ type: ['object', 'array', 'string', 'number', 'boolean'], items: {} }),
}
