import type { MultipartFile } from '@adonisjs/core/bodyparser'
import Joi from 'joi'
import { E_INVALID_FORM, type FieldError } from './errors.js'
import { fieldLabel } from './field_names.js'
import { fitToSchema } from './fit_to_schema.js'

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
    return await schema.validateAsync(fitToSchema(input, schema), PREFERENCES)
  } catch (error) {
    throw Joi.isError(error) ? new E_INVALID_FORM(joiFieldErrors(error)) : error
  }
}

export function joiFieldErrors({ details }: Joi.ValidationError): FieldError[] {
  return details.map(({ path, type, message }) => {
    const field = path.join('.')
    return { field, rule: type, message: withReadableLabel(message, path) }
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
 *
 * @example
 * Joi.object({ avatar: upload({ size: '2mb', extnames: ['png', 'jpg'] }).required() })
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
    const context = { problem: problem.message, types: limits.extnames?.join(', ') }
    return helpers.message({ custom: text }, context)
  })
}
