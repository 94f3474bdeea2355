import { settings } from '../config/index.js'
import { E_TRANSACTION_ABORTED } from './errors.js'

export interface DriverError extends Error {
  code?: string
  errno?: number
  sqlState?: string
  sqlMessage?: string
  detail?: string
  column?: string
  where?: string
  hint?: string
}

type Fault =
  | 'unique'
  | 'foreignKey'
  | 'notNull'
  | 'check'
  | 'badValue'
  | 'deadlock'
  | 'unavailable'
  | 'denied'
  | 'unpopulated'
  | 'noFunction'

/** Matched against SQLite's codes, PostgreSQL's SQLSTATE and MySQL's error number. */
const FAULTS: [Fault, RegExp][] = [
  ['unique', /^(SQLITE_CONSTRAINT_(UNIQUE|PRIMARYKEY)|23505|23P01|mysql:1062)$/],
  ['foreignKey', /^(SQLITE_CONSTRAINT_FOREIGNKEY|23503|23001|mysql:(1451|1452))$/],
  ['notNull', /^(SQLITE_CONSTRAINT_NOTNULL|23502|mysql:(1048|1364))$/],
  ['check', /^(SQLITE_CONSTRAINT\w*|23514|mysql:(3819|4025))$/],
  ['badValue', /^(SQLITE_(MISMATCH|TOOBIG)|22\w{3}|54000|mysql:(126[457]|1292|1366|1406|1690))$/],
  ['noFunction', /^42883$/],
  ['deadlock', /^(40001|40P01|mysql:(1020|1213))$/],
  ['denied', /^(SQLITE_READONLY|42501|25006|mysql:(1044|114[23]|1370|1792))$/],
  ['unavailable', /^(SQLITE_(BUSY|CANTOPEN)\w*|08\w{3}|57P0\d|53300|mysql:(1040|1053|1927))$/],
  ['unavailable', /^(DATABASE_TIMEOUT|57014|55P03|mysql:(1969|3024))$/],
]

const NETWORK = /^(ECONN(REFUSED|RESET)|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|ETIMEDOUT|EPIPE)$/

/** Knex and the drivers give these no code. They put the query first, so only the end is read. */
const LOST_CONNECTION =
  /(Connection terminated( unexpectedly)?|timeout expired|is not queryable|connection is in closed state)$/

/** A network error looks the same whether it came from the database or from a service that a hook calls. */
const databaseErrors = new WeakSet<object>()

export function markAsDatabaseError(error: unknown): void {
  databaseErrors.add(Object(error))
}

export function timeoutError(problem: string): Error {
  return Object.assign(new Error(problem), { code: 'DATABASE_TIMEOUT' })
}

/** Whether the connection was lost, so that no answer came. */
export function isCutOff(error: DriverError): boolean {
  const { code = '', message } = error
  if (code === 'PROTOCOL_CONNECTION_LOST') return true
  return databaseErrors.has(error) && (NETWORK.test(code) || LOST_CONNECTION.test(message))
}

/** What kind of failure a driver's error is, in the same words for every database. */
export function faultOf(error: unknown): Fault | undefined {
  if (error instanceof E_TRANSACTION_ABORTED) {
    const fault = faultOf(error.cause)
    return fault === 'deadlock' || fault === 'unavailable' ? fault : undefined
  }
  // An error with an HTTP status is not a driver's, and its message may end with a caller's text.
  if (!(error instanceof Error) || 'status' in error) return undefined
  const { code = '', errno, sqlState, name, message, hint } = error as DriverError
  const id = sqlState ? `mysql:${errno}` : code

  if (isCutOff(error) || name === 'KnexTimeoutError') return 'unavailable'
  // MySQL always has a lock timeout. It counts as ours only if the app has set one.
  if (id === 'mysql:1205') return settings().database.lockTimeout ? 'unavailable' : 'deadlock'
  // SQLite reports ON DELETE RESTRICT as a trigger's failure.
  if (message.endsWith('FOREIGN KEY constraint failed')) return 'foreignKey'
  if (code === '55000' && hint?.includes('REFRESH MATERIALIZED VIEW')) return 'unpopulated'
  return FAULTS.find(([, codes]) => codes.test(id))?.[0]
}
