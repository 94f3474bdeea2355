import type { HttpContext } from '@adonisjs/core/http'
import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import {
  type Dialect,
  dialectOf,
  linksOf,
  type ModelQuery,
  narrow,
  OnQuery,
  populatedTable,
  shapeWith,
  Sql,
  sql,
  tableName,
  TRUE,
  Tuple,
  withDeleted,
} from '../../lucid/index.js'
import type { ResourcefulScope } from '../declarations/options.js'
import type { Field } from '../field.js'
import type { ModelDescription, Relation } from '../model_description.js'

/** The `select` and `orderBy` of a relation's `onQuery`. */
interface OnQueryOptions {
  /** The only columns to show. */
  columns?: Set<string>
  order?: { field: Field; descending: boolean }[]
  /** Each row's place in the relation, for an order that `order` cannot express. */
  rank?: Sql
}

/** The rows of a model that one caller may access, under an alias that is unique in the query. */
export class Table {
  /** For the target of a many-to-many: the expression for each readable value of a row's link. */
  pivot = new Map<Field, Sql>()

  constructor(
    readonly model: ModelDescription,
    readonly dialect: Dialect,
    readonly source: Sql,
    readonly alias: Sql,
    readonly onQuery: OnQueryOptions = {}
  ) {}

  /** What follows `from`. */
  get from(): Sql {
    return sql`${this.source} as ${this.alias}`
  }

  get key(): Tuple {
    return this.columns(this.model.primaryKey.columns)
  }

  columns(names: readonly string[]): Tuple {
    return Tuple.of(this.dialect, names, this.alias)
  }

  column(name: string): Sql {
    return sql`${this.alias}.${this.dialect.quote(name)}`
  }

  shows(field: Field): boolean {
    if (field.isAggregate) return this.leadsTo(this.model.aggregated.get(field)!)
    return this.onQuery.columns?.has(field.column) ?? true
  }

  leadsTo(relation: Relation): boolean {
    return relation.ownColumns.every((column) => this.onQuery.columns?.has(column) ?? true)
  }
}

/** The target of a relation. */
export interface LinkedTable {
  table: Table
  /** What follows `from`, with the pivot table if there is one. */
  from: Sql
  /** For each row, the values that its parent has in the relation's own columns. */
  link: Tuple
  /** Each row's place among those of its parent, if the database has numbered them. */
  rank?: Sql
  /** How many rows each parent shows, if `from` may have more. */
  perParent?: number
  /** Where `perParent` is one, the condition for that row. */
  isFirst?(): Sql
}

/** Which of Lucid's read hooks apply: those for one row by its key, or those for any other read. */
export type ReadEvent = 'find' | 'fetch'

/** Builds every table that an operation queries, applying the model's read hooks and scopes. */
export class Tables {
  #ctx: HttpContext
  #client: QueryClientContract
  #dialect: Dialect
  #aliases = 0
  #sources = { find: new Map<ModelDescription, Sql>(), fetch: new Map<ModelDescription, Sql>() }

  constructor(ctx: HttpContext, client: QueryClientContract) {
    this.#ctx = ctx
    this.#client = client
    this.#dialect = dialectOf(client)
  }

  /** @param keepsDeleted Includes the model's own deleted rows, but not those of a deleted parent. */
  async visible(
    model: ModelDescription,
    event: ReadEvent = 'fetch',
    keepsDeleted = false
  ): Promise<Table> {
    return this.#table(model, await this.#source(model, event, keepsDeleted))
  }

  async writable(model: ModelDescription, keepsDeleted = false): Promise<Table> {
    const { parent, options } = model
    const visible = await this.#source(model, 'find', keepsDeleted)
    const own = await this.#applyScope(visible, model, options.writeScope)
    if (!parent?.target.hasWriteScope) return this.#table(model, own)

    const parents = await this.writable(parent.target)
    return this.#table(model, this.#childrenOf(parents.source, parent, own))
  }

