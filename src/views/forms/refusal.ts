import type { HttpContext } from '@adonisjs/core/http'
import Joi from 'joi'
import { currentLocale, localeFor, t } from '../../i18n/index.js'
import type { FieldError, Refusal } from './errors.js'
import { fieldKey } from './field_names.js'
import { isFromClient, readOrigin, sendToClient } from './form_origin.js'
import { sentValues } from './input.js'
import { scheduleReplay } from './replay_middleware.js'
import { joiFieldErrors } from './validation.js'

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

function refusal(status: number, message: string): Refusal {
  return { status, errors: [{ field: '', message }] }
}

/** Undefined for an error that the user cannot fix in the form. */
function describeRefusal(error: ThrownError): Refusal | undefined {
  const { code, status = 500, message = '' } = error

  if (Joi.isError(error)) return { status: 422, errors: joiFieldErrors(error) }

  const errors = [error.errors, error.messages].find(isFieldErrors)
  if (errors && status < 500) {
    const byKey = errors.map((one) => ({ field: fieldKey(one.field), message: one.message }))
    return { status, errors: byKey }
  }

  if (code === 'E_BAD_CSRF_TOKEN') return refusal(status, t('views.formExpired'))
  if (code === 'E_INVALID_CREDENTIALS') {
    const isStock = message === localeFor().t('views.wrongCredentials')
    return refusal(422, isStock ? t('views.wrongCredentials') : currentLocale().text(message))
  }
  if (status === 401) return { ...refusal(status, t('views.signedOut')), signIn: error.redirectTo }
  return REFUSING_STATUSES.includes(status) ? refusal(status, message) : undefined
}

function isFieldErrors(list: unknown): list is FieldError[] {
  return (
    Array.isArray(list) &&
    list.length > 0 &&
    list.every((item) => typeof item?.field === 'string' && typeof item.message === 'string')
  )
}

const PAGE_STATUSES = [401, 403, 404]

/** Shows an error in the form that was posted. Returns false if it does not belong there. */
export function answerRefusal(error: ThrownError, ctx: HttpContext, debug: boolean): boolean {
  const isBadToken = error.code === 'E_BAD_CSRF_TOKEN'
  if (isBadToken && isFromClient(ctx)) {
    ctx.response.header('X-Anemone-Csrf', ctx.request.csrfToken)
    ctx.response.status(403).send({ code: error.code, message: error.message })
    return true
  }

  const origin = readOrigin(ctx)
  if (!origin || isCrossSite(ctx)) return false

  const values = sentValues(ctx)
  // With nothing typed, nothing is lost by going to the sign-in page or an error page.
  const hasOwnPage = PAGE_STATUSES.includes(error.status ?? 500) && !isBadToken
  if (hasOwnPage && values.size === 0) return false

  const known = describeRefusal(error)
  if (isFromClient(ctx)) {
    // An error page would discard the input, so it is shown only in debug mode.
    const isFault = !debug && (error.status ?? 500) >= 500
    const answer =
      known ?? (isFault ? refusal(error.status ?? 500, t('views.formFault')) : undefined)
    if (answer) sendToClient(ctx, answer.status, { errors: answer.errors, signIn: answer.signIn })
    return answer !== undefined
  }

  if (!known || ctx.request.accepts(['html', 'json']) === 'json') return false
  // `origin.secrets` misses password fields that were streamed or lazy-loaded, so match names too.
  const passwords = [...values.keys()].filter((key) => /password/i.test(key))
  for (const key of [...origin.secrets, ...passwords]) values.delete(key)
  scheduleReplay(ctx, { ...known, origin, values })
  return true
}

/** A cross-site post must not prefill a real form, which one click would then submit. */
function isCrossSite({ request }: HttpContext): boolean {
  const site = request.header('sec-fetch-site')
  if (site) return site !== 'same-origin'

  const origin = request.header('origin')
  return origin !== undefined && URL.parse(origin)?.host !== request.host()
}
