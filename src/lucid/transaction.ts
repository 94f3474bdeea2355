import { AsyncLocalStorage } from 'node:async_hooks'
import app from '@adonisjs/core/services/app'
import type { QueryClientContract, TransactionClientContract } from '@adonisjs/lucid/types/database'
import { E_TRANSACTION_ABORTED } from './errors.js'
import { faultOf } from './faults.js'
import { afterLostSession } from './lost_sessions.js'
import { within } from './timeouts.js'

/**
 * How a transaction ended. A savepoint that is `released` hands its writes to its parent. A commit
 * is `unknown` if the connection was lost before the answer came.
 */
export type Outcome = 'committed' | 'released' | 'rolledBack' | 'unknown'

/** Has Lucid open a transaction on a client, or a savepoint if the client is a transaction. */
export type Open = (client: QueryClientContract) => Promise<TransactionClientContract>

/** A `manual` transaction has no callback, so only the app knows when it will end. */
export type Mode = 'manual' | 'managed' | 'shared'

const MAX_SAVEPOINT_WAIT_MS = 30_000

/** The transactions that the running code has joined, from the outermost in. */
export const joined = new AsyncLocalStorage<Transaction[]>()

const byKnexClient = new WeakMap<object, Transaction>()

/**
 * A transaction or savepoint that Lucid opened, with what Lucid does not track: its parent, and how
 * it really ended.
 *
 * One that is *shared* is joined by all the code that runs inside its callback, awaited or not. That
 * code has one connection, on which savepoints can only nest. So the parent's statements wait while
 * a shared savepoint is open, and a shared transaction waits for its savepoints before it ends.
 */
export class Transaction {
  client!: TransactionClientContract
  outcome?: Outcome
  /** Lucid's global transaction for tests never commits, so its savepoints count as outermost. */
  isGlobal = false
  /** The savepoint that is open in it. */
  savepoint?: Transaction
  /** Why it can no longer be committed. */
  failure?: Error
  /** The server's id of the session that was sent its commit. */
  sessionId?: number

  #statements = new Set<Promise<unknown>>()
  #isEnding = false
  #ended = Promise.withResolvers<void>()
  #listeners: ((outcome: Outcome) => void)[] = []
  #dueHandlers: (() => unknown)[] = []

  private constructor(
    /** The client, outside any transaction, on which the outermost one was opened. */
    readonly pool: QueryClientContract,
    readonly parent: Transaction | undefined,
    readonly mode: Mode
  ) {}

  get isShared(): boolean {
    return this.mode === 'shared'
  }

  static ofKnex(knexClient: object): Transaction | undefined {
    return byKnexClient.get(knexClient)
  }

  static of(client: QueryClientContract | undefined): Transaction | undefined {
    return client?.isTransaction ? byKnexClient.get(client.getWriteClient().client) : undefined
  }

