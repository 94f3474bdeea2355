import { setTimeout } from 'node:timers/promises'
import { promisify } from 'node:util'
import { Decimal } from './decimal.js'
import type { DriverError } from './faults.js'
import type { KnexClientClass, KnexQuery, Runner } from './knex_client.js'
import type { DriverConnection } from './session.js'
import { foldCase } from './sql/sqlite.js'
import { currentTimeouts } from './timeouts.js'

/** The members of a `better-sqlite3` connection that are used here. */
interface SqliteConnection extends DriverConnection {
  readonly: boolean
  memory: boolean
  pragma(source: string): unknown
  prepare(source: string): unknown
  function(name: string, options: object, body: (...values: never[]) => unknown): unknown
  aggregate(name: string, options: object): unknown
  close(): unknown
}

const DEFAULT_LOCK_TIMEOUT_MS = 30_000
const MAX_RETRY_DELAY_MS = 25
const MAX_CACHED_STATEMENTS = 200
const MAX_CACHED_STATEMENT_LENGTH = 4_000

const isRead = ({ _method: method, sql }: KnexQuery) =>
  typeof sql === 'string' ? /^\s*select\b/i.test(sql) : /^(select|first|pluck)$/.test(method ?? '')

/**
 * A Knex client for one SQLite database. Knex keeps a single connection, so writes queue. Reads would
 * queue too, behind a long import or a wait for another program's lock. So while a write is under way
 * they use a second connection, on which WAL shows them the last commit. The driver is synchronous,
 * so they can all share it.
 */
export function sqliteClient(Base: KnexClientClass): KnexClientClass {
  let writes = 0
  let isFile = false
  let reader: Promise<SqliteConnection> | undefined

  function countWrite<Write extends PromiseLike<unknown>>(write: Write): Write {
    writes++
    const done = () => void writes--
    write.then(done, done)
    return write
  }

  return class SqliteClient extends Base {
    async acquireRawConnection(): Promise<SqliteConnection> {
      const connection = (await super.acquireRawConnection()) as SqliteConnection
      isFile = !connection.memory
      // The driver would wait for a lock on the event loop. `whenUnlocked` waits in its place.
      connection.pragma('busy_timeout = 0')
      connection.pragma('foreign_keys = on')
      if (!connection.readonly) await whenUnlocked(() => connection.pragma('journal_mode = wal'))
      addFunctions(connection)
      return connection
    }

    _query(
      connection: DriverConnection,
      statement: { sql: string; options?: { safeIntegers?: unknown } }
    ): Promise<unknown> {
      // Without the lock, a transaction that reads and then writes fails if another process wrote
      // in between. With it, it waits for its turn.
      if (statement.sql === 'BEGIN;') statement.sql = 'BEGIN IMMEDIATE'
      const cached = cachingFor(connection, statement.options?.safeIntegers)
      return whenUnlocked(() => super._query(cached, statement))
    }

    transaction(...args: unknown[]): PromiseLike<unknown> {
      return this.transacting ? super.transaction(...args) : countWrite(super.transaction(...args))
    }

    runner(query: KnexQuery): Runner {
      const runner = super.runner(query)
      if (this.transacting) return runner

      const run = runner.run.bind(runner)
      if (!isRead(query)) runner.run = () => countWrite(run())
      else if (writes > 0 && isFile) {
        runner.run = async () => {
          runner.connection = await (reader ??= this.openReader())
          return run()
        }
      }
      return runner
    }

    async openReader(): Promise<SqliteConnection> {
      const connection = await this.acquireRawConnection()
      const afterCreate = this.config.pool?.afterCreate
      if (afterCreate) await promisify(afterCreate)(connection)
      return connection
    }

    async destroy(callback?: unknown): Promise<void> {
      await Promise.allSettled([reader?.then((connection) => connection.close())])
      return super.destroy(callback)
    }
  }
}

/** Tries again while another program holds the lock. A statement that finds it held has done nothing. */
async function whenUnlocked<Result>(attempt: () => Result): Promise<Awaited<Result>> {
  let deadline: number | undefined
  for (let delay = 1; ; delay = Math.min(delay * 2, MAX_RETRY_DELAY_MS)) {
    try {
      return await attempt()
    } catch (error) {
      if (!/^SQLITE_BUSY(_RECOVERY)?$/.test((error as DriverError).code ?? '')) throw error
      deadline ??= Date.now() + (currentTimeouts().lockTimeout ?? DEFAULT_LOCK_TIMEOUT_MS)
      if (Date.now() >= deadline) throw error
      await setTimeout(delay)
    }
  }
}

function addFunctions(connection: SqliteConnection): void {
  connection.function('anemone_fold', { deterministic: true }, (text: unknown) =>
    text === null ? null : foldCase(String(text))
  )
  connection.aggregate('anemone_sum', {
    safeIntegers: true,
    start: null,
    step: (total: Decimal | null, one: unknown, other: unknown) => add(add(total, one), other),
    result: (total: Decimal | null) => total?.toString() ?? null,
  })
  connection.function(
    'anemone_add',
    { deterministic: true },
    (one: unknown, other: unknown) => add(add(null, one), other)?.toString() ?? null
  )
  connection.function(
    'anemone_divide',
    { deterministic: true },
    (sum: unknown, count: number, places: number) =>
      Decimal.parse(sum)?.dividedBy(count, places).toString() ?? null
  )
}

function add(total: Decimal | null, value: unknown): Decimal | null {
  const addend = Decimal.parse(value)
  return addend && total ? total.plus(addend) : (addend ?? total)
}

const REPEATABLE = /^(select|insert|update|delete)\b/i

/** Knex sets `safeIntegers` on a statement only if a query names it, so each value has a cache of its own. */
const caching = new WeakMap<DriverConnection, Map<unknown, DriverConnection>>()

function cachingFor(connection: DriverConnection, safeIntegers: unknown): DriverConnection {
  const known = caching.get(connection) ?? new Map<unknown, DriverConnection>()
  caching.set(connection, known)
  if (!known.has(safeIntegers))
    known.set(safeIntegers, withCachedStatements(connection as SqliteConnection))
  return known.get(safeIntegers)!
}

/** Knex prepares a statement each time that it runs. Other code may keep state in one, so it gets its own. */
function withCachedStatements(connection: SqliteConnection): DriverConnection {
  const cache = new Map<string, unknown>()

  function prepare(source: string): unknown {
    if (source.length > MAX_CACHED_STATEMENT_LENGTH || !REPEATABLE.test(source))
      return connection.prepare(source)
    if (!cache.has(source)) {
      if (cache.size === MAX_CACHED_STATEMENTS) cache.clear()
      cache.set(source, connection.prepare(source))
    }
    return cache.get(source)
  }
  return Object.create(connection, { prepare: { value: prepare } })
}
