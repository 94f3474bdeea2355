import app from '@adonisjs/core/services/app'
import { singleton } from '../../config/index.js'
import { faultOf, isCutOff } from '../faults.js'
import { afterLostSession } from '../lost_sessions.js'
import { bareName } from '../queries.js'
import { bootedModels } from '../relations.js'
import type { Dialect, Row } from '../sql/dialect.js'
import { commaSeparated, Sql, sql } from '../sql/fragment.js'
import type { Transaction } from '../transaction.js'
import { reportedWrite, type Write } from '../writes.js'
import { Catalog } from './catalog.js'
import { CATALOG_QUERIES, type Fact } from './catalog_queries.js'
import {
  type Rows,
  rowsRead,
  rowsTargeted,
  tablesWrittenUnseen,
  valuesIn,
  withConsequences,
  type WrittenRows,
} from './effects.js'
import { type Plan, planOf, type WritePlan } from './plan.js'
import { type View, viewsOver } from './views.js'

/** A statement as Knex hands it to a driver. */
export interface Compiled {
  sql: string
  bindings?: readonly unknown[]
  options?: object
  method?: string
}

export interface Read {
  sql: string
  /** Works out the rows on which the result depends. If `isComplete` is false, there may be others. */
  analyse(): { rows: Rows[]; isComplete: boolean }
}

export interface StatementWrite {
  sql: string
  connection: string
  transaction?: Transaction
  /** The rows that it names, and then those that the database may have written with them. */
  rows: WrittenRows[]
  /** The views that may show those rows. */
  views: View[]
  /** How many of the first it wrote, if that is known. */
  count?: number
  /** The same write, if `writeReports()` has reported it. */
  reported?: Write
}

export interface StatementListener {
  /** Is called in the async context of the code that reads. */
  onRead(read: Read): void
  /** Is called before a write. What it returns is called after it, unless it is known to have failed. */
  onWrite(): Promise<(write: StatementWrite) => void>
}

/** Tells listeners what each statement reads and writes, whichever builder or raw query it came from. */
export class StatementReports {
  readonly listeners: StatementListener[] = []
  /** By the name of the connection. */
  readonly observers = new Map<string, StatementObserver>()

  listen(listener: StatementListener): void {
    this.listeners.push(listener)
  }
}

export const statementReports = (): StatementReports => singleton(StatementReports)

/** The connection on which a statement is about to run. */
export interface Line {
  transaction?: Transaction
  /** The server's id of its session. SQLite has none. */
  sessionId?: number
  /** Runs another statement on it, and returns the driver's response. */
  ask(statement: Compiled): Promise<unknown>
  /** Runs `report` when it is due: now, or at the end of a transaction that Lucid does not know of. */
  whenStored(report: () => void): void
}

/** What the drivers' responses to a write may hold. */
interface WriteResponse {
  changes?: number
  rowCount?: number
  affectedRows?: number
  lastInsertRowid?: unknown
  insertId?: unknown
}

/** Another process may change the schema, of which nothing tells this one. */
const MAX_CATALOG_AGE_MS = 60_000
const MAX_LOOKED_UP_KEYS = 100

/** The locks that a write takes anyway. With one, a read sees the version that the write will change. */
const ROW_LOCKS = { sqlite: '', postgres: 'for no key update', mysql: 'for update' }

/** Describes the statements of one of Lucid's connections. */
export class StatementObserver {
  /** How many statements that write or commit it has seen start. */
  writesSent = 0

  #catalog = new Catalog()
  #expiresAt = 0
  /** The names that the catalog was found not to have, such as those of temporary tables. */
  #missing = new Set<string>()

  constructor(
    private connection: string,
    private dialect: Dialect
  ) {}

  get catalog(): Catalog {
    return this.#catalog
  }

