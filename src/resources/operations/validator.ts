import type { HttpContext } from '@adonisjs/core/http'
import type Joi from 'joi'
import { type FieldError, isPlainObject, ruleOf } from '../../http/index.js'
import { schemaMessage, t } from '../../i18n/index.js'
import type { FieldSchema } from '../declarations/options.js'
import type { Field } from '../field.js'
import { fileFrom } from '../files/uploads.js'
import { fieldError, unknownFields } from '../input_checks.js'
import { jsonProblem } from '../kinds/json.js'
import { isJsonKind } from '../kinds/kind.js'

const PREFERENCES: Joi.ValidationOptions = { errors: { wrap: { label: false } } }

/** Either the model value, which is `undefined` if none was sent, or the errors. */
export interface ValidationResult {
  value?: unknown
  errors?: FieldError[]
}

/** Checks the values of one request against their fields' schemas. */
export class Validator {
  #ctx: HttpContext
  #operation: 'create' | 'update'
  #schemas = new Map<Field, Joi.Schema>()

  constructor(ctx: HttpContext, operation: 'create' | 'update') {
    this.#ctx = ctx
    this.#operation = operation
  }

  check(field: Field, sent: unknown): ValidationResult {
    if (field.kind === 'file' && sent != null) {
      const file = fileFrom(this.#ctx, field, sent)
      const problem = t('problems.upload')
      return file ? this.#validate(field, file) : failure(field, 'upload', problem)
    }
    const problem = isJsonKind(field.kind) && jsonProblem(sent)
    return problem
      ? failure(field, 'json', t('problems.json', { what: problem }))
      : this.#validate(field, sent)
  }

  #validate(field: Field, sent: unknown): ValidationResult {
    const { value, error } = this.#schemaFor(field).validate(field.fromInput(sent), PREFERENCES)
    if (error) return { errors: error.details.map((detail) => toFieldError(field, detail)) }
    return { value: value === undefined ? undefined : field.toModel(value) }
  }

  /** Checks an object whose members are these fields, such as an action's input. */
  checkAll(fields: Field[], data: unknown): { values: Map<Field, unknown>; errors: FieldError[] } {
    const values = new Map<Field, unknown>()
    if (!isPlainObject(data))
      return {
        values,
        errors: [{ field: '', rule: 'type', message: 'Give the values as an object' }],
      }

    const errors = unknownFields(data, (name) => fields.some((field) => field.name === name))
    for (const field of fields.filter(({ readOnly }) => !readOnly)) {
      const result = this.check(
        field,
        Object.hasOwn(data, field.name) ? data[field.name] : undefined
      )
      errors.push(...(result.errors ?? []))
      if (result.value !== undefined) values.set(field, result.value)
    }
    return { values, errors }
  }

  #schemaFor(field: Field): Joi.Schema {
    let schema = this.#schemas.get(field)
    if (schema) return schema

    schema = this.#operation === 'create' && field.required ? field.schema.required() : field.schema
    schema =
      field.declaration.validationScoper?.(schema as FieldSchema, this.#ctx, this.#operation) ??
      schema
    this.#schemas.set(field, schema)
    return schema
  }
}

export function failure({ name }: Field, rule: string, problem: string): ValidationResult {
  return { errors: [fieldError(name, rule, problem)] }
}

function toFieldError({ name }: Field, detail: Joi.ValidationErrorItem): FieldError {
  const { type, path, context } = detail
  const message = schemaMessage(detail)
  const field = [name, ...path].join('.')
  // Inside a JSON value, Joi's label starts below the field.
  const isNested = path.length > 0 && message.startsWith(`${context?.label} `)
  return {
    field,
    rule: ruleOf(type),
    message: isNested ? field + message.slice(context!.label!.length) : message,
  }
}
