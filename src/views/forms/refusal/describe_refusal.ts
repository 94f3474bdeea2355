import Joi from 'joi'
import type { FieldError } from '../errors.js'
import { fieldKey } from '../field_names.js'
import { joiFieldErrors } from '../validation.js'

/** Why a post was refused, in words for the person who sent it. */
export interface Refusal {
  status: number
  errors: FieldError[]
  /** Where to sign in again, if that is what stands in the way. */
  signIn?: string
}

/** What errors of other packages may carry. Views import none of those packages. */
export interface ThrownError {
  code?: string
  status?: number
  message?: string
  errors?: unknown
  messages?: unknown
  redirectTo?: string
}

const REFUSING_STATUSES = [403, 404, 409, 412]

const EXPIRED = 'This form had expired. Please check it and send it again.'
const SIGNED_OUT = 'You are signed out. Sign in again in a new tab, then send this form.'
export const SERVER_FAULT = 'Something went wrong on the server. Please try again.'

export function refusal(status: number, message: string): Refusal {
  return { status, errors: [{ field: '', message }] }
}

/** Gives nothing for an error that the person cannot mend in the form. */
export function describeRefusal(error: ThrownError): Refusal | undefined {
  const { code, status = 500, message = '' } = error

  if (Joi.isError(error)) return { status: 422, errors: joiFieldErrors(error) }

  const errors = [error.errors, error.messages].find(isFieldErrors)
  if (errors && status < 500) {
    return {
      status,
      errors: errors.map((one) => ({ field: fieldKey(one.field), message: one.message })),
    }
  }

  if (code === 'E_BAD_CSRF_TOKEN') return refusal(status, EXPIRED)
  if (code === 'E_INVALID_CREDENTIALS') return refusal(422, message)
  if (status === 401) return { ...refusal(status, SIGNED_OUT), signIn: error.redirectTo }
  return REFUSING_STATUSES.includes(status) ? refusal(status, message) : undefined
}

function isFieldErrors(list: unknown): list is FieldError[] {
  return (
    Array.isArray(list) &&
    list.length > 0 &&
    list.every((item) => typeof item?.field === 'string' && typeof item.message === 'string')
  )
}
