import type { IncomingMessage } from 'node:http'
import is from '@adonisjs/core/helpers/is'
import type { HttpContext, HttpRequest } from '@adonisjs/core/http'
import app from '@adonisjs/core/services/app'
import { t } from '../../i18n/index.js'
import { E_INVALID_FORM, type FieldError } from './errors.js'
import { fieldKey, RESERVED_FIELDS } from './field_names.js'
import { isNotationField, parsedTextReader } from './notation.js'

/** A browser posts line breaks as CRLF, and Turbo posts them as LF. */
const withLineFeeds = (text: string): string => text.replaceAll('\r\n', '\n')

/** Changes each text in parsed input. `change` also gets the key that a form sends it under. */
function mapTexts(
  value: unknown,
  change: (text: string, key: string) => string,
  key = ''
): unknown {
  if (typeof value === 'string') return change(value, key)
  if (Array.isArray(value))
    return value.map((item, index) =>
      mapTexts(item, change, is.plainObject(item) ? `${key}.${index}` : key)
    )
  if (!is.plainObject(value)) return value
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [
      name,
      mapTexts(item, change, key ? `${key}.${name}` : name),
    ])
  )
}

/** The body parser silently drops fields beyond its limit. */
function refuseIfTruncated(request: HttpRequest): void {
  if (request.bodyType !== 'urlencoded') return

  const limit = app.config.get<number>('bodyparser.form.queryString.parameterLimit', 1000)
  if ((request.raw() ?? '').split('&').length <= limit) return
  const message = t('views.tooManyFields', { limit })
  throw new E_INVALID_FORM([{ field: '', rule: 'parameterLimit', message }])
}

/** The parsed body with its files, less the fields that `<Form>` and `<Field>` added. */
export function parsedInput(ctx: HttpContext): Record<string, unknown> {
  refuseIfTruncated(ctx.request)
  const all = Object.entries(ctx.request.body())
  const fields = all.filter(([key]) => !RESERVED_FIELDS.includes(key) && !isNotationField(key))
  const readParsed = parsedTextReader(sentValues(ctx))
  const read = (text: string, key: string) => readParsed(key, withLineFeeds(text))
  return mapTexts(Object.fromEntries(fields), read) as Record<string, unknown>
}

/** Turns parsed input back into the pairs of key and text that a form would send. */
function* flatten(value: unknown, key = ''): Generator<[string, string]> {
  if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) {
      yield* flatten(item, is.plainObject(item) ? `${key}.${index}` : key)
    }
  } else if (is.plainObject(value)) {
    for (const [name, item] of Object.entries(value)) {
      yield* flatten(item, key ? `${key}.${name}` : name)
    }
  } else if (value === null || is.primitive(value)) {
    yield [key, String(value ?? '')]
  }
}

/** The text that was sent. It is read from the raw body, since the body parser may trim. */
export function sentValues({ request }: HttpContext): URLSearchParams {
  const pairs =
    request.bodyType === 'urlencoded'
      ? new URLSearchParams(request.raw() ?? '')
      : flatten(request.body())

  const values = new URLSearchParams()
  for (const [name, text] of pairs) {
    if (!RESERVED_FIELDS.includes(name)) values.append(fieldKey(name), withLineFeeds(text))
  }
  return values
}

/** What a form shows after its post was refused. */
export interface Refill {
  /** Unknown when the post came from a plain `<form>`. */
  formId?: string
  values: URLSearchParams
  errors: FieldError[]
  /** Set when the page renders the form. */
  shown?: boolean
}

const REFILL = Symbol('refill')

// Kept on Node's request, because a replayed request has no context yet when this is set.
type WithRefill = IncomingMessage & { [REFILL]?: Refill }

export function setRefill(request: WithRefill, refill: Refill): void {
  request[REFILL] = refill
}

export function findRefill(ctx: HttpContext | undefined): Refill | undefined {
  return ctx && ((ctx.request.request as WithRefill)[REFILL] ?? flashedRefill(ctx))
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
