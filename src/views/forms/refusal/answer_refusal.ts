import type { HttpContext } from '@adonisjs/core/http'
import { isFromClient, sendToClient } from '../client_answer.js'
import { readOrigin } from '../form_origin.js'
import { sentValues } from '../form_values.js'
import { describeRefusal, refusal, SERVER_FAULT, type ThrownError } from './describe_refusal.js'
import { scheduleReplay } from './replay_middleware.js'

const PAGE_STATUSES = [401, 403, 404]

/** Answers an error that belongs in the form that was posted. Tells whether it did. */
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
    // An error page would replace what was typed. A developer wants to see it all the same.
    const isFault = !debug && (error.status ?? 500) >= 500
    const answer = known ?? (isFault ? refusal(error.status ?? 500, SERVER_FAULT) : undefined)
    if (answer) sendToClient(ctx, answer.status, { errors: answer.errors, signIn: answer.signIn })
    return answer !== undefined
  }

  if (!known || ctx.request.accepts(['html', 'json']) === 'json') return false
  // The name catches a password that came after its form, in a stream or a region.
  const passwords = [...values.keys()].filter((key) => /password/i.test(key))
  for (const key of [...origin.secrets, ...passwords]) values.delete(key)
  scheduleReplay(ctx, { ...known, origin, values })
  return true
}

/** Another site must not get to fill in a real form, ready for one click. */
function isCrossSite({ request }: HttpContext): boolean {
  const site = request.header('sec-fetch-site')
  if (site) return site !== 'same-origin'

  const origin = request.header('origin')
  return origin !== undefined && URL.parse(origin)?.host !== request.host()
}
