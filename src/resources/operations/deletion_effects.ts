import {
  aliasesOf,
  and,
  DatabaseTable,
  type ForeignKey,
  hasBin,
  limit,
  or,
  type Sql,
  sql,
  storedText,
  Tuple,
  valuesAt,
} from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import type { ModelDescription } from '../model_description.js'
import { DependentRows, type KnownRows } from '../query/dependent_rows.js'
import { hasKey } from '../query/keys.js'

/** What a delete does to the rows of one table. */
export interface DeletionEffect {
  /** Rows that `restrict` make the database refuse the delete. */
  effect: ForeignKey['onDelete']
  table: string
  /** Absent if the table is no resource. */
  model?: ModelDescription
  /** For the pivot table of a many-to-many: the model at its other end. */
  linksTo?: ModelDescription
  count: number
}

export interface DeletionEffects {
  effects: DeletionEffect[]
  /** The rules that lead to rows which the caller cannot see. Whether there are any is not told. */
  unseen: ForeignKey['onDelete'][]
  /** False if there was too much to follow, so that the counts are minimums. */
  isComplete: boolean
}

const MAX_COUNT = 100_000
const MAX_QUERIES = 2000
/** The deleted parents that are followed through one foreign key. */
const MAX_PARENTS = 10_000

/** A foreign key, and the deleted rows that it has been found to point at. */
interface Link extends ForeignKey {
  rows: KnownRows
  /** Set if it applies only to the rows that meet this. */
  only?: Sql
  /** The rows are purged by their model, as children of a purged `parent`. */
  purges?: boolean
  parents: Map<string, unknown[]>
}

/** Some rows that are deleted. */
interface Step {
  table: DatabaseTable
  rows: KnownRows
  condition: Sql
  /** How their model deletes them. Absent if the database does. */
  by?: 'delete' | 'purge'
}

/**
 * Follows the foreign keys from these records, through the rows that the caller can see and those of
 * tables that are no resource. So the answer never depends on a record that is hidden from them.
 */
export async function deletionEffects(
  caller: Caller,
  model: ModelDescription,
  ids: readonly unknown[],
  { purge = false }: { purge?: boolean }
): Promise<DeletionEffects> {
  const purges = purge && Boolean(model.deletedColumn)
  await caller.access(model).require(purges ? 'purge' : 'delete')
  if (model.deletedColumn && !purges) return { effects: [], unseen: [], isComplete: true }

  const own = await caller.tables.writable(model, purges)
  // The catalog is read with the first statement.
  await caller.select(sql`select 1 as one from ${own.from} where ${hasKey(own, ids)} ${limit(1)}`)

  const cascade = new Cascade(caller, model, ids)
  await cascade.follow({
    table: DatabaseTable.named(caller.client, model.table),
    rows: { model, table: own, from: own.from, column: (name) => own.column(name) },
    condition: hasKey(own, ids),
    by: purges ? 'purge' : 'delete',
  })
  return cascade.count()
}

class Cascade {
  #dependents: DependentRows
  #links = new Map<string, Link>()
  #unseen = new Set<ForeignKey['onDelete']>()
  #isComplete = true

  constructor(
    private caller: Caller,
    private model: ModelDescription,
    private ids: readonly unknown[]
  ) {
    this.#dependents = new DependentRows(caller, model)
  }