  /** The whole table, for locking a row. MySQL does not lock rows through a subquery. */
  unscoped(model: ModelDescription): Table {
    return this.#table(model, tableName(model.table, this.#dialect))
  }

  /** @param ignoresLimit For a many-to-many: gives all links that meet the conditions of `onQuery`. */
  async linked(relation: Relation, ignoresLimit = false): Promise<LinkedTable> {
    const { target, lucid, pivot, ownColumns, targetColumns } = relation
    const onQuery = OnQuery.of(lucid, this.#client)
    const options = onQuery && onQueryOptionsOf(onQuery, target, this.#dialect)
    const visible = await this.#source(target, 'fetch')

    const picksOne = !relation.many && !target.primaryKey.isWithin(targetColumns)
    const needsRanks = onQuery?.isLimited || (onQuery?.isOrdered && (picksOne || !options?.order))
    const ranks = needsRanks && !ignoresLimit ? onQuery.ranks(visible) : undefined
    const links = ranks ?? (pivot && linksOf(lucid, this.#client, onQuery))
    const table = this.#table(
      target,
      onQuery && !pivot ? onQuery.narrow(visible) : visible,
      options
    )
    if (!links) {
      const linked = { table, from: table.from, link: table.columns(targetColumns) }
      const isFirst = () => this.#hasLowestKey(table, targetColumns)
      return picksOne ? { ...linked, perParent: 1, isFirst } : linked
    }

    const alias = this.#alias()
    const joined = pivot ? table.columns(targetColumns) : table.key
    const link = Tuple.named('anemone_own', ownColumns, alias)
    table.pivot = this.#pivotValues(relation, table, link)
    return {
      table,
      from: sql`${table.from} join ${links} as ${alias} on ${Tuple.named('anemone_target', joined, alias).equals(joined)}`,
      link,
      rank: ranks && !options?.order ? sql`${alias}.anemone_rank` : undefined,
    }
  }

  /** The target's table, and the condition that picks the rows of a parent with these values. */
  async relatedTo(
    relation: Relation,
    values: unknown[],
    ignoresLimit = false
  ): Promise<{ table: Table; condition: Sql }> {
    const { table, from, link, rank } = await this.linked(relation, ignoresLimit)
    const parent = Tuple.bound(values)
    const isLinked = link.equals(parent)
    table.pivot = this.#pivotValues(relation, table, parent)
    // Inside a subquery, the table's alias means the subquery's own rows.
    const linkedRows = sql`from ${from} where ${isLinked}`
    if (!rank) {
      const isJoined = from.text !== table.from.text
      const condition = isJoined
        ? sql`${table.key} in (select ${table.key.list} ${linkedRows})`
        : isLinked
      return { table, condition }
    }

    const { model, alias, key, onQuery } = table
    const ranks = sql`select ${key.as('anemone_key')}, min(${rank}) as anemone_rank ${linkedRows} group by ${key.list}`
    const isRanked = Tuple.named('anemone_key', key, sql`ranks`).equals(key)
    const source = sql`(select ${alias}.*, ranks.anemone_rank from ${table.from} join (${ranks}) as ranks on ${isRanked})`
    const options = { ...onQuery, rank: table.column('anemone_rank') }
    const ranked = new Table(model, this.#dialect, source, alias, options)
    ranked.pivot = table.pivot
    return { table: ranked, condition: TRUE }
  }

  /** Clears the cached scopes, since one that queries the database may change after a write. */
  forget(): void {
    this.#sources.find.clear()
    this.#sources.fetch.clear()
    // The next write of a batch then sends the same SQL, and SQLite reuses its prepared statement.
    this.#aliases = 0
  }

  async #source(model: ModelDescription, event: ReadEvent, keepsDeleted = false): Promise<Sql> {
    const known = !keepsDeleted && this.#sources[event].get(model)
    if (known) return known

    const own = await this.ownRows(model, event, keepsDeleted)
    const { parent } = model
    const source = parent
      ? this.#childrenOf(await this.#source(parent.target, event), parent, own)
      : own
    if (!keepsDeleted) this.#sources[event].set(model, source)
    return source
  }

  /** The rows that belong to one of these parents, which may be in the bin. */
  async under(parents: Sql, model: ModelDescription, keepsDeleted: boolean): Promise<Sql> {
    const own = await this.ownRows(model, 'fetch', keepsDeleted)
    return this.#childrenOf(parents, model.parent!, own)
  }

  /** What the model's own hooks and scope leave, whatever its parent's do. */
  async ownRows(model: ModelDescription, event: ReadEvent, keepsDeleted: boolean): Promise<Sql> {
    const builder = withDeleted(model.Model.query({ client: this.#client }))
    await shapeWith(builder, () => model.Model.$hooks.runner(`before:${event}`).run(builder))

    const all = model.options.readOnly
      ? await populatedTable(model.Model, this.#client)
      : tableName(model.table, this.#dialect)
    const deleted = !keepsDeleted && model.deletedColumn && this.#dialect.quote(model.deletedColumn)
    const hooked = narrow(
      deleted ? sql`(select * from ${all} where ${deleted} is null)` : all,
      builder,
      model.hasKey
    )
    return this.#applyScope(hooked, model, model.options.scope)
  }

  async #applyScope(source: Sql, model: ModelDescription, scope?: ResourcefulScope): Promise<Sql> {
    if (!scope) return source
    const builder: ModelQuery = withDeleted(this.#client.modelQuery(model.Model))
    await shapeWith(builder, () => scope(builder, this.#ctx))
    return narrow(source, builder, model.hasKey)
  }

  /** The rows of `source` that belong to one of `parents`. */
  #childrenOf(parents: Sql, { ownColumns, targetColumns }: Relation, source: Sql): Sql {
    const own = Tuple.of(this.#dialect, ownColumns, sql`anemone_child`)
    const target = Tuple.of(this.#dialect, targetColumns, sql`anemone_parent`)
    return sql`(select anemone_child.* from ${source} as anemone_child
      where ${own} in (select ${target.list} from ${parents} as anemone_parent))`
  }

  #pivotValues({ pivot, targetColumns }: Relation, table: Table, parent: Tuple): Map<Field, Sql> {
    const columns = (names: string[]) => Tuple.of(this.#dialect, names, sql`anemone_pivot`)
    const readable = pivot?.fields.filter(({ writeOnly }) => !writeOnly) ?? []
    return new Map(
      readable.map((field) => [
        field,
        sql`(select ${columns([field.column])} from ${tableName(pivot!.table, this.#dialect)} as anemone_pivot
          where ${columns(pivot!.ownColumns).equals(parent)}
          and ${columns(pivot!.targetColumns).equals(table.columns(targetColumns))} limit 1)`,
      ])
    )
  }

  #hasLowestKey(table: Table, link: string[]): Sql {
    const other = this.#table(table.model, table.source)
    return sql`not exists (select 1 from ${other.from} where ${other.columns(link).equals(table.columns(link))} and ${other.key} < ${table.key})`
  }

  #table(model: ModelDescription, source: Sql, onQuery?: OnQueryOptions): Table {
    return new Table(model, this.#dialect, source, this.#alias(), onQuery)
  }

  #alias(): Sql {
    return new Sql(`t${this.#aliases++}`)
  }
}

function onQueryOptionsOf(
  onQuery: OnQuery,
  model: ModelDescription,
  dialect: Dialect
): OnQueryOptions {
  const order = onQuery.order.map(({ column, descending }) => ({
    field: model.allFields.find((field) => field.column === column)!,
    descending,
  }))
  // MySQL sorts an ENUM by its place in the list, but compares it as text.
  const isByFields = order.every(
    ({ field }) => field && !(field.type.enum && dialect.name === 'mysql')
  )
  const { columns } = onQuery
  return {
    order: isByFields ? order : undefined,
    columns: columns && new Set([...columns, ...model.primaryKey.columns]),
  }
}
