import { E_TRANSACTION_ABORTED } from './errors.js'
import { type DriverError, timeoutError } from './faults.js'
import { type Timeouts, within } from './timeouts.js'

/** The members of a `pg`, `mysql2` or `better-sqlite3` connection that are used here. */
export interface DriverConnection {
  inTransaction?: boolean
  /** The server's id of the session, in `pg` and in `mysql2`. */
  processID?: number
  threadId?: number
  stream?: { destroy(): void }
  connection?: { stream: { destroy(): void } }
  /** Knex closes a connection that has this, and does not use it again. */
  __knex__disposed?: Error
}

export type Statement = string | { sql: string }
export type Send = (statement: Statement) => Promise<{ response?: unknown } | undefined>

/** What differs between the databases in how a transaction fails and how time is limited. */
export interface SessionRules {
  /** Whether the database answered this error by rolling back the whole transaction. */
  endedTransaction?(error: DriverError, connection: DriverConnection, send: Send): Promise<boolean>
  /** Has the server enforce the timeouts. One that is undefined goes back to the server's default. */
  setTimeouts?(timeouts: Timeouts): string
}

const MYSQL_LOCK_ERRORS = [1020, 1205, 1206, 1213]
const MYSQL_IN_TRANSACTION = 1

export const SESSION_RULES: Record<string, SessionRules | undefined> = {
  'better-sqlite3': { endedTransaction: async (_error, connection) => !connection.inTransaction },

  'pg': {
    setTimeouts: ({ statementTimeout = 'default', lockTimeout = 'default' }) =>
      `set statement_timeout = ${statementTimeout}; set lock_timeout = ${lockTimeout}`,
  },

  'mysql2': {
    // Which of these errors end a transaction depends on the server's settings, so it is asked.
    async endedTransaction({ errno = 0 }, _connection, send) {
      if (!MYSQL_LOCK_ERRORS.includes(errno)) return false
      const [{ serverStatus }] = (await send('do 0'))!.response as [{ serverStatus: number }]
      return (serverStatus & MYSQL_IN_TRANSACTION) === 0
    },
    setTimeouts({ statementTimeout: statement, lockTimeout }) {
      const lock = lockTimeout ? Math.ceil(lockTimeout / 1000) : 'default'
      // Only MariaDB runs the first comment, and only MySQL the second.
      return `set session innodb_lock_wait_timeout = ${lock}, lock_wait_timeout = ${lock}
        /*M! , max_statement_time = ${statement ? statement / 1000 : 'default'} */
        /*!50708 , max_execution_time = ${statement ?? 'default'} */`
    },
  },
}

/** How long past `statementTimeout` a server may take to report the timeout itself. */
const GRACE_MS = 1000

const POSTGRES_ABORTED = '25P02'

const CAUGHT_ERROR =
  'a query in it failed, after which PostgreSQL accepts no others. To catch the error of a query, run that query in db.transaction(), which makes a savepoint'

/**
 * One connection to a database. It makes a transaction fail in the same way on all of them: a commit
 * that stored nothing throws, and so does every statement after the database has ended the transaction.
 */
export class Session {
  #connection: DriverConnection
  #rules: SessionRules
  #timeouts: Timeouts = {}
  #lastStatement: Promise<unknown> = Promise.resolve()
  #lastError?: unknown
  #hasEnded = false

  constructor(connection: DriverConnection, rules: SessionRules) {
    this.#connection = connection
    this.#rules = rules
  }

  /** Prepares the connection for whoever has just taken it from the pool. */
  async reset(timeouts: Timeouts, send: Send): Promise<void> {
    this.#hasEnded = false
    this.#lastError = undefined

    const { statementTimeout, lockTimeout } = this.#timeouts
    if (timeouts.statementTimeout === statementTimeout && timeouts.lockTimeout === lockTimeout)
      return
    if (!this.#rules.setTimeouts) return
    this.#timeouts = { ...timeouts }
    await this.run(this.#rules.setTimeouts(timeouts), send).catch((error) => {
      this.#connection.__knex__disposed = error
      throw error
    })
  }

  /** Runs a statement, and closes the connection if the server has stopped answering. */
  run(statement: Statement, send: Send): ReturnType<Send> {
    const { statementTimeout } = this.#timeouts
    return within(statementTimeout && statementTimeout + GRACE_MS, send(statement), () => {
      const error = timeoutError(
        `The database did not answer within ${statementTimeout} ms (database.statementTimeout)`
      )
      const connection = this.#connection
      connection.__knex__disposed = this.#lastError = error
      this.#hasEnded = true
      ;(connection.connection ?? connection).stream?.destroy()
      return error
    })
  }

  /**
   * Runs a transaction's statements one at a time. A statement that was already queued in the driver
   * when the transaction ended would be committed by itself.
   */
  runInTransaction(statement: Statement, send: Send): ReturnType<Send> {
    const run = () => this.#guard(statement, (next) => this.run(next, send))
    return (this.#lastStatement = this.#lastStatement.then(run, run))
  }

  async #guard(statement: Statement, send: Send): ReturnType<Send> {
    // Knex sends its own transaction statements as strings, and all others as objects.
    const command = typeof statement === 'string' ? statement : ''
    if (this.#hasEnded) {
      if (command.startsWith('ROLLBACK')) return undefined
      throw new E_TRANSACTION_ABORTED(
        'the database rolled it back after an earlier error. Start a new transaction',
        this.#lastError
      )
    }

    const result = await send(statement).catch((error) => this.#fail(error, command, send))
    // PostgreSQL answers the commit of an aborted transaction with a rollback, and no error.
    if (command === 'COMMIT;' && Object(result?.response).command === 'ROLLBACK') {
      throw new E_TRANSACTION_ABORTED(CAUGHT_ERROR, this.#lastError)
    }
    return result
  }

  async #fail(error: DriverError, command: string, send: Send): Promise<never> {
    if (error.code === POSTGRES_ABORTED) {
      // Knex would leave the savepoint as it is, and with it the outer transaction aborted.
      if (command.startsWith('RELEASE')) await send(command.replace('RELEASE', 'ROLLBACK TO'))
      throw new E_TRANSACTION_ABORTED(CAUGHT_ERROR, this.#lastError)
    }

    this.#lastError = error
    // SQLite keeps a transaction open when a deferred foreign key refuses its commit.
    if (command === 'COMMIT;' && this.#connection.inTransaction) await send('ROLLBACK')
    if (await this.#rules.endedTransaction?.(error, this.#connection, send)) this.#hasEnded = true
    throw error
  }
}
