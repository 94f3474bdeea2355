import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import { dialectOf } from './sql/dialect_of.js'
import { type Sql, sql } from './sql/fragment.js'
import type { Catalog } from './statements/catalog.js'
import type { TableFact } from './statements/catalog_queries.js'
import { statementReports } from './statements/observer.js'

export interface ForeignKey {
  table: DatabaseTable
  columns: string[]
  /** In the order of `columns`. */
  parentColumns: string[]
  /** What becomes of a row whose parent is deleted. */
  onDelete: 'delete' | 'detach' | 'restrict'
}

const RULES: Record<string, ForeignKey['onDelete']> = {
  'cascade': 'delete',
  'set null': 'detach',
  'set default': 'detach',
}

/** A table as the database's catalog has it. The catalog is read with a connection's first statement. */
export class DatabaseTable {
  /** With its schema, unless the connection finds it without. */
  readonly name: string
  #client: QueryClientContract
  #fact: TableFact

  private constructor(client: QueryClientContract, fact: TableFact) {
    const [name, schema, needsNoSchema] = fact
    this.name = needsNoSchema ? name : `${schema}.${name}`
    this.#client = client
    this.#fact = fact
  }

  /** @param name As a model gives it, with or without a schema. */
  static named(client: QueryClientContract, name: string): DatabaseTable {
    const [own, schema] = name.split('.').reverse()
    const given = new DatabaseTable(client, [own, schema ?? '', !schema])
    const known = [...given.#entry.constraints.values()]
      .map(({ parent }) => new DatabaseTable(client, parent))
      .find((table) => table.isNamed(name))
    return known ?? given
  }

  /** The same for every spelling of its name. */
  get id(): string {
    return this.#fold(this.name)
  }

  get quoted(): Sql {
    const { quote } = dialectOf(this.#client)
    const [name, schema, needsNoSchema] = this.#fact
    return needsNoSchema ? quote(name) : sql`${quote(schema)}.${quote(name)}`
  }

  /** Whether the database may keep some or all of its rows from the connection's role. */
  get isRestricted(): boolean {
    return this.#entry.isRestricted
  }

  /** The enforced foreign keys that point at it. */
  get dependents(): ForeignKey[] {
    const keys = new Map<string, ForeignKey>()
    for (const constraint of this.#entry.constraints.values()) {
      if (new DatabaseTable(this.#client, constraint.parent).id !== this.id) continue

      const table = new DatabaseTable(this.#client, constraint.table)
      const pairs = constraint.columns.toSorted()
      // Each partition has a copy of its table's foreign keys.
      keys.set(JSON.stringify([table.id, pairs]), {
        table,
        columns: pairs.map(([own]) => own),
        parentColumns: pairs.map(([, parent]) => parent),
        onDelete: RULES[constraint.onDelete] ?? 'restrict',
      })
    }
    return [...keys.values()]
  }

  isNamed(text: string): boolean {
    const [name, schema] = this.#fact
    return [this.name, `${schema}.${name}`].some((one) => this.#fold(one) === this.#fold(text))
  }

  get #entry(): ReturnType<Catalog['get']> {
    const { catalog } = statementReports().observers.get(this.#client.connectionName)!
    return catalog.get(this.#fact[0].toLowerCase())
  }

  #fold(name: string): string {
    return dialectOf(this.#client).name === 'postgres' ? name : name.toLowerCase()
  }
}
