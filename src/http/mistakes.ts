import { unescape } from 'node:querystring'
import { ExceptionHandler, type HttpContext } from '@adonisjs/core/http'
import app from '@adonisjs/core/services/app'
import { ResourceError } from './errors.js'

/** The name that an error is about, and advice that only the app's developer may see. */
export interface WrongName {
  name: string
  advice(): string
}

const wrongNames = new WeakMap<object, WrongName>()

/** Marks an error as caused by a name, which the caller sent or the app's own code has. */
export function causedByName<Thrown extends Error>(error: Thrown, wrong: WrongName): Thrown {
  wrongNames.set(error, wrong)
  return error
}

const isBadRequest = (error: unknown): error is ResourceError =>
  error instanceof ResourceError && error.status === 400

/** Continues a 400's stack at the call of the operation, which its first ten frames may not reach. */
export function withCallSite(error: unknown, callSite?: Error): unknown {
  if (isBadRequest(error)) error.stack += (callSite ?? new Error()).stack!.replace(/^.*/, '')
  return error
}

/** Taking a stack for each operation is slow. One that is taken later has only the callers that await. */
export const earlyCallSite = (): Error | undefined => (app.inProduction ? undefined : new Error())

/** Without the quotes, escapes and separators that a name may have in a URL or a filter. */
const lettersOf = (text: string) => text.replace(/[^\p{L}\p{N}]/gu, '')

/** Whether the error is about a name that the request does not have, so the app's code must. */
export function isMistakeInCode(error: unknown, { request }: HttpContext): boolean {
  const wrong = wrongNames.get(Object(error))
  if (!wrong) return false

  const sent = unescape(request.url(true)) + JSON.stringify(request.body())
  return !lettersOf(sent).includes(lettersOf(wrong.name))
}

/** The error as a fault of the server, which AdonisJS logs and gives the debug page. */
function asFault(error: ResourceError): Error {
  const message = [error.message, wrongNames.get(error)?.advice()].filter(Boolean).join('. ')
  const stack = error.stack?.replace(error.message, () => message)
  return Object.assign(new Error(message), { name: error.name, code: error.code, stack })
}

/**
 * AdonisJS logs no 400, and a status page does not show its cause. That hides a misspelt field in
 * the app's own call of an operation, which is a 400 like a visitor's.
 */
export function explainBadRequests(): void {
  const { handle, report } = ExceptionHandler.prototype

  ExceptionHandler.macro('report', async function (this: ExceptionHandler, error, ctx) {
    if (!isBadRequest(error)) return report.call(this, error, ctx)
    if (isMistakeInCode(error, ctx)) return report.call(this, asFault(error), ctx)

    ctx.logger.warn({ code: error.code, url: ctx.request.url() }, error.message)
    return report.call(this, error, ctx)
  })

  ExceptionHandler.macro('handle', async function (this: ExceptionHandler, error, ctx) {
    if (!isBadRequest(error) || !this.isDebuggingEnabled(ctx)) return handle.call(this, error, ctx)

    const result = await handle.call(this, asFault(error), ctx)
    ctx.response.status(error.status)
    return result
  })
}
