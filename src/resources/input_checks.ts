import { settings } from '../config/index.js'
import { E_INVALID_QUERY, type FieldError } from '../http/index.js'
import { t } from '../i18n/index.js'
import { E_LIMIT_EXCEEDED, E_VALIDATION_ERROR } from './errors.js'

const MAX_UNKNOWN_FIELDS = 20
const MAX_FIELD_ERRORS = 200

type LimitName = keyof ReturnType<typeof settings>['limits']

/** Throws if the amount exceeds the configured limit. */
export function checkLimit(
  name: LimitName,
  amount: number,
  problem: (max: number) => string
): void {
  const max = settings().limits[name]
  if (amount > max) throw new E_LIMIT_EXCEEDED(problem(max), name)
}

export function checkDepth(relations: number, path: string): void {
  const problem = (max: number) => t('queries.relationDepth', { path: quoted(path), max })
  checkLimit('relationDepth', relations, problem)
}

/** Quotes a caller's text for an error message, truncating it if it is long. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text)
}

/** The names in a parameter such as `sort`, given as an array or with commas between them. */
export function namesIn(list: string | readonly string[] | undefined): string[] {
  const names = typeof list === 'string' ? list.split(',') : (list ?? [])
  if (!Array.isArray(names) || names.some((name) => typeof name !== 'string')) {
    throw new E_INVALID_QUERY('Give field names as one string, or as an array of strings')
  }
  return [...new Set(names.map((name) => name.trim()).filter(Boolean))]
}

export function positiveInteger(
  name: string,
  value: number | string | undefined,
  fallback: number
): number {
  if (value == null || value === '') return fallback
  if (typeof value !== 'object' && /^\d{1,12}$/.test(`${value}`) && Number(value) > 0)
    return Number(value)
  throw new E_INVALID_QUERY(t('queries.positiveInteger', { name }))
}

export function fieldError(field: string, rule: string, problem: string): FieldError {
  return { field, rule, message: `${field} ${problem}` }
}

export function invalidField(field: string, rule: string, problem: string): E_VALIDATION_ERROR {
  return new E_VALIDATION_ERROR([fieldError(field, rule, problem)])
}

/** Throws a validation error if there are errors. A write with many children reports only the first. */
export function refuseIfAny(errors: FieldError[]): void {
  if (errors.length > 0) throw new E_VALIDATION_ERROR(errors.slice(0, MAX_FIELD_ERRORS))
}

export function unknownFields(data: object, isKnown: (name: string) => boolean): FieldError[] {
  return Object.keys(data)
    .filter((name) => !isKnown(name))
    .slice(0, MAX_UNKNOWN_FIELDS)
    .map((name) => ({
      field: name.slice(0, 100),
      rule: 'unknown',
      message: t('errors.unknownField', { name: quoted(name) }),
    }))
}
