import { once } from 'node:events'
import {
  type ClientRequest,
  type IncomingHttpHeaders,
  type IncomingMessage,
  request,
} from 'node:http'
import { text } from 'node:stream/consumers'
import { setTimeout as delay } from 'node:timers/promises'
import type { Observations } from './observations.js'

export type Headers = Record<string, string | undefined>

export interface Reply {
  status: number
  headers: IncomingHttpHeaders
  text: string
}

/** The status of a request that got no reply, or only part of one. */
export const NO_REPLY = 0

/** After such a reply, a write may have been applied or not. */
export const isFailure = ({ status }: Reply): boolean => status === NO_REPLY || status >= 500

/** One user's token or cookies. Each request has a connection of its own, and none is repeated. */
export class Client {
  constructor(
    readonly origin: string,
    readonly observations: Observations,
    readonly credentials: Headers = {},
    readonly isOutsider = false
  ) {}

  with(credentials: Headers, { isOutsider = false } = {}): Client {
    return new Client(this.origin, this.observations, credentials, isOutsider)
  }

  open(method: string, path: string, headers: Headers = {}): ClientRequest {
    const options = { method, headers: { ...this.credentials, ...headers }, agent: false }
    return request(this.origin + path, options).on('error', () => {})
  }

  get(path: string, headers?: Headers): Promise<Reply> {
    return this.send('GET', path, undefined, headers)
  }

  /** An object is sent as JSON, and a string as the bytes of a file. */
  async send(
    method: string,
    path: string,
    body?: object | string,
    headers?: Headers
  ): Promise<Reply> {
    const isFile = typeof body === 'string'
    const type = body ? { 'content-type': isFile ? 'text/plain' : 'application/json' } : {}
    const sent = this.open(method, path, { ...type, ...headers })
    sent.end(isFile ? body : JSON.stringify(body))
    const reply = await replyTo(sent)

    this.observations.noteReply(`${method} ${path}`, reply.status)
    this.noteText(path, reply.text)
    return reply
  }

  /** Reads server-sent events until the stream ends, however it ends. Gives the status. */
  async listen(
    sent: ClientRequest,
    onEvent: (data: string, id: string | undefined) => void
  ): Promise<number> {
    const response = await responseTo(sent.end())
    const status = response?.statusCode ?? NO_REPLY
    if (!response) return status

    let unread = ''
    response.setEncoding('utf8').on('data', (chunk: string) => {
      const events = (unread + chunk).split('\n\n')
      unread = events.pop()!
      for (const event of events) {
        const data = /^data: (.*)$/m.exec(event)?.[1]
        this.noteText(sent.path, event)
        if (data) onEvent(data, /^id: (.*)$/m.exec(event)?.[1])
      }
    })
    await new Promise((resolve) => response.on('close', resolve))
    return status
  }

  noteText(path: string, received: string): void {
    if (this.isOutsider) this.observations.noteOutsiderSaw(path, received)
  }
}

async function responseTo(sent: ClientRequest): Promise<IncomingMessage | undefined> {
  const [response] = await once(sent, 'response').catch(() => [])
  return response
}

async function replyTo(sent: ClientRequest): Promise<Reply> {
  const response = await responseTo(sent)
  const body = response && (await text(response).catch(() => undefined))
  if (!response || body === undefined) return { status: NO_REPLY, headers: {}, text: '' }
  return { status: response.statusCode!, headers: response.headers, text: body }
}

export const RETRY_AFTER = 100

export interface RetriedReply extends Reply {
  /** If so, an earlier attempt may have been applied, and this reply may be its consequence. */
  wasRetried: boolean
}

/** Repeats a request until it is answered with something other than a failure. */
export async function retry(send: () => Promise<Reply>): Promise<RetriedReply> {
  for (let wasRetried = false; ; wasRetried = true) {
    const reply = await send()
    if (!isFailure(reply)) return { ...reply, wasRetried }
    await delay(RETRY_AFTER)
  }
}

/** Whether a reply has one of these statuses. If not, it is noted as wrong. */
export function expect(client: Client, what: string, reply: Reply, ...statuses: number[]): boolean {
  if (statuses.includes(reply.status)) return true
  client.observations.wrongReplies.push(`${what}: ${reply.status} ${reply.text.slice(0, 200)}`)
  return false
}
