import is from '@adonisjs/core/helpers/is'
import type { HttpContext, HttpRequest } from '@adonisjs/core/http'
import app from '@adonisjs/core/services/app'
import { E_INVALID_FORM } from './errors.js'
import { fieldKey, RESERVED_FIELDS } from './field_names.js'

/** A browser posts line breaks as CRLF, and Turbo posts them as LF. */
const withLineFeeds = (text: string): string => text.replaceAll('\r\n', '\n')

function mapText(value: unknown): unknown {
  if (typeof value === 'string') return withLineFeeds(value)
  if (Array.isArray(value)) return value.map(mapText)
  if (!is.plainObject(value)) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapText(item)]))
}

/** The body parser drops the fields past its limit without a word. */
function refuseIfCutShort(request: HttpRequest): void {
  if (request.bodyType !== 'urlencoded') return

  const limit = app.config.get<number>('bodyparser.form.queryString.parameterLimit', 1000)
  if ((request.raw() ?? '').split('&').length <= limit) return
  const message = `This form has more than ${limit} fields, which is the most that the server reads`
  throw new E_INVALID_FORM([{ field: '', rule: 'parameterLimit', message }])
}

/** The parsed body with its files, less the fields that `<Form>` added. */
export function parsedInput({ request }: HttpContext): Record<string, unknown> {
  refuseIfCutShort(request)
  const fields = Object.entries(request.body()).filter(([key]) => !RESERVED_FIELDS.includes(key))
  return Object.fromEntries(fields.map(([key, value]) => [key, mapText(value)]))
}

/** Turns parsed input back into the pairs of key and text that a form would send. */
export function* flatten(value: unknown, key = ''): Generator<[string, string]> {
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
