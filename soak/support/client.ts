import { once } from 'node:events'
import { type ClientRequest, type IncomingHttpHeaders, type IncomingMessage } from 'node:http'
import { request } from 'node:http'
import { text } from 'node:stream/consumers'
import type { Observations } from './observations.js'

export type Headers = Record<string, string | undefined>

export interface Answer {
  status: number
  headers: IncomingHttpHeaders
  text: string
}

/** The status of a request that got no answer, or only part of one. */
export const NO_ANSWER = 0

/** After such an answer, a write may have been applied or not. */
export const isFailure = ({ status }: Answer): boolean => status === NO_ANSWER || status >= 500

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

  get(path: string, headers?: Headers): Promise<Answer> {
    return this.send('GET', path, undefined, headers)
  }

  async send(method: string, path: string, body?: object, headers?: Headers): Promise<Answer> {
    const type = body && { 'content-type': 'application/json' }
    const sent = this.open(method, path, { ...type, ...headers }).end(JSON.stringify(body))
    const answer = await answerTo(sent)

    this.observations.noteAnswer(`${method} ${path}`, answer.status)
    this.noteText(path, answer.text)
    return answer
  }

  /** Reads server-sent events until the stream ends, however it ends. Gives the status. */
  async listen(
    sent: ClientRequest,
    onEvent: (data: string, id: string | undefined) => void
  ): Promise<number> {
    const response = await responseTo(sent.end())
    const status = response?.statusCode ?? NO_ANSWER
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

async function answerTo(sent: ClientRequest): Promise<Answer> {
  const response = await responseTo(sent)
  const body = response && (await text(response).catch(() => undefined))
  if (!response || body === undefined) return { status: NO_ANSWER, headers: {}, text: '' }
  return { status: response.statusCode!, headers: response.headers, text: body }
}
