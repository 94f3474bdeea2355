import { bootedModels, type ForeignKey, hasBin, type Sql, sql, Tuple } from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import { isResourceful } from '../declarations/with_resourceful.js'
import { describeModel, type ModelDescription, type Relation } from '../model_description.js'
import { tableFor } from './deleted.js'
import { Table } from './tables.js'

/** The rows of a table that a caller may be told about. */
export interface KnownRows {
  /** What follows `from`. */
  from: Sql
  column(name: string): Sql
  /** Both are absent if the table is no resource. */
  model?: ModelDescription
  table?: Table
  /** For the pivot table of a many-to-many: the model at its other end. */
  linksTo?: ModelDescription
}

interface Dependents {
  /** Absent if the caller may learn nothing of them. */
  rows?: KnownRows
  /** Whether the table may have other rows. It follows from the rules, not from the data. */
  isPartial: boolean
}

const HIDDEN: Dependents = { isPartial: true }

/** Decides what one caller may learn of the rows at the other end of a foreign key. */
export class DependentRows {
  /** The resources that may be on this connection. Of several on one table, the first that fits is used. */
  readonly models: ModelDescription[]
  #known = new Map<unknown, Dependents>()
  #byKey = new Map<string, Dependents>()

  constructor(
    private caller: Caller,
    first: ModelDescription
  ) {
    const connections = [undefined, first.Model.connection, caller.client.connectionName]
    const all = [...bootedModels()]
      .filter((Model) => isResourceful(Model))
      .filter((Model) => connections.includes(Model.connection))
    this.models = [...new Set([first, ...all.flatMap(describeIfValid)])]
  }

  /** @param parent The model of the table that the key points at. */
  async through(key: ForeignKey, parent?: ModelDescription): Promise<Dependents> {
    const id = JSON.stringify([key.table.id, key.columns, parent?.table])
    if (!this.#byKey.has(id)) this.#byKey.set(id, await this.#find(key, parent))
    return this.#byKey.get(id)!
  }

  async #find(key: ForeignKey, parent?: ModelDescription): Promise<Dependents> {
    const models = this.models.filter(({ table }) => key.table.isNamed(table))
    for (const model of models) {
      if (!(await this.#mayFollow(key, model, parent))) continue
      const { rows, isPartial } = await this.#once(model, () => this.#recordsOf(model))
      return { rows, isPartial: isPartial || key.table.isRestricted }
    }
    if (models.length > 0 || key.table.isRestricted) return HIDDEN

    const relations = this.models
      .flatMap((model) => [...model.relations.values()])
      .filter(({ pivot }) => pivot && key.table.isNamed(pivot.table))
    const outward = relations.find(({ pivot }) => hasOnly(key, pivot!.ownColumns))
    const inward = relations.find(({ pivot }) => hasOnly(key, pivot!.targetColumns))
    const relation = outward ?? inward
    if (relation) return this.#linksOf(key, relation, relation === outward)

    return this.#once(key.table.id, async () => ({ rows: this.#plain(key), isPartial: false }))
  }

  /** Whether the caller could find these rows with a filter of their own. */
  async #mayFollow(key: ForeignKey, model: ModelDescription, parent?: ModelDescription) {
    const { caller } = this
    const access = caller.access(model)
    if (!(await access.operation('list'))) return false

    const fields = key.columns.map((name) =>
      model.storedFields.find(({ column }) => column.toLowerCase() === name.toLowerCase())
    )
    const queryable = await Promise.all(fields.map((field) => field && access.query(field)))
    if (queryable.every(Boolean)) return true

    const relations = [...model.relations.values(), ...(parent?.relations.values() ?? [])]
    for (const relation of relations) {
      const { kind, owner, target, ownColumns, targetColumns, pivot } = relation
      const [holder, columns] = kind === 'belongsTo' ? [owner, ownColumns] : [target, targetColumns]
      if (pivot || holder !== model || !hasOnly(key, columns)) continue
      if (await caller.access(owner).queryThrough(relation)) return true
    }
    return false
  }

  /** A cascade takes the records in the bin too, and the children of those. */
  async #recordsOf(model: ModelDescription): Promise<Dependents> {
    const { caller } = this
    const { tables, dialect } = caller
    const restores = model.deletedColumn && (await caller.access(model).rules('restore'))
    const found = await tableFor(caller, model, { deleted: restores ? 'with' : undefined })
    const parents = await this.#parentsInBin(model)
    const keepsDeleted = restores === true && !model.options.writeScope
    const source = parents
      ? sql`(select * from ${found.from} union all
          select * from ${await tables.under(parents, model, keepsDeleted)} as anemone_binned)`
      : found.source
    const table = new Table(model, dialect, source, found.alias)

    const seesBin = !model.deletedColumn || (restores === true && !model.hasWriteScope)
    const own = await tables.ownRows(model, 'fetch', true)
    const parent = model.parent?.target
    const above = parent && (await this.#once(parent, () => this.#recordsOf(parent)))
    return {
      rows: { model, table, from: table.from, column: (name) => table.column(name) },
      isPartial: !seesBin || own.text !== tables.unscoped(model).source.text || !!above?.isPartial,
    }
  }

  /** The parents that the caller knows of, but that are in the bin. */
  async #parentsInBin({ parent }: ModelDescription): Promise<Sql | undefined> {
    if (!parent || !hasBin(parent.target.Model)) return undefined
    const { rows } = await this.#once(parent.target, () => this.#recordsOf(parent.target))
    const known = rows!.table!
    const present = await this.caller.tables.visible(parent.target)
    return sql`(select * from ${known.from}
      where not exists (select 1 from ${present.from} where ${present.key.equals(known.key)}))`
  }

  /** A link counts only if the caller can see the record at its other end. */
  async #linksOf(key: ForeignKey, relation: Relation, isOutward: boolean): Promise<Dependents> {
    const { caller } = this
    const { owner, target, ownColumns, targetColumns } = relation
    const pivot = relation.pivot!
    const [linksTo, columns, farColumns] = isOutward
      ? [target, pivot.targetColumns, targetColumns]
      : [owner, pivot.ownColumns, ownColumns]
    const follows = await caller.access(owner).queryThrough(relation)
    if (!follows || !(await caller.access(linksTo).operation('list'))) return HIDDEN

    const { rows: far, isPartial } = await this.#once(linksTo, () => this.#recordsOf(linksTo))
    const links = this.#plain(key)
    const isVisible = sql`${new Tuple(columns.map(links.column))} in (select ${far!.table!.columns(farColumns).list} from ${far!.from})`
    const from = sql`(select * from ${links.from} where ${isVisible}) as anemone_rows`
    return { rows: { ...links, from, linksTo }, isPartial }
  }

  #plain({ table }: ForeignKey): KnownRows {
    return {
      from: sql`${table.quoted} as anemone_rows`,
      column: (name) => sql`anemone_rows.${this.caller.dialect.quote(name)}`,
    }
  }

  /** The foreign keys of one table share its rows, so that a row is counted once. */
  async #once(id: unknown, find: () => Promise<Dependents>): Promise<Dependents> {
    if (!this.#known.has(id)) this.#known.set(id, await find())
    return this.#known.get(id)!
  }
}

function hasOnly({ columns }: ForeignKey, others: string[]): boolean {
  const textOf = (names: string[]) =>
    names
      .map((name) => name.toLowerCase())
      .sort()
      .join()
  return textOf(columns) === textOf(others)
}

/** A base class that other models extend need not be a whole resource. */
function describeIfValid(Model: ModelDescription['Model']): ModelDescription[] {
  try {
    return [describeModel(Model)]
  } catch {
    return []
  }
}
