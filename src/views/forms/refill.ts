import type { IncomingMessage } from 'node:http'
import type { HttpContext } from '@adonisjs/core/http'
import type { FieldError } from './errors.js'
import { flatten } from './form_values.js'

/** What a form shows after its post was refused. */
export interface Refill {
  /** Unknown when the post came from a plain `<form>`. */
  formId?: string
  values: URLSearchParams
  errors: FieldError[]
  /** Whether the page turned out to hold the form. */
  shown?: boolean
}

const refills = new WeakMap<IncomingMessage, Refill>()

export function setRefill(request: IncomingMessage, refill: Refill): void {
  refills.set(request, refill)
}

export function findRefill(ctx: HttpContext | undefined): Refill | undefined {
  return ctx && (refills.get(ctx.request.request) ?? flashedRefill(ctx))
}

/** AdonisJS answers the refused post of a plain `<form>` by flashing its input and errors. */
function flashedRefill({ session }: HttpContext): Refill | undefined {
  if (!session?.flashMessages.has('inputErrorsBag')) return undefined

  const { inputErrorsBag, errorsBag, ...input } = session.flashMessages.all()
  const errors = Object.entries<string[]>(inputErrorsBag).flatMap(([field, messages]) =>
    messages.map((message) => ({ field, message }))
  )
  return { values: new URLSearchParams([...flatten(input)]), errors }
}
