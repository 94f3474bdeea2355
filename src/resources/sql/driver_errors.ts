import type { ModelDescription } from '../description/model.js'
import * as errors from '../errors.js'
import { isFromDatabase } from './error_origin.js'

interface DriverError extends Error {
  code?: string
  errno?: number
  sqlState?: string
  sqlMessage?: string
  detail?: string
  column?: string
}

type Fault = 'unique' | 'foreignKey' | 'notNull' | 'check' | 'badValue' | 'deadlock' | 'unavailable'

/** Matched against SQLite's codes, PostgreSQL's SQLSTATE and MySQL's error number. */
const FAULTS: [Fault, RegExp][] = [
  ['unique', /^(SQLITE_CONSTRAINT_(UNIQUE|PRIMARYKEY)|23505|23P01|mysql:1062)$/],
  ['foreignKey', /^(SQLITE_CONSTRAINT_FOREIGNKEY|23503|23001|mysql:(1451|1452))$/],
  ['notNull', /^(SQLITE_CONSTRAINT_NOTNULL|23502|mysql:(1048|1364))$/],
  ['check', /^(SQLITE_CONSTRAINT\w*|23514|mysql:(3819|4025))$/],
  ['badValue', /^(SQLITE_(MISMATCH|TOOBIG)|22\w{3}|54000|mysql:(126[457]|1292|1366|1406|1690))$/],
  ['deadlock', /^(40001|40P01|mysql:(1020|1205|1213))$/],
  ['unavailable', /^(SQLITE_(BUSY|CANTOPEN)\w*|08\w{3}|57P0\d|53300|mysql:(1040|1053|1927))$/],
  ['unavailable', /^PROTOCOL_CONNECTION_LOST$/],
]

const NETWORK = /^(ECONN(REFUSED|RESET)|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|ETIMEDOUT|EPIPE)$/

/** Knex and the drivers give these no code. They put the query first, so only the end is read. */
const LOST_CONNECTION =
  /(Connection terminated( unexpectedly)?|timeout expired|is not queryable|connection is in closed state)$/

export function faultOf(error: unknown): Fault | undefined {
  // One with an HTTP status is no driver's, and its message may end with a caller's text.
  if (!(error instanceof Error) || 'status' in error) return undefined
  const { code = '', errno, sqlState, name, message } = error as DriverError

  const isCutOff = isFromDatabase(error) && (NETWORK.test(code) || LOST_CONNECTION.test(message))
  if (isCutOff || name === 'KnexTimeoutError') return 'unavailable'
  // SQLite reports ON DELETE RESTRICT as a trigger's failure.
  if (message.endsWith('FOREIGN KEY constraint failed')) return 'foreignKey'
  return FAULTS.find(([, codes]) => codes.test(sqlState ? `mysql:${errno}` : code))?.[0]
}

/** What a failed read means to the caller. A driver's own message holds SQL and stored values. */
export function explainReadError(cause: unknown): unknown {
  switch (faultOf(cause)) {
    case 'unavailable':
      return new errors.E_DATABASE_UNAVAILABLE('The database is unavailable; try again', { cause })
    case 'badValue':
      return new errors.E_INVALID_QUERY('A value in the query does not fit its field', { cause })
    default:
      return cause
  }
}

/** What a failed write means to the caller. */
export function explainWriteError(cause: unknown, model: ModelDescription): unknown {
  const invalid = (rule: string, problem: string) =>
    new errors.E_VALIDATION_ERROR(fieldErrors(cause as DriverError, model, rule, problem), {
      cause,
    })

  switch (faultOf(cause)) {
    case 'unique': {
      const { message, errors: taken } = invalid('unique', 'is already taken')
      return new errors.E_UNIQUE_VIOLATION(message, { errors: taken, cause })
    }
    case 'foreignKey':
      return new errors.E_FOREIGN_KEY_VIOLATION(
        `Other records depend on this ${model.name}, or it refers to one that does not exist`,
        { cause }
      )
    case 'notNull':
      return invalid('required', 'is required')
    case 'check':
      return invalid('check', 'breaks a constraint of the database')
    case 'badValue':
      return invalid('range', 'is too long or out of range for the database')
    case 'deadlock':
      return new errors.E_WRITE_CONFLICT('Another write got in the way; try again', { cause })
    default:
      return explainReadError(cause)
  }
}

/** Blames the fields that the driver names, among those that callers write; or else the record. */
function fieldErrors(
  error: DriverError,
  model: ModelDescription,
  rule: string,
  problem: string
): errors.FieldError[] {
  const culprits = namedByDriver(error)
  const blamed = model.storedFields.filter(({ column, readOnly }) => {
    return (
      !readOnly && new RegExp(`(^|[^a-z\\d])${escape(column)}($|_unique|\\W)`, 'i').test(culprits)
    )
  })

  if (blamed.length === 0) return [{ field: '', rule, message: `A value ${problem}` }]
  return blamed.map(({ name }) => ({ field: name, rule, message: `${name} ${problem}` }))
}

const escape = (text: string) => text.replace(/\W/g, '\\$&')

/** The part of a driver's error that names columns or an index, without the values. */
function namedByDriver({ column, detail, sqlMessage, message }: DriverError): string {
  const match = sqlMessage
    ? /^.*(?:for key|column|field) ['`](.+?)['`](?: at row \d+| cannot be null| doesn't.*)?$/is.exec(
        sqlMessage
      )
    : (/^Key \((.+?)\)=/.exec(detail ?? '') ?? /^.*constraint failed: (.+)$/s.exec(message))
  return column ?? match?.[1] ?? ''
}
