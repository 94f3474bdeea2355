import type { Fact, ReferenceFact, TableFact } from './catalog_queries.js'
import { namesIn } from './tokens.js'

/** A foreign key's column, and what the database does to it with its parent. */
export interface Reference {
  table: string
  column: string
  parentColumn?: string
  onDelete: string
  onUpdate: string
}

/** A whole foreign key, with the exact names of its tables and columns. */
export interface Constraint {
  table: TableFact
  parent: TableFact
  columns: [own: string, parent: string][]
  onDelete: string
}

/** A table, view or routine. Those of one name in several schemas count as one. */
class Entry {
  isTable = false
  isRoutine = false
  /** The role may be able to write rows that it cannot read. */
  isRestricted = false
  /** PostgreSQL lets a role lock only rows that it may update. */
  isLockable = true
  /** Its source is hidden from this role, or builds statements as it runs. */
  isOpaque = false
  /** The primary key's columns as they are declared, and whether the database fills each. */
  readonly keys = new Map<string, boolean>()
  readonly generated = new Set<string>()
  /** The names that a read of it leads to. */
  readonly reads = new Set<string>()
  /** The names that a write to it, or a call of it, leads to. */
  readonly writes = new Set<string>()
  /** The foreign keys that point at it. */
  readonly references: Reference[] = []
  /** The same, with the columns of each together. */
  readonly constraints = new Map<string, Constraint>()
}

const NOTHING = new Entry()

/** What a database does beyond the text of a statement. Every name is in lower case, without a schema. */
export class Catalog {
  #entries = new Map<string, Entry>()

  constructor(facts: Fact[] = []) {
    for (const fact of facts) this.#add(fact)
  }

  get tables(): string[] {
    return [...this.#entries.keys()].filter((name) => this.get(name).isTable)
  }

  get(name: string): Readonly<Entry> {
    return this.#entries.get(name) ?? NOTHING
  }

  /** The table's primary key, if that is one column. */
  keyOf(table: string): { name: string; isGenerated: boolean } | undefined {
    const [first, second] = this.get(table).keys
    return first && !second ? { name: first[0], isGenerated: first[1] } : undefined
  }

  /** All the names that these lead to, at any depth. One of these is included if it is led back to. */
  follow(names: Iterable<string>, way: 'reads' | 'writes'): Set<string> {
    const found = new Set<string>()
    const visit = (name: string) => this.get(name)[way].forEach((next) => found.add(next))
    for (const name of names) visit(name)
    found.forEach(visit)
    return found
  }

  #entry(name: string): Entry {
    const key = name.toLowerCase()
    if (!this.#entries.has(key)) this.#entries.set(key, new Entry())
    return this.#entries.get(key)!
  }

  #add({ kind, name, detail, extra }: Fact): void {
    const entry = this.#entry(name)
    const text = detail ?? ''

    entry.isRestricted ||= extra === 'restricted'
    entry.isLockable &&= extra !== 'unlockable'
    if (kind === 'table') entry.isTable = true
    else if (kind === 'key') entry.keys.set(text, extra === 'auto')
    else if (kind === 'generated') entry.generated.add(text.toLowerCase())
    else if (kind === 'reference') this.#addReference(name, text, JSON.parse(extra!))
    else this.#addCode(entry, kind, name.toLowerCase(), text)
  }

  #addReference(table: string, column: string, fact: ReferenceFact): void {
    const [parent, parentColumn, onDelete, onUpdate, constraint] = fact
    this.#entry(parent).references.push({
      table: table.toLowerCase(),
      column: column.toLowerCase(),
      parentColumn: parentColumn?.toLowerCase(),
      onDelete: onDelete.toLowerCase(),
      onUpdate: onUpdate.toLowerCase(),
    })
    if (!constraint) return

    const [id, child, target, targetColumn] = constraint
    const { constraints } = this.#entry(target[0])
    const key = `${table} ${id}`
    const columns = [...(constraints.get(key)?.columns ?? [])]
    columns.push([column, targetColumn])
    constraints.set(key, {
      table: child,
      parent: target,
      columns,
      onDelete: onDelete.toLowerCase(),
    })
  }

  #addCode(entry: Entry, kind: Fact['kind'], own: string, text: string): void {
    const names = namesIn(text)
    if (kind !== 'trigger') names.delete(own)
    // A routine that only reads is followed too, for the columns that a trigger's function sets.
    if (kind !== 'policy') names.forEach((name) => entry.writes.add(name))
    if (kind !== 'trigger') names.forEach((name) => entry.reads.add(name))

    entry.isTable ||= kind === 'view'
    entry.isRoutine ||= kind === 'routine'
    if (kind === 'view') entry.isOpaque ||= text === ''
    if (kind === 'routine') entry.isOpaque ||= names.has('execute') || !text
  }
}