  /** Runs a statement through `send`, and reports it. */
  async observe<Result extends { response?: unknown } | undefined>(
    statement: Compiled,
    line: Line,
    send: () => Promise<Result>
  ): Promise<Result> {
    const plan = planOf(statement.sql, this.dialect.name)
    if (plan.kind === 'other') return send()
    if (plan.kind === 'schema') return send().finally(() => (this.#expiresAt = 0))
    if (this.#needsCatalog(plan)) await this.#loadCatalog(plan, line)

    // Knex rewrites the text as it sends it.
    const { sql: text } = statement
    const bindings = bindingsOf(statement, plan)
    if (plan.kind !== 'write') this.reportRead(statement, plan)
    if (plan.kind === 'read' && plan.calls.length === 0) return send()

    const unseen = tablesWrittenUnseen(plan, this.#catalog)
    if (!plan.write && unseen.length === 0) return send()

    const { listeners } = statementReports()
    const callbacks = await Promise.all(listeners.map((listener) => listener.onWrite()))
    const reported = reportedWrite(plan.write?.table)
    const before = plan.write && (await this.#rowsBefore(plan.write, bindings, line, reported))

    const isAskingForKey = this.#askForKey(statement, plan)

    const finish = (response?: unknown, { isLate = false } = {}) => {
      const { count, inserted } = this.#outcomeOf(plan.write, response)
      const targeted = plan.write ? [rowsTargeted(plan.write, bindings, before ?? inserted)] : []
      if (plan.write?.op === 'insert' && !inserted) this.#forgetGeneratedKey(targeted[0])

      // A trigger may write although the statement counts no rows.
      const isIdle = count === 0 && this.#catalog.get(plan.write?.table ?? '').writes.size === 0
      const rows = withConsequences([...(isIdle ? [] : targeted), ...unseen], this.#catalog)
      const views = viewsOver(this.#catalog, new Set(rows.map(({ table }) => table)))
      const [{ connection }, { transaction }] = [this, line]
      const write = {
        sql: text,
        connection,
        transaction,
        rows,
        views,
        count,
        reported: isLate ? undefined : reported,
      }
      line.whenStored(() => callbacks.forEach((callback) => callback(write)))
    }

    if (plan.kind === 'write') this.writesSent++
    const result = await send().catch((error) => {
      if (line.transaction || faultOf(error) !== 'unavailable') throw error
      // Only the answer may have been lost, or the server may be yet to run the statement.
      finish()
      const finishLate = () => finish(undefined, { isLate: true })
      if (isCutOff(error)) void afterLostSession(this.connection, line.sessionId, finishLate)
      throw error
    })
    finish(result?.response)
    if (isAskingForKey) Object.assign(result!.response!, { rows: [], fields: [] })
    return result
  }

  reportRead(statement: Compiled, plan = planOf(statement.sql, this.dialect.name)): void {
    const bindings = bindingsOf(statement, plan)
    const read = { sql: statement.sql, analyse: () => rowsRead(plan, bindings, this.#catalog) }
    for (const listener of statementReports().listeners) listener.onRead(read)
  }

  #needsCatalog(plan: Plan): boolean {
    // These ask about the statement before them.
    if (plan.calls.some((name) => name === 'found_rows' || name === 'row_count')) return false
    return Date.now() >= this.#expiresAt || this.#unknownTables(plan).length > 0
  }

  #unknownTables({ uses = [], write }: Plan): string[] {
    return (write ? [write] : uses)
      .map(({ table }) => table)
      .filter((table) => !this.#catalog.get(table).isTable && !this.#missing.has(table))
  }

  /** Uses the statement's own connection, since the pool may have no other. */
  async #loadCatalog(plan: Plan, line: Line): Promise<void> {
    if (Date.now() >= this.#expiresAt) this.#missing.clear()
    // Other statements go on with an old catalog meanwhile, but not with one that is known to be wrong.
    if (this.#expiresAt > 0) this.#expiresAt = Date.now() + MAX_CATALOG_AGE_MS
    try {
      const facts: Row[][] = []
      for (const text of CATALOG_QUERIES[this.dialect.name]) {
        facts.push(this.dialect.rowsOf(await line.ask({ sql: text })))
      }
      this.#catalog = new Catalog(facts.flat() as unknown as Fact[])
    } catch (error) {
      // The statement is about to meet the same fault, and reports it in its own words.
      if (faultOf(error) === 'unavailable' || line.transaction) return
      const logger = await app.container.make('logger')
      logger.warn(
        { err: error },
        `The schema of the connection "${this.connection}" cannot be read`
      )
    }
    this.#expiresAt = Date.now() + MAX_CATALOG_AGE_MS
    for (const table of this.#unknownTables(plan)) this.#missing.add(table)
  }

  /** The rows of a model that an update or delete names by key, so that their other columns are known. */
  async #rowsBefore(
    write: WritePlan,
    bindings: readonly unknown[],
    line: Line,
    reported?: Write
  ): Promise<Row[] | undefined> {
    if (write.op === 'insert') return undefined
    const own = reported && 'stored' in reported ? reported : undefined
    const known = own && [own.stored()]
    // Otherwise, another connection may have changed the row since the model read it.
    if (own && (own.isLocked || this.dialect.name === 'sqlite')) return known
    return (await this.#lookUp(write, bindings, line)) ?? known
  }

  async #lookUp(
    { table, reference, bounds }: WritePlan,
    bindings: readonly unknown[],
    line: Line
  ): Promise<Row[] | undefined> {
    const key = this.#catalog.keyOf(table)?.name
    const keys = key && valuesIn(bounds, bindings)[key.toLowerCase()]
    if (!keys || keys.length === 0 || keys.length > MAX_LOOKED_UP_KEYS) return undefined
    if (!this.#mayRead(table)) return undefined

    const { dialect } = this
    const list = commaSeparated(keys.map((value) => sql`${value}`))
    const lock = new Sql(this.#catalog.get(table).isLockable ? ROW_LOCKS[dialect.name] : '')
    const query = sql`select * from ${new Sql(reference)} where ${dialect.quote(key)} in (${list}) ${lock}`
    const options = dialect.readOptions
    const lookup = { sql: query.text, bindings: query.bindings, options }
    const rows = dialect.rowsOf(await line.ask(lookup))
    // A row that was not found may be inserted before the write runs.
    return rows.length === new Set(keys).size ? rows : undefined
  }

  /** Of a new row's key PostgreSQL says nothing unless asked, and it could be that of any page. */
  #askForKey(statement: Compiled, { write, names }: Plan): boolean {
    const isUnasked = statement.method === 'insert' && !names.has('returning')
    if (this.dialect.name !== 'postgres' || write?.op !== 'insert' || !isUnasked) return false

    const key = this.#catalog.keyOf(write.table)
    if (!key?.isGenerated || !this.#mayRead(write.table)) return false
    statement.sql += ` returning ${this.dialect.quote(key.name).text}`
    return true
  }

  /** Whether the table's rows may be read for the sake of a report. The app reads those of its models. */
  #mayRead(table: string): boolean {
    if (this.#catalog.get(table).isRestricted) return false
    return [...bootedModels()].some((Model) => Model.table && bareName(Model.table) === table)
  }

  /** How many rows a write touched, and the keys that the database gave to new ones. */
  #outcomeOf(
    write: WritePlan | undefined,
    response: unknown
  ): { count?: number; inserted?: Row[] } {
    if (!write || !response) return {}
    const { name } = this.dialect
    const result = name === 'mysql' ? (response as unknown[])[0] : response
    const returned = Array.isArray(result) ? result : (result as { rows?: Row[] }).rows
    const { changes, rowCount, affectedRows, lastInsertRowid, insertId } = result as WriteResponse
    const count = changes ?? rowCount ?? affectedRows ?? returned?.length

    const key = this.#catalog.keyOf(write.table)
    if (write.op !== 'insert' || !key?.isGenerated) return { count }

    const single = count === 1 ? [lastInsertRowid ?? insertId] : []
    const keys = returned?.length ? returned.map((row) => row[key.name]) : single
    const isKnown = keys.length > 0 && !keys.includes(undefined)
    return { count, inserted: isKnown ? keys.map((value) => ({ [key.name]: value })) : undefined }
  }

  /** Null, and in MySQL zero, asks the database for a key. */
  #forgetGeneratedKey({ table, values }: WrittenRows): void {
    const key = this.#catalog.keyOf(table)?.name.toLowerCase() ?? ''
    if (values[key]?.some((value) => Number(value) === 0)) delete values[key]
  }
}

/** Knex takes a `?` in a string for a placeholder too, and then the positions are unknown. */
const bindingsOf = ({ bindings = [] }: Compiled, plan: Plan) =>
  bindings.length === plan.bindings ? bindings : []
