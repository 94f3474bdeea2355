import type { Database } from '@adonisjs/lucid/database'
import { dialectOf } from '../sql/dialect_of.js'
import { statementReports, type StatementWrite } from '../statements/observer.js'
import { viewsOver } from '../statements/views.js'
import { EVERY_TABLE, type WriteDetector } from './detector.js'
import { MysqlDetector } from './mysql.js'
import { PostgresDetector } from './postgres.js'
import { SqliteDetector } from './sqlite.js'

/** Finds the tables of one connection that other programs have written. It only reads. */
export class OutsideWrites {
  #detector: WriteDetector
  #excusedAt = new Map<string, number>()

  constructor(
    private db: Database,
    private connection: string
  ) {
    const client = () => db.connection(connection, { mode: 'write' })
    const { name } = dialectOf(client())
    if (name === 'sqlite') this.#detector = new SqliteDetector(client)
    else if (name === 'postgres') this.#detector = new PostgresDetector(client)
    else this.#detector = new MysqlDetector(client, () => this.#observer.writesSent)
  }

  get #observer() {
    return statementReports().observers.get(this.connection)!
  }

  /** Takes note of this process's write, and returns the tables in which it may still be reported. */
  discount(write: StatementWrite): string[] {
    return this.#detector.discount(write)
  }

  /** Leaves these tables out for as long as a write that was just made to them may show. */
  excuse(tables: string[]): void {
    if (tables.length === 0) return
    for (const table of [...tables, EVERY_TABLE]) this.#excusedAt.set(table, Date.now())
  }

  /** The tables that were written since the last call, and the views that show them. */
  async poll(isAppWriting: () => boolean): Promise<string[]> {
    const found = await this.#detector.poll(isAppWriting)
    const isExcused = (table: string) =>
      Date.now() - (this.#excusedAt.get(table) ?? 0) < this.#detector.lag
    const written = new Set(found.filter((table) => !isExcused(table)))
    if (written.size === 0) return []

    // The observer reads the schema along with any statement, if what it has is old.
    await this.db.connection(this.connection, { mode: 'write' }).rawQuery('select 1')
    const { catalog } = this.#observer
    if (written.has(EVERY_TABLE)) return catalog.tables

    const views = viewsOver(catalog, written).map(({ name }) => name)
    return [...written.union(new Set(views))]
  }
}
