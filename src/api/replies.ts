import type { HttpContext } from '@adonisjs/core/http'
import { entityTagOf } from './entity_tags.js'

/** A whole answer as plain data, so that it can be stored and sent again. */
export interface Reply {
  status: number
  headers: Record<string, string>
  json: string
}

export const NO_CONTENT: Reply = { status: 204, headers: {}, json: '' }

export function reply(body: unknown): Reply {
  return { status: 200, headers: {}, json: JSON.stringify(body) }
}

export function recordReply(record: object, status = 200): Reply {
  return { status, headers: { ETag: entityTagOf(record) }, json: JSON.stringify(record) }
}

export function send({ response }: HttpContext, { status, headers, json }: Reply): void {
  for (const name in headers) response.header(name, headers[name])
  response.header('Content-Type', 'application/json; charset=utf-8')
  // What an answer holds depends on who asks, so no shared cache may keep it.
  response.safeHeader('Cache-Control', 'private, no-cache')
  response.status(status).send(Buffer.from(json), false)
}
