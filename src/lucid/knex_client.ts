import type { EventEmitter } from 'node:events'
import { markAsDatabaseError, timeoutError } from './faults.js'
import {
  type DriverConnection,
  type Send,
  Session,
  SESSION_RULES,
  type Statement,
} from './session.js'
import type { Compiled, Line, StatementObserver } from './statements/observer.js'
import { currentTimeouts, within } from './timeouts.js'
import { Transaction } from './transaction.js'

/** A Knex query builder, schema builder or raw query. */
export interface KnexQuery {
  _method?: string
  sql?: string
}

export interface Runner {
  connection?: DriverConnection
  run(): Promise<unknown>
}

/** The members of Knex's `Client` that are used here. */
export interface KnexClient extends EventEmitter {
  driverName: string
  transacting?: boolean
  config: { pool?: { afterCreate?: (connection: unknown, done: (error?: Error) => void) => void } }
  acquireRawConnection(): Promise<DriverConnection>
  acquireConnection(): Promise<DriverConnection>
  releaseConnection(connection: DriverConnection): Promise<void>
  positionBindings(sql: string): string
  runner(query: KnexQuery): Runner
  query(connection: DriverConnection, statement: Statement): ReturnType<Send>
  _query(connection: DriverConnection, statement: Compiled): Promise<unknown>
  stream(connection: DriverConnection, statement: Compiled, ...args: unknown[]): unknown
  transaction(...args: unknown[]): PromiseLike<unknown>
  destroy(callback?: unknown): Promise<void>
}

const sessionIdOf = ({ processID, threadId }: DriverConnection) => processID ?? threadId

export type KnexClientClass = new () => KnexClient

/**
 * A Knex client whose statements take their turn in their `Transaction`, run in a `Session`, and are
 * reported by the observer. Knex makes the client of each transaction from the same class.
 */
export function guardedClient(
  Base: KnexClientClass,
  observer?: StatementObserver
): KnexClientClass {
  const rules = SESSION_RULES[Base.prototype.driverName] ?? {}
  const sessions = new WeakMap<DriverConnection, Session>()
  /** The reports that wait for the end of a transaction that the app opened with Knex itself. */
  const held = new WeakMap<DriverConnection, (() => void)[]>()

  function sessionOf(connection: DriverConnection): Session {
    let session = sessions.get(connection)
    if (!session) sessions.set(connection, (session = new Session(connection, rules)))
    return session
  }

  function lineOf(client: KnexClient, connection: DriverConnection): Line {
    const transaction = Transaction.ofKnex(client)
    return {
      transaction,
      sessionId: sessionIdOf(connection),
      // `_query` emits no event, so the app's query log holds only its own statements.
      async ask(statement) {
        try {
          const text = client.positionBindings(statement.sql)
          return Object(await client._query(connection, { ...statement, sql: text })).response
        } catch (error) {
          markAsDatabaseError(error)
          throw error
        }
      },
      whenStored(report) {
        if (!client.transacting || transaction) report()
        else if (held.has(connection)) held.get(connection)!.push(report)
        else held.set(connection, [report])
      },
    }
  }

  function release(connection: DriverConnection, command: string): void {
    if (command === 'COMMIT;') held.get(connection)?.forEach((report) => report())
    if (command === 'COMMIT;' || /^ROLLBACK;?$/.test(command)) held.delete(connection)
  }

  return class GuardedClient extends Base {
    runner(query: KnexQuery): Runner {
      const runner = super.runner(query)
      const transaction = Transaction.ofKnex(this)
      if (!transaction) return runner

      runner.run = () =>
        transaction.statement((client) =>
          super.runner.call(client.getWriteClient().client, query).run()
        )
      return runner
    }

    query(connection: DriverConnection, statement: Statement): ReturnType<Send> {
      const session = sessionOf(connection)
      const committing = statement === 'COMMIT;' && Transaction.ofKnex(this)
      if (committing) committing.sessionId = sessionIdOf(connection)

      const send: Send = (next) => {
        const run = () => super.query(connection, next)
        if (observer && next === 'COMMIT;') observer.writesSent++
        if (typeof next === 'string') return run().finally(() => release(connection, next))
        return observer ? observer.observe(next, lineOf(this, connection), run) : run()
      }
      return this.transacting
        ? session.runInTransaction(statement, send)
        : session.run(statement, send)
    }

    stream(connection: DriverConnection, statement: Compiled, ...args: unknown[]): unknown {
      observer?.reportRead(statement)
      return super.stream(connection, statement, ...args)
    }

    async acquireConnection(): Promise<DriverConnection> {
      const timeouts = currentTimeouts()
      // SQLite's one connection is held by whoever writes, so the wait for it is a wait for the lock.
      const setting = rules.setTimeouts ? 'statementTimeout' : 'lockTimeout'
      const acquiring = super.acquireConnection()
      const releaseLater = () =>
        acquiring.then((late) => this.releaseConnection(late)).catch(() => {})

      try {
        const connection = await within(timeouts[setting], acquiring, () =>
          timeoutError(
            `No connection was free within ${timeouts[setting]} ms (database.${setting})`
          )
        )
        await sessionOf(connection).reset(timeouts, (next) => super.query(connection, next))
        return connection
      } catch (error) {
        void releaseLater()
        markAsDatabaseError(error)
        throw error
      }
    }
  }
}
