import { setTimeout as delay } from 'node:timers/promises'
import type { Bus } from './bus.js'
import type { Message } from './messages.js'
import { type Packet, Peers } from './peers.js'
import type { Transport } from './transport.js'

export interface LinkOptions {
  transport: () => Transport
  channel: string
  /** Whether this process serves pages. One that does not only sends. */
  listens: boolean
  heartbeat: number
  onError: (error: unknown) => void
}

const MOST_WAITING = 1000
const PAUSE_BETWEEN_PACKETS = 10
const PATIENCE = 1000

const briefly = (work: Promise<unknown> | undefined) =>
  Promise.race([work, delay(PATIENCE, undefined, { ref: false })])

/**
 * Joins a bus to those of other processes. Nothing is sent twice: whatever may have been lost, in
 * an outage or with a process that died, is reported as a gap.
 */
export class Link {
  readonly peers = new Peers()

  #bus: Bus
  #options: LinkOptions
  #transport?: Transport
  #opened?: Promise<void>
  #heartbeat?: NodeJS.Timeout

  #waiting: Message[] = []
  #number = 0
  #isDue = false
  #sending?: Promise<void>
  #isClosed = false

  #isSubscribed = false
  #isDeaf = false
  #isProbing = false

  constructor(bus: Bus, options: LinkOptions) {
    this.#bus = bus
    this.#options = options
  }

  open(): Promise<void> {
    return (this.#opened ??= this.#open())
  }

  async #open(): Promise<void> {
    if (this.#isClosed) return
    this.#transport = this.#options.transport()
    this.#transport.setId(this.#bus.id)
    this.#transport.onReconnect(() => (this.#isDeaf = true))
    this.#heartbeat = setInterval(() => this.#beat(), this.#options.heartbeat).unref()

    if (this.#options.listens) await briefly(this.#listen())
    this.#isDeaf ||= !this.#isSubscribed
    this.send()
    await briefly(this.#sending)
  }

  /** Without a message, it sends a heartbeat. */
  send(message?: Message): void {
    if (this.#isClosed) return
    if (!this.#transport) void this.open()

    if (this.#waiting.length >= MOST_WAITING) {
      this.#waiting = []
      this.#number++
    }
    if (message) this.#waiting.push(message)
    this.#isDue = true
    this.#sending ??= this.#sendWhileDue()
  }

  async close(): Promise<void> {
    this.#isClosed = true
    clearInterval(this.#heartbeat)
    if (!this.#transport) return

    this.#isDue = true
    await briefly((this.#sending ??= this.#sendWhileDue()))
    await briefly(this.#transport.disconnect().catch(this.#options.onError))
  }

  async #sendWhileDue(): Promise<void> {
    while (this.#isDue) {
      this.#isDue = false
      const packet = this.#nextPacket()
      await this.#transport!.publish(this.#options.channel, packet).catch(this.#options.onError)
      await delay(PAUSE_BETWEEN_PACKETS)
    }
    this.#sending = undefined
  }

  #nextPacket(): Packet {
    return {
      from: this.#bus.id,
      number: ++this.#number,
      position: this.#options.listens ? this.#bus.position : undefined,
      messages: this.#waiting.splice(0),
      logouts: this.#bus.logouts.recent(),
      isLast: this.#isClosed || undefined,
    }
  }

  #receive(packet: Packet): void {
    const isStranger = !this.peers.has(packet.from)
    const { missedSome } = this.peers.heard(packet)

    packet.logouts.forEach((login) => this.#bus.hearLogout(login))
    packet.messages.forEach((message) => this.#bus.hear(message))
    if (missedSome) this.#bus.hearGap()
    // The others put this process's position in their stamps, and an old one costs a refresh.
    if (isStranger || missedSome || packet.messages.length > 0) this.send()
  }

  #beat(): void {
    if (this.peers.beat().lostSome) this.#bus.hearGap()
    if (this.#options.listens && this.#isDeaf && !this.#isProbing) void this.#listen()
    this.send()
  }

  /** A transport tells when it loses its connection, but only an answer shows that it is back. */
  async #listen(): Promise<void> {
    const { channel, onError } = this.#options
    this.#isProbing = true
    try {
      if (this.#isSubscribed) await this.#transport!.unsubscribe(`${channel}:probe`)
      else await this.#transport!.subscribe(channel, (packet) => this.#receive(packet))

      if (this.#isDeaf) this.#bus.hearGap()
      this.#isSubscribed = true
      this.#isDeaf = false
    } catch (error) {
      onError(error)
    }
    this.#isProbing = false
  }
}
