import type { ConnectionConfig } from '@adonisjs/lucid/types/database'
import { Decimal } from '../kinds/decimal_math.js'

/** The parts of `better-sqlite3` that are used here. */
interface Connection {
  readonly: boolean
  pragma(source: string): unknown
  prepare(source: string): unknown
  function(name: string, options: object, body: (value: unknown) => unknown): unknown
  aggregate(name: string, options: object): unknown
}

type Done = (error: Error | null, connection: Connection) => void

/** How long a write waits for one in another process. */
const BUSY_TIMEOUT_MS = 30_000

/** Lower case, in which a Greek sigma is the same at the end of a word as inside it. */
export function foldCase(text: string): string {
  return text.toLowerCase().replaceAll('ς', 'σ')
}

/** Has each connection that is opened with this config set up, before the app's own `afterCreate`. */
export function prepareSqlite(config: ConnectionConfig): void {
  if (config.client !== 'better-sqlite3') return

  const afterCreate = config.pool?.afterCreate
  config.pool = {
    ...config.pool,
    afterCreate(connection: Connection, done: Done) {
      setPragmas(connection)
      addFunctions(connection)
      beginWithLock(connection)
      return afterCreate ? afterCreate(connection, done) : done(null, connection)
    },
  }
}

function setPragmas(connection: Connection): void {
  connection.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`)
  connection.pragma('foreign_keys = on')
  if (!connection.readonly) connection.pragma('journal_mode = wal')
}

function addFunctions(connection: Connection): void {
  connection.function('anemone_fold', { deterministic: true }, (text) =>
    text === null ? null : foldCase(String(text))
  )
  connection.aggregate('anemone_sum', {
    safeIntegers: true,
    start: null,
    step(total: Decimal | null, value: unknown) {
      const addend = Decimal.parse(value)
      return addend && total ? total.plus(addend) : (addend ?? total)
    },
    result: (total: Decimal | null) => total?.toString() ?? null,
  })
}

/**
 * Knex begins a transaction without a lock. One that then reads and writes fails at once if another
 * process wrote in between, where one that begins with the lock waits for its turn.
 */
function beginWithLock(connection: Connection): void {
  const prepare = connection.prepare.bind(connection)
  connection.prepare = (source) => prepare(source === 'BEGIN;' ? 'BEGIN IMMEDIATE;' : source)
}
