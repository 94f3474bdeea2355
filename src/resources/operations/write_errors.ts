import { asRefusal, explainReadError, type FieldError } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import { type DriverError, faultOf } from '../../lucid/index.js'
import {
  E_FOREIGN_KEY_VIOLATION,
  E_UNIQUE_VIOLATION,
  E_VALIDATION_ERROR,
  E_WRITE_CONFLICT,
} from '../errors.js'
import { fieldError } from '../input_checks.js'
import type { ModelDescription } from '../model_description.js'
import { nameInError } from '../titles.js'

/** What was being written: a model, or a pivot table. */
type Subject = Pick<ModelDescription, 'name' | 'storedFields'> &
  Partial<Pick<ModelDescription, 'primaryKey'>>

/** Translates a database error from a write into an error for the caller. */
export function explainWriteError(cause: unknown, model: Subject): unknown {
  const invalid = (rule: string, problem: string) =>
    new E_VALIDATION_ERROR(fieldErrors(cause as DriverError, model, rule, problem), { cause })

  switch (faultOf(cause)) {
    case 'unique': {
      const { message, errors: taken } = invalid('unique', t('problems.taken'))
      return new E_UNIQUE_VIOLATION(message, { errors: taken, cause })
    }
    case 'foreignKey':
      return new E_FOREIGN_KEY_VIOLATION(t('errors.foreignKey', { model: nameInError(model) }), {
        cause,
      })
    case 'notNull':
      return invalid('required', t('rules.required'))
    case 'check':
      return invalid('check', t('problems.constraint'))
    case 'badValue':
      return invalid('range', t('problems.range'))
    case 'deadlock':
      return new E_WRITE_CONFLICT(t('errors.writeConflict'), { cause })
    default:
      return explainReadError(cause)
  }
}

/** Like `explainWriteError`, for the part of a write that is at this place in the data. */
export function explainWriteErrorAt(path: string, cause: unknown, model: Subject): unknown {
  // A deadlock has undone the whole transaction, which a caller can tell only from the driver's error.
  const refusal =
    faultOf(cause) === 'deadlock' ? undefined : asRefusal(explainWriteError(cause, model))
  if (!refusal) return cause

  const { extensions } = refusal
  const errors = refusal.errors?.map((error) => errorAt(path, error))
  const message = errors?.map((error) => error.message).join('; ') || `${path}: ${refusal.message}`
  if (!errors?.length) extensions.field = extensions.field ? `${path}.${extensions.field}` : path
  return Object.assign(refusal, { errors, message })
}

/** Turns an error about `quantity` into one about `lines.2.quantity`. */
export function errorAt(path: string, error: FieldError): FieldError {
  if (!path) return error
  const { field, message } = error
  const isNamed = field !== '' && message.startsWith(`${field} `)
  return {
    ...error,
    field: field ? `${path}.${field}` : path,
    message: isNamed ? `${path}.${message}` : message,
  }
}

/** An error for each writable field that the driver names, or else one for the whole record. */
function fieldErrors(
  error: DriverError,
  model: Subject,
  rule: string,
  problem: string
): FieldError[] {
  const named = namedByDriver(error)
  // MySQL names a primary key's index `PRIMARY`, whatever its columns are.
  const isKey = rule === 'unique' && /(^|\.)PRIMARY$/.test(named)
  const names = isKey ? String(model.primaryKey?.columns ?? '') : named
  const fields = model.storedFields.filter(({ column, readOnly }) => {
    return !readOnly && new RegExp(`(^|[^a-z\\d])${escape(column)}($|_unique|\\W)`, 'i').test(names)
  })

  if (fields.length === 0) return [{ field: '', rule, message: t('errors.someValue', { problem }) }]
  return fields.map(({ name, type: { sqlType } }) =>
    rule === 'range' && sqlType
      ? fieldError(name, 'type', t('problems.sqlType', { sqlType }))
      : fieldError(name, rule, problem)
  )
}

const escape = (text: string) => text.replace(/\W/g, '\\$&')

/** The part of a driver's error that names columns or an index, without the values. */
function namedByDriver(error: DriverError): string {
  const { column, detail, sqlMessage, message } = error
  const match = sqlMessage
    ? /^.*(?:for key|column|field) ['`](.+?)['`](?: at row \d+| cannot be null| doesn't.*)?$/is.exec(
        sqlMessage
      )
    : (/^Key \((.+?)\)=/.exec(detail ?? '') ?? /^.*constraint failed: (.+)$/s.exec(message))
  return column ?? match?.[1] ?? columnOfParameter(error) ?? ''
}

/** PostgreSQL names a value that it cannot parse by its parameter. Knex puts the statement first. */
function columnOfParameter({ where = '', message }: DriverError): string | undefined {
  const parameter = /portal parameter (\$\d+)/.exec(where)?.[1]
  if (!parameter) return undefined
  const [, columns, values] = /^insert into .+? \((".+?")\) values \((.+?)\)/.exec(message) ?? []
  if (columns) return columns.split(/(?<="), (?=")/)[values.split(', ').indexOf(parameter)]
  return new RegExp(`^update .*("[^"]+") = \\${parameter}\\b`).exec(message)?.[1]
}
