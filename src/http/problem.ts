import { STATUS_CODES } from 'node:http'
import { ExceptionHandler, type HttpContext } from '@adonisjs/core/http'
import type { ValidationErrorItem } from 'joi'
import { schemaMessage, t } from '../i18n/index.js'
import { faultOf } from '../lucid/index.js'
import {
  E_DATABASE_DENIED,
  E_DATABASE_UNAVAILABLE,
  E_INVALID_QUERY,
  type FieldError,
  ResourceError,
} from './errors.js'

/** RFC 9457 problem details, with a stable `code`. */
export interface Problem {
  type: string
  title: string
  status: number
  detail: string
  code: string
  errors?: FieldError[]
  [extension: string]: unknown
}

/** The properties read from an error of Anemone, AdonisJS, Joi or the app. */
interface ErrorLike extends Partial<Error> {
  status?: unknown
  code?: unknown
  /** Further members of the problem. */
  extensions?: object
  headers?: Record<string, string | number>
  /** The limiter's headers. */
  getDefaultHeaders?(): Record<string, string | number>
  /** VineJS's errors. */
  messages?: unknown
  isJoi?: boolean
  details?: ValidationErrorItem[]
}

/** Maps Joi's error types to JSON Schema keywords. Other types use their last segment. */
const RULES: Record<string, string | undefined> = {
  'any.only': 'enum',
  'string.empty': 'minLength',
  'string.min': 'minLength',
  'string.max': 'maxLength',
  'string.pattern.base': 'pattern',
  'string.pattern.name': 'format',
  'string.email': 'format',
  'string.uri': 'format',
  'string.hostname': 'format',
  'string.ip': 'format',
  'string.ipVersion': 'format',
  'binary.min': 'minLength',
  'binary.max': 'maxLength',
  'number.min': 'minimum',
  'number.max': 'maximum',
  'number.greater': 'exclusiveMinimum',
  'number.less': 'exclusiveMaximum',
  'number.multiple': 'multipleOf',
  'number.unsafe': 'range',
  'number.infinity': 'range',
  'array.min': 'minItems',
  'array.max': 'maxItems',
  'array.unique': 'uniqueItems',
  'object.min': 'minProperties',
  'object.max': 'maxProperties',
}

export function ruleOf(joiType: string): string {
  return RULES[joiType] ?? (joiType.endsWith('.base') ? 'type' : joiType.split('.').at(-1)!)
}

/** Translates a driver's error for the caller, since its message contains SQL and stored values. */
export function explainReadError(cause: unknown): unknown {
  switch (faultOf(cause)) {
    case 'unavailable':
      return new E_DATABASE_UNAVAILABLE(t('errors.databaseUnavailable'), { cause })
    case 'denied':
      return new E_DATABASE_DENIED(t('readOnly.denied'), { cause })
    case 'unpopulated':
      return new E_DATABASE_UNAVAILABLE(t('readOnly.unpopulated'), { cause })
    case 'badValue':
      return new E_INVALID_QUERY(t('queries.unfitValue'), { cause })
    default:
      return cause
  }
}

function statusOf({ status, code, isJoi }: ErrorLike): number {
  if (isJoi) return 422
  // AdonisJS gives a wrong password 400.
  if (code === 'E_INVALID_CREDENTIALS') return 401
  return typeof status === 'number' && status >= 400 && status in STATUS_CODES ? status : 500
}

function fieldErrorsOf(error: ErrorLike): FieldError[] | undefined {
  if (error instanceof ResourceError) return error.errors
  if (error.isJoi) {
    return error.details?.map((detail) => ({
      field: detail.path.join('.'),
      rule: ruleOf(detail.type),
      message: schemaMessage(detail),
    }))
  }
  if (!Array.isArray(error.messages)) return undefined
  return error.messages.map(({ field, rule, message }) => ({ field, rule, message }))
}

/** Converts any error to problem details. An unexpected error reveals nothing about its cause. */
export function toProblem(thrown: unknown): Problem {
  const error: ErrorLike = Object(explainReadError(thrown))
  const status = statusOf(error)
  const title = STATUS_CODES[status]!
  const general = { type: 'about:blank', title, status }
  const { isJoi } = error
  const generalCode = isJoi ? 'E_VALIDATION_ERROR' : `E_${title.toUpperCase().replace(/\W+/g, '_')}`
  if (status >= 500 && !(error instanceof ResourceError)) {
    return { ...general, detail: 'The server could not answer this request', code: generalCode }
  }

  const code = typeof error.code === 'string' ? error.code : generalCode
  const errors = fieldErrorsOf(error)
  // The message of `Joi.assert` prints the whole value, with fields that the caller may not read.
  const detail = isJoi ? summaryOf(errors) : error.message
  return { ...general, detail: detail || title, code, errors, ...error.extensions }
}

const summaryOf = (errors: FieldError[] = []) => errors.map(({ message }) => message).join('; ')

/**
 * A refusal as a `ResourceError`, whoever threw it: Anemone, VineJS, Joi, or a hook with an exception
 * of its own that has a status below 500. It is `undefined` for a fault of the server.
 */
export function asRefusal(thrown: unknown): ResourceError | undefined {
  const { status, code, detail, errors } = toProblem(thrown)
  if (status >= 500) return undefined
  if (thrown instanceof ResourceError) return thrown

  const refusal = new ResourceError(summaryOf(errors) || detail, { errors, cause: thrown })
  return Object.assign(refusal, { status, code })
}

export function sendProblem({ response }: HttpContext, thrown: unknown): void {
  const error: ErrorLike = Object(thrown)
  const problem = toProblem(thrown)

  if (problem.status === 401) response.safeHeader('WWW-Authenticate', 'Bearer')
  if (problem.status === 503) response.safeHeader('Retry-After', 1)
  if (problem.status !== 500) {
    const headers = { ...error.getDefaultHeaders?.(), ...error.headers }
    for (const [name, value] of Object.entries(headers)) response.header(name, value)
  }

  for (const name of ['Location', 'ETag', 'Content-Disposition']) response.removeHeader(name)
  response.header('Content-Type', 'application/problem+json; charset=utf-8')
  response.status(problem.status).send(JSON.stringify(problem), false)
}

/**
 * Responds with 503 when the database is unavailable to a query outside an operation, such as an
 * auth guard's. The exception handler sets `status = 500` on an error, so it gets a new error.
 */
export function answerOutagesWith503(): void {
  const { handle, report } = ExceptionHandler.prototype
  const explained = (error: unknown) =>
    faultOf(error) === 'unavailable' ? explainReadError(error) : error

  ExceptionHandler.macro('report', function (this: ExceptionHandler, error, ctx) {
    return report.call(this, explained(error), ctx)
  })
  ExceptionHandler.macro('handle', function (this: ExceptionHandler, error, ctx) {
    return handle.call(this, explained(error), ctx)
  })
}
