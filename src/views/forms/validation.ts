import type { MultipartFile } from '@adonisjs/core/bodyparser'
import is from '@adonisjs/core/helpers/is'
import Joi from 'joi'
import type { Description, Schema } from 'joi'
import { schemaMessage, t } from '../../i18n/index.js'
import { E_INVALID_FORM, type FieldError } from './errors.js'
import { fieldLabel } from './field_names.js'

const NOT_IN_FORMAT = '{{#label}} is not in the expected format'
const WRONG_FILE_TYPE = '{{#label}} must be of type {{#types}}'

const PREFERENCES: Joi.ValidationOptions = {
  abortEarly: false,
  stripUnknown: { objects: true },
  errors: { wrap: { label: false } },
  // Joi's own messages for these quote the value, which may be a password.
  messages: {
    'string.pattern.base': NOT_IN_FORMAT,
    'string.pattern.name': NOT_IN_FORMAT,
    'string.pattern.invert.base': NOT_IN_FORMAT,
    'string.pattern.invert.name': NOT_IN_FORMAT,
  },
}

export async function validateInput<Value>(
  input: Record<string, unknown>,
  schema: Joi.ObjectSchema<Value>
): Promise<Value> {
  try {
    return await schema.validateAsync(coerceToSchema(input, schema), PREFERENCES)
  } catch (error) {
    throw Joi.isError(error) ? new E_INVALID_FORM(joiFieldErrors(error)) : error
  }
}

export function joiFieldErrors({ details }: Joi.ValidationError): FieldError[] {
  return details.map((detail) => {
    const { path, type } = detail
    return {
      field: path.join('.'),
      rule: type,
      message: withReadableLabel(schemaMessage(detail), path),
    }
  })
}

/** Where a schema has no label, Joi starts the message with the path, as in `tags[0]`. */
function withReadableLabel(message: string, path: (string | number)[]): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`))
  const label = steps.join('').slice(1)
  const start = [label, `"${label}"`].find((text) => message.startsWith(`${text} `))
  return start ? fieldLabel(path.join('.')) + message.slice(start.length) : message
}

/**
 * A Joi schema for an uploaded file.
 * @example Joi.object({ avatar: upload({ size: '2mb', extnames: ['png', 'jpg'] }).required() })
 */
export function upload(
  limits: { size?: string | number; extnames?: string[] } = {}
): Joi.AnySchema<MultipartFile> {
  return Joi.any<MultipartFile>().custom((file: MultipartFile, helpers) => {
    if (file?.isMultipartFile !== true || typeof file.validate !== 'function') {
      return helpers.message({ custom: '{{#label}} must be a file' })
    }

    if (limits.size !== undefined) file.sizeLimit = limits.size
    if (limits.extnames) file.allowedExtensions = limits.extnames
    file.validate()

    const [problem] = file.errors
    if (!problem) return file

    // The body parser's own message says "extension undefined" of a file that it cannot identify.
    const text = problem.type === 'extname' ? WRONG_FILE_TYPE : '{{#problem}}'
    const [, size] = /^File size should be less than (.+)/.exec(problem.message) ?? []
    const own = size ? t('views.fileTooLarge', { size }) : problem.message
    const context = { problem: own, types: limits.extnames?.join(', ') }
    return helpers.message({ custom: text }, context)
  })
}

const LOCAL_DATE_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+$/

const descriptions = new WeakMap<Schema, Description>()

/** Converts a form's blanks, unticked boxes and single values to the types in the schema. */
function coerceToSchema(input: Record<string, unknown>, schema: Schema): unknown {
  if (!descriptions.has(schema)) descriptions.set(schema, schema.describe())
  return coerce(input, descriptions.get(schema)!)
}

function coerce(value: unknown, description: Description): unknown {
  const { type, keys, items } = description

  if (value === undefined) return absent(description)
  if (value === '' || value === null) return blank(description)

  if (type === 'array') {
    const list = toList(value).filter((item) => item !== '' && item !== null)
    return items?.length === 1 ? list.map((item) => coerce(item, items[0])) : list
  }
  if (type === 'object' && keys && is.plainObject(value)) {
    const coerced = Object.entries<Description>(keys).map(([key, of]) => [
      key,
      coerce(value[key], of),
    ])
    const entries = Object.entries({ ...value, ...Object.fromEntries(coerced) })
    return Object.fromEntries(entries.filter(([, item]) => item !== undefined))
  }
  // Joi would read a time without a zone in the server's own.
  if (type === 'date' && typeof value === 'string' && LOCAL_DATE_TIME.test(value)) {
    return `${value}Z`
  }
  return value
}

/** The body parser makes an object of a list once an index passes 20, as in `rows[21][title]`. */
function toList(value: unknown): unknown[] {
  const isNumbered = is.plainObject(value) && Object.keys(value).every((key) => /^\d+$/.test(key))
  return isNumbered ? Object.values(value) : [value].flat()
}

/** A browser sends nothing for an unticked box, or for a list with nothing chosen. */
function absent({ type, flags, keys }: Description): unknown {
  const { presence } = (flags ?? {}) as { presence?: string }
  if (presence === 'forbidden') return undefined
  if (type === 'boolean') return false
  if (type === 'object' && keys) return absentGroup(keys)
  return type === 'array' && presence !== 'required' ? [] : undefined
}

/** A browser also sends nothing for an object that has only such fields. */
function absentGroup(keys: Record<string, Description>): unknown {
  const entries = Object.entries(keys).map(([key, of]) => [key, absent(of)])
  const isUnsent = entries.length > 0 && entries.every(([, value]) => value !== undefined)
  return isUnsent ? Object.fromEntries(entries) : undefined
}

function blank(description: Description): unknown {
  const allowed: unknown[] = description.allow ?? []
  if (allowed.includes('')) return ''
  if (allowed.includes(null)) return null
  return description.type === 'array' ? absent(description) : undefined
}
