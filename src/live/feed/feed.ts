import { randomBytes } from 'node:crypto'
import { setTimeout as delay } from 'node:timers/promises'
import type { HttpContext } from '@adonisjs/core/http'
import { singleton } from '../../config/index.js'
import { toProblem } from '../../http/index.js'
import { bareName } from '../../lucid/index.js'
import { type Change, MAX_VALUES } from '../changes/change.js'
import { keyNameOf } from '../changes/values.js'
import { type EventStream, frame } from '../streams/event_stream.js'
import { Backlog, type FeedBatch, nextBatch, type SubscriberState } from './batch.js'
import { KeySet } from './key_set.js'
import { reauthenticate } from './reauthenticate.js'
import { checkSize, type FeedQuery, VisibleRows } from './visible_rows.js'

interface FeedConnection {
  ctx: HttpContext
  stream: EventStream
  /** Runs work in the request's async context, where an app may keep its tenant. */
  inRequest<Result>(work: () => Result): Result
}

/** A row that an event was sent about, and whether the subscriber knew of it before. */
interface SentEvent {
  key: string
  wasKnown: boolean
}

const RETRY_AFTER = 1000
const MAX_CONCURRENT_BATCHES = 4
const COOLDOWN_PER_FEED = 10
const MAX_COOLDOWN = 2000

/** One subscriber of `_events`. It outlives a connection, so that a reconnection can resume it. */
export class Feed {
  /** Event ids count from this random prefix. A counter shared by feeds would reveal hidden writes. */
  readonly id = randomBytes(16).toString('base64url')

