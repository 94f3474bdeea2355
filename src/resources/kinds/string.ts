import Joi from 'joi'
import { printedFormOf } from '../../lucid/index.js'
import { compact, type DataType, type Kind } from './kind.js'
import { date, dateTime } from './time.js'

export const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i

const RFC_3339 = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/i

function checkFormat(name: string, parse: (text: string) => unknown): Joi.CustomValidator<string> {
  return (text, helpers) => (parse(text) ? text : helpers.error('string.pattern.name', { name }))
}

/** The formats that are checked. Any other, such as `password`, is only documented. */
const FORMATS: Record<string, ((schema: Joi.StringSchema) => Joi.StringSchema) | undefined> = {
  'email': (schema) => schema.email({ tlds: false }),
  'uri': (schema) => schema.uri(),
  'uuid': (schema) => schema.lowercase().pattern(UUID, 'UUID'),
  'hostname': (schema) => schema.hostname(),
  'ipv4': (schema) => schema.ip({ version: 'ipv4', cidr: 'forbidden' }),
  'ipv6': (schema) => schema.ip({ version: 'ipv6', cidr: 'forbidden' }),
  'date': (schema) => schema.custom(checkFormat('date', date.fromText)),
  'date-time': (schema) =>
    schema.custom(
      checkFormat('date-time', (text) => RFC_3339.test(text) && dateTime.fromText(text))
    ),
}

const characterCount = Joi.number().integer().min(0)

/** PostgreSQL cannot store a NUL, and half a surrogate pair has no encoding in UTF-8. */
export function isStorable(text: string): boolean {
  return !text.includes('\0') && text.isWellFormed()
}

/** Counts code points, as databases and JSON Schema do. Joi's own rules count UTF-16 units. */
function checkText({ minLength = 0, maxLength = Infinity }: DataType): Joi.CustomValidator<string> {
  return (text, helpers) => {
    if (!isStorable(text)) return helpers.error('string.characters')

    const length = text.length - (text.match(/[\uD800-\uDBFF]/g)?.length ?? 0)
    if (length === 0 && minLength > 0) return helpers.error('string.empty')
    if (length < minLength) return helpers.error('string.min', { limit: minLength })
    if (length > maxLength) return helpers.error('string.max', { limit: maxLength })
    return text
  }
}

const toRegExp = (pattern: string | RegExp) =>
  typeof pattern === 'string' ? new RegExp(pattern, 'u') : pattern

/** JSON Schema has no flags, so those that change what matches go into the pattern. */
function sourceOf(pattern: string | RegExp): string {
  const { source, flags } = toRegExp(pattern)
  const modifiers = flags.replace(/[^ims]/g, '')
  return modifiers ? `(?${modifiers}:${source})` : source
}

/** A driver may parse a column of text, as `mysql2` does with the JSON in a view. */
function toText(value: unknown): string {
  if (typeof value === 'string') return value
  const isParsed = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype
  return isParsed ? (printedFormOf(value as object) ?? JSON.stringify(value)) : String(value)
}

export const string: Kind = {
  options: {
    minLength: characterCount,
    maxLength: characterCount,
    pattern: Joi.any().custom((pattern) => Joi.string().pattern(toRegExp(pattern)) && pattern),
    format: Joi.string(),
    enum: Joi.array().items(Joi.string().allow('')).min(1).unique(),
  },
  expected: 'text',

  schema(type) {
    if (type.enum) return Joi.string().valid(...type.enum)

    // `min(0)` accepts "". Unlike `allow('')`, it still applies the other rules to it.
    let schema = Joi.string().min(0).custom(checkText(type)).messages({
      'string.characters': '{{#label}} must not contain a NUL character or half a surrogate pair',
      'string.pattern.base': '{{#label}} must match {{#regex}}',
      'string.pattern.name': '{{#label}} must be a valid {{#name}}',
    })
    if (type.pattern) schema = schema.pattern(toRegExp(type.pattern))
    return FORMATS[type.format ?? '']?.(schema) ?? schema
  },

  jsonSchema: ({ minLength, maxLength, pattern, format, enum: values }) =>
    compact({
      type: 'string',
      minLength,
      maxLength,
      pattern: pattern && sourceOf(pattern),
      format,
      enum: values,
    }),

  fromText: (text) => text,
  toJson: toText,
  toModel: toText,
  toDatabase: (value) => value,
}