  /** A cycle ends, because each link takes a parent only once. */
  async follow(first: Step): Promise<void> {
    const steps = [first]
    let queries = 0

    for (const step of steps) {
      const links = await this.#linksFrom(step)
      for (const same of Map.groupBy(links, (link) => String(link.parentColumns)).values()) {
        if (++queries > MAX_QUERIES) return void (this.#isComplete = false)

        const found = await this.#valuesOf(step, same[0].parentColumns)
        for (const link of same) {
          const added = this.#addParents(link, found)
          if (added.length === 0 || link.onDelete !== 'delete') continue
          const { table, rows, purges } = link
          const condition = this.#pointsAt(link, added)
          steps.push({ table, rows, condition, by: purges ? 'purge' : undefined })
        }
      }
    }
  }

  async count(): Promise<DeletionEffects> {
    const reached = [...this.#links.values()].filter(({ parents }) => parents.size > 0)
    const effects = []
    for (const links of Map.groupBy(reached, ({ rows }) => rows).values())
      effects.push(...(await this.#countIn(links)))
    return { effects, unseen: [...this.#unseen], isComplete: this.#isComplete }
  }

  /** A row that several links reach counts once, under the first of the effects that applies. */
  async #countIn(links: Link[]): Promise<DeletionEffect[]> {
    const [{ rows, table }] = links
    const { model, linksTo } = rows
    const reachedBy = (some: Link[]) =>
      or(some.map((link) => this.#pointsAt(link, [...link.parents.values()])))
    const has = (effect: string) => reachedBy(links.filter(({ onDelete }) => onDelete === effect))
    const isSelected = model === this.model ? hasKey(rows.table!, this.ids) : or([])

    const counts = await this.caller.select(
      sql`select effect, count(*) as total from (
        select case when ${isSelected} then 'selected' when ${has('delete')} then 'delete'
          when ${has('restrict')} then 'restrict' else 'detach' end as effect
        from ${rows.from} where ${reachedBy(links)} ${limit(MAX_COUNT)}) as reached group by effect`
    )
    if (counts.reduce((sum, { total }) => sum + Number(total), 0) === MAX_COUNT)
      this.#isComplete = false

    return counts
      .filter(({ effect }) => effect !== 'selected')
      .map(({ effect, total }) => ({
        effect: effect as DeletionEffect['effect'],
        table: table.name,
        model,
        linksTo,
        count: Number(total),
      }))
  }

  async #linksFrom(step: Step): Promise<Link[]> {
    const links = []
    for (const key of [...this.#childrenInBin(step), ...step.table.dependents]) {
      const { table, columns, onDelete } = key
      const { rows, isPartial } = await this.#dependents.through(key, step.rows.model)
      if (isPartial) this.#unseen.add(onDelete)
      if (!rows) continue

      const binned = 'purges' in key && step.by === 'delete' && rows.model!.deletedColumn
      const id = JSON.stringify([
        step.table.id,
        table.id,
        columns,
        onDelete,
        'purges' in key,
        binned,
      ])
      const only = binned ? sql`${rows.column(binned)} is not null` : undefined
      if (!this.#links.has(id)) this.#links.set(id, { ...key, rows, only, parents: new Map() })
      links.push(this.#links.get(id)!)
    }
    return links
  }

  /** Whatever the database's rules, a purge takes a `parent`'s children, and a delete those in the bin. */
  #childrenInBin({ rows: { model }, by }: Step): (ForeignKey & { purges: true })[] {
    if (!by) return []
    return this.#dependents.models
      .filter((child) => child.parent?.target === model)
      .filter((child) => child.deletedColumn || (by === 'purge' && hasBin(child.Model)))
      .map(({ table, parent }) => ({
        table: DatabaseTable.named(this.caller.client, table),
        columns: parent!.ownColumns,
        parentColumns: parent!.targetColumns,
        onDelete: 'delete',
        purges: true,
      }))
  }

  async #valuesOf({ rows, condition }: Step, columns: string[]): Promise<unknown[][]> {
    const selected = new Tuple(columns.map(rows.column)).as('parent')
    const found = await this.caller.select(
      sql`select ${selected} from ${rows.from} where ${condition} ${limit(MAX_PARENTS + 1)}`
    )
    if (found.length > MAX_PARENTS) this.#isComplete = false
    return found
      .map((row) => valuesAt(row, aliasesOf('parent', columns)))
      .filter((values) => !values.includes(null))
  }

  /** Returns those that are new to the link. */
  #addParents({ parents }: Link, found: unknown[][]): unknown[][] {
    const added = []
    for (const values of found) {
      const text = storedText(values)
      if (parents.has(text)) continue
      if (parents.size === MAX_PARENTS) {
        this.#isComplete = false
        break
      }
      parents.set(text, values)
      added.push(values)
    }
    return added
  }

  #pointsAt({ rows, columns, only }: Link, parents: unknown[][]): Sql {
    const isLinked = new Tuple(columns.map(rows.column)).isAmong(this.caller.dialect, parents)
    return only ? and([isLinked, only]) : isLinked
  }
}