  #query: FeedQuery
  #known: SubscriberState = {
    keys: new KeySet(),
    totals: new Map(),
    fingerprint: '',
    dependencies: new Set(),
    unsent: [],
  }
  #events = new EventLog()
  #scheduler = singleton(BatchScheduler)
  #backlog: Backlog
  #connection?: FeedConnection

  #isDue = false
  #isDelivering = false

  constructor(query: FeedQuery) {
    this.#query = query
    this.#backlog = new Backlog(query.model)
  }

  get size(): number {
    return this.#known.keys.size
  }

  get lastEventId(): string {
    return `${this.id}.${this.#events.count}`
  }

  /** Records which rows the subscriber can see at the start. */
  async begin(visible: VisibleRows): Promise<void> {
    const { fingerprint, dependencies } = visible
    await this.#scheduler.run(async () => {
      const totals = await visible.totals()
      this.#known = { keys: await visible.keys(), totals, fingerprint, dependencies, unsent: [] }
    })
  }

  /** Goes back to just after an event, so that the later ones are computed again. */
  rewind(number: number): void {
    this.#connection?.stream.close()
    const missed = this.#events.after(number)
    if (!missed) return this.reset()

    const { table, Model } = this.#query.model
    for (const sent of missed.toReversed()) this.#known.keys.set(sent.key, sent.wasKnown)
    this.#backlog.add({ table, values: { [keyNameOf(Model)]: missed.map((sent) => sent.key) } })
  }

  attach(connection: FeedConnection): void {
    this.#connection?.stream.close()
    this.#connection = connection
    connection.stream.onClose(() => (this.#connection = undefined))
    if (this.#backlog.needsReset || this.#backlog.tables.size > 0) void this.deliver()
  }

  receive(change: Change): void {
    this.#backlog.add(change)
    const { table } = change
    const isRelevant =
      table === this.#query.model.table || this.#known.dependencies.has(bareName(table))
    if (isRelevant) void this.deliver()
  }

  reset(): void {
    this.#backlog.needsReset = true
    void this.deliver()
  }

  /** Sends batches, one at a time, until nothing is left. Even an empty one reauthenticates. */
  async deliver(): Promise<void> {
    this.#isDue = true
    if (this.#isDelivering) return

    this.#isDelivering = true
    while (this.#connection && (this.#isDue || this.#known.unsent.length > 0)) {
      const connection = this.#connection
      const events = await this.#scheduler.run(() =>
        connection.inRequest(() => this.#nextEvents(connection))
      )
      if (!events) await delay(RETRY_AFTER, undefined, { ref: false })

      for (const event of events ?? []) {
        connection.stream.send(event)
        await connection.stream.drained()
      }
      if (this.#known.unsent.length === 0) await this.#scheduler.coolDown()
    }
    this.#isDelivering = false
  }

  /** Returns `undefined` after a failure that may be temporary, such as a database restart. */
  async #nextEvents({ ctx, stream }: FeedConnection): Promise<Buffer[] | undefined> {
    if (!stream.isOpen) return []
    const backlog = this.#backlog
    this.#backlog = new Backlog(this.#query.model)
    this.#isDue = false

    try {
      checkSize(this.size)
      const visible = await VisibleRows.of(await reauthenticate(ctx), this.#query)
      const batch = await nextBatch(this.#query.model, visible, this.#known, backlog)
      if (stream.isOpen) return this.#accept(visible, batch)
    } catch (error) {
      const { status } = toProblem(error)
      if (status < 500) stream.close()
      // A database outage (503) would log a line a second for each subscriber.
      else if (status !== 503) ctx.logger.error({ err: error }, 'A change feed is held up')
    }

    this.#backlog.merge(backlog)
    this.#isDue = true
    return stream.isOpen ? undefined : []
  }

  #accept({ fingerprint, dependencies }: VisibleRows, batch: FeedBatch): Buffer[] {
    if ('keys' in batch) {
      const unsent = this.#query.snapshot ? [...batch.keys] : []
      this.#known = { ...batch, fingerprint, dependencies, unsent }
      this.#events.addReset()
      return [frame({ op: 'reset', id: null, record: null }, this.lastEventId)]
    }

    const { keys } = this.#known
    this.#known = { keys, totals: batch.totals, fingerprint, dependencies, unsent: batch.unsent }
    return batch.events.map(({ op, key, record }) => {
      this.#events.add({ key, wasKnown: op !== 'created' })
      keys.set(key, op !== 'deleted')
      return frame({ op, id: this.#query.model.primaryKey.toJson(key), record }, this.lastEventId)
    })
  }
}

/** Numbers a subscriber's events and remembers the latest, since those in flight can be lost. */
class EventLog {
  /** The number of the last event. */
  count = 0

  #sent: SentEvent[] = []

  add(sent: SentEvent): void {
    this.count++
    this.#sent.push(sent)
    if (this.#sent.length > MAX_VALUES) this.#sent.shift()
  }

  addReset(): void {
    this.count++
    this.#sent = []
  }

  /** The events that followed one, or `undefined` if some were discarded or one was a reset. */
  after(number: number): SentEvent[] | undefined {
    const missed = this.count - number
    if (!(missed >= 0 && missed <= this.#sent.length)) return undefined
    return this.#sent.slice(this.#sent.length - missed)
  }
}

/** One write can wake every feed. Limiting them leaves most of the database's pool to requests. */
class BatchScheduler {
  #waiting: (() => void)[] = []
  #running = 0
  #coolingDown = 0

  async run<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#running < MAX_CONCURRENT_BATCHES) this.#running++
    else await new Promise<void>((resolve) => this.#waiting.push(resolve))

    try {
      return await work()
    } finally {
      const next = this.#waiting.shift()
      // SQLite queries never yield to the event loop, so requests are let in here.
      if (next) setImmediate(next)
      else this.#running--
    }
  }

  /** The pause after a batch grows with the number of busy feeds, so that their batches grow too. */
  async coolDown(): Promise<void> {
    const busy = ++this.#coolingDown + this.#running + this.#waiting.length
    await delay(Math.min(busy * COOLDOWN_PER_FEED, MAX_COOLDOWN), undefined, { ref: false })
    this.#coolingDown--
  }
}