  static begin(client: QueryClientContract, open: Open, mode: Mode): Promise<Transaction> {
    const outer = Transaction.of(client)
    if (!outer) return new Transaction(client, undefined, mode).#open(open)
    return outer.#whenFree('savepoint', (parent) =>
      new Transaction(outer.pool, parent, mode).#open(open)
    )
  }

  /**
   * The transaction that work on this one's client belongs to: a savepoint in it that the running
   * code has joined, or else itself, or whichever took over its writes. After the commit, none.
   */
  get current(): Transaction | undefined {
    const inner = joined.getStore()?.findLast((one) => !one.outcome && one.#isWithin(this))
    if (inner) return inner
    const isKept = this.outcome === 'released' || this.outcome === 'committed'
    return isKept ? this.parent?.current : this
  }

  /** Runs a statement in its turn. Work that outlives a shared transaction goes on outside it. */
  statement<Result>(run: (client: QueryClientContract) => Promise<Result>): Promise<Result> {
    return this.#whenFree('statement', async (owner) => {
      if (!owner) return run(this.pool)
      const running = run(owner.client)
      owner.#statements.add(running)
      return running.finally(() => owner.#statements.delete(running))
    })
  }

  /** Calls a listener at the moment that this transaction or savepoint ends. */
  onEnd(listener: (outcome: Outcome) => void): void {
    if (this.outcome) listener(this.outcome)
    else this.#listeners.push(listener)
  }

  /** After an `unknown` outcome, calls a listener when the commit has been stored or never will be. */
  onceDecided(listener: () => void): void {
    void afterLostSession(this.pool.connectionName, this.sessionId, listener)
  }

  /** Runs a handler once the writes are stored for good, or once they are undone. */
  after(event: 'commit' | 'rollback', handler: () => unknown): void {
    const isLate = this.outcome !== undefined
    this.onEnd((outcome) => {
      if (outcome === 'released') return this.parent!.after(event, handler)
      if (outcome !== (event === 'commit' ? 'committed' : 'rolledBack')) return
      if (isLate) void runHandler(handler)
      else this.#dueHandlers.push(handler)
    })
  }

  /** Waits for the savepoints that were opened in it and not awaited. */
  async settle(): Promise<void> {
    const giveUp = () =>
      new E_TRANSACTION_ABORTED(
        `a transaction that was started in it was still open after ${MAX_SAVEPOINT_WAIT_MS / 1000} seconds. Start long work from trx.after('commit', …)`
      )
    for (let open; !this.failure && (open = this.#savepointToAwait);) {
      await within(MAX_SAVEPOINT_WAIT_MS, open.#ended.promise, giveUp).catch((error) => {
        this.failure = error
      })
    }
  }

  /** Resolves only if the writes were kept. Otherwise they are undone, and it throws. */
  async commit(): Promise<void> {
    if (!this.#isEnding && !this.outcome) {
      do {
        await this.settle()
        await Promise.allSettled(this.#statements)
      } while (!this.failure && (this.#statements.size || this.#savepointToAwait))

      await this.#end(this.failure ? 'rollback' : 'commit')
    }
    await this.#ended.promise
    if (this.failure) throw this.failure
  }

  rollback(): Promise<void> {
    return this.#end('rollback')
  }

  async #open(open: Open): Promise<this> {
    const { parent } = this
    try {
      if (parent) {
        parent.savepoint = this
        await Promise.allSettled(parent.#statements)
      }
      this.client = await open(parent?.client ?? this.pool)
      // Knex hands out a transaction whose first statement failed, and reports the error only here.
      // It reports nothing if the parent has ended meanwhile.
      if (this.client.isCompleted)
        await Promise.race([this.client.knexClient.executionPromise, this.#ended.promise])
    } catch (error) {
      await this.#finish('rolledBack')
      throw error
    }
    byKnexClient.set(this.client.knexClient.client, this)
    return this
  }

  async #end(command: 'commit' | 'rollback'): Promise<void> {
    if (this.#isEnding || this.outcome) return this.#ended.promise
    this.#isEnding = true

    const { knexClient } = this.client
    const isOutermost = !this.parent || this.parent.isGlobal
    let outcome: Outcome = 'rolledBack'
    try {
      // Knex's `commit` resolves even if the statement failed.
      await Promise.all([knexClient[command](), knexClient.executionPromise])
      if (command === 'commit') outcome = isOutermost ? 'committed' : 'released'
    } catch (error) {
      if (command === 'commit') {
        this.failure = error as Error
        const wasSent = !this.parent && !(error instanceof E_TRANSACTION_ABORTED)
        if (wasSent && faultOf(error) === 'unavailable') outcome = 'unknown'
      }
    }
    await this.#finish(outcome)
  }

  async #finish(outcome: Outcome): Promise<void> {
    if (this.outcome) return
    const { savepoint, parent } = this
    // A savepoint that is still open shares the fate of its parent.
    if (savepoint && outcome === 'rolledBack') {
      savepoint.failure = new E_TRANSACTION_ABORTED('the transaction around it was rolled back')
    }
    const inner = savepoint && savepoint.#finish(outcome === 'rolledBack' ? outcome : 'released')

    this.outcome = outcome
    if (parent?.savepoint === this) parent.savepoint = undefined
    for (const listener of this.#listeners.splice(0)) listener(outcome)
    this.#ended.resolve()

    // Lucid's rows listen to these events, to leave the transaction.
    const isKept = outcome === 'committed' || outcome === 'released'
    this.client?.emit(isKept ? 'commit' : 'rollback', this.client)
    this.client?.removeAllListeners()

    await inner
    for (const handler of this.#dueHandlers.splice(0)) await runHandler(handler)
  }

  /** Calls `start` as soon as the connection is free for this transaction, with no await between. */
  async #whenFree<Result>(
    purpose: 'statement' | 'savepoint',
    start: (owner: Transaction | undefined) => Promise<Result>
  ): Promise<Result> {
    for (;;) {
      const owner = this.current
      // Knex refuses work on a transaction that the app itself has ended.
      if (!this.isShared && (this.#isEnding || this.outcome)) return start(this)
      if (!owner) return start(undefined)
      if (owner.failure) throw owner.failure
      if (owner.outcome) throw new E_TRANSACTION_ABORTED('it was rolled back')

      const other = owner.#isEnding ? owner : owner.#savepointInTheWay(purpose === 'savepoint')
      if (!other || (owner.isGlobal && purpose === 'statement')) return start(owner)
      await other.#ended.promise
    }
  }

  /** The open savepoint, or with `anyKind` false the first shared one at any depth. */
  #savepointInTheWay(anyKind: boolean): Transaction | undefined {
    const { savepoint } = this
    if (!savepoint || anyKind || savepoint.isShared) return savepoint
    return savepoint.#savepointInTheWay(false)
  }

  /** A commit would store half of a savepoint whose callback is still running. */
  get #savepointToAwait(): Transaction | undefined {
    const { savepoint } = this
    if (!savepoint || this.isShared || savepoint.mode !== 'manual') return savepoint
    return savepoint.#savepointToAwait
  }

  #isWithin(other: Transaction): boolean {
    return this === other || (this.parent !== undefined && this.parent.#isWithin(other))
  }
}

/** The transaction has ended, so a handler's error can only be logged. The other handlers still run. */
async function runHandler(handler: () => unknown): Promise<void> {
  try {
    await handler()
  } catch (error) {
    const logger = await app.container.make('logger')
    logger.error({ err: error }, 'A handler that runs after a transaction failed')
  }
}
