import type { ClientRequest } from 'node:http'
import { setTimeout as delay } from 'node:timers/promises'
import type { TicketRow } from '../servers/database.js'
import type { Client, Headers } from '../support/client.js'

/** A client that holds one stream, and opens another whenever that ends. */
export abstract class Subscriber {
  abstract readonly kind: 'feeds' | 'boards' | 'ticket pages'
  isConnected = false

  #request?: ClientRequest
  #isClosed = false

  constructor(
    protected client: Client,
    readonly path: string
  ) {}

  /** What the subscriber shows, and what it should show of these rows, in comparable form. */
  abstract get view(): string[]
  abstract viewOf(rows: TicketRow[]): string[]

  protected abstract connect(): Promise<void>

  async stayConnected(): Promise<void> {
    while (!this.#isClosed) {
      await this.connect()
      this.isConnected = false
      await delay(500 + Math.random() * 1000)
    }
  }

  close(): void {
    this.#isClosed = true
    this.disconnect()
  }

  protected disconnect(): void {
    this.isConnected = false
    this.#request?.destroy()
  }

  protected get isClosed(): boolean {
    return this.#isClosed
  }

  protected async listen(
    path: string,
    headers: Headers,
    onEvent: (data: string, id?: string) => void
  ): Promise<void> {
    this.#request = this.client.open('GET', path, { accept: 'text/event-stream', ...headers })
    this.#request.on('response', ({ statusCode }) => (this.isConnected = statusCode === 200))

    const status = await this.client.listen(this.#request, onEvent)
    if (![0, 200, 502, 503].includes(status)) {
      this.client.observations.wrongReplies.push(`The stream for ${this.path}: ${status}`)
    }
  }
}
