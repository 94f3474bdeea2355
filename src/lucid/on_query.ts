import { isAsyncFunction } from 'node:util/types'
import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import { E_INVALID_DECLARATION } from '../config/index.js'
import { pivotJoin } from './keys/relation_queries.js'
import { byColumn, primaryKeyOf } from './keys/values.js'
import { orderClauseOf } from './order_clause.js'
import {
  inspect,
  type ModelQuery,
  narrow,
  selectedColumns,
  subqueryOf,
  withoutSchema,
} from './queries.js'
import { linkOf, type LucidRelation } from './relations.js'
import { dialectOf } from './sql/dialect_of.js'
import { and, Sql, sql } from './sql/fragment.js'
import { isInRange, rankPerParent } from './sql/ranks.js'
import { aliasesOf } from './sql/tuple.js'

type Knex = ModelQuery['knexQuery']

interface GroupConstraints {
  limit?: number
  orderBy?: { column: string; direction?: string }
}

type Direction = 'asc' | 'desc'

/** The terms of an order, as Knex takes them. */
const termsOf = (columns: string[], order: Direction) =>
  columns.map((column) => ({ column, order }))

const hookOf = (relation: LucidRelation) => Reflect.get(relation, 'onQueryHook')

/** A relation's `onQuery`, applied to the builder that Lucid's `preload` would give it. */
export class OnQuery {
  #relation: LucidRelation
  #builder: ModelQuery
  #group: GroupConstraints
  #table: string
  /** Its `offset` and `limit`, which count the rows of each parent. */
  #range: { offset: number; limit: number }

  static isOn(relation: LucidRelation): boolean {
    return Boolean(hookOf(relation))
  }

  static of(relation: LucidRelation, client: QueryClientContract): OnQuery | undefined {
    return hookOf(relation) && new OnQuery(relation, client)
  }

  /** Throws if the relation's `onQuery` asks for something that cannot be honoured. */
  static check(relation: LucidRelation): void {
    // The failure of an async one could not be caught here.
    if (!hookOf(relation) || isAsyncFunction(hookOf(relation))) return
    const Related: LucidModel = relation.relatedModel()
    try {
      OnQuery.of(relation, Related.$adapter.modelConstructorClient(Related))
    } catch (error) {
      // It may need a request, and is then checked whenever it is used.
      if (error instanceof E_INVALID_DECLARATION) throw error
    }
  }

  private constructor(relation: LucidRelation, client: QueryClientContract) {
    const builder = relation.eagerQuery([], client) as unknown as ModelQuery
    const { limit, offset } = inspect(builder)._single
    this.#relation = relation
    this.#builder = builder
    this.#group = Reflect.get(builder, 'groupConstraints')
    this.#table = withoutSchema(builder.model.table)
    this.#range = { offset: Number(offset ?? 0), limit: Number(limit ?? Infinity) }

    const problem = this.#problem()
    if (problem) {
      const subject = `${relation.model.name}.${relation.relationName}`
      throw new E_INVALID_DECLARATION(subject, `its onQuery ${problem}`)
    }
    // On the whole table, these would count the rows of all parents together.
    builder.knexQuery.clear('limit').clear('offset')
    if (this.#pickedBy) builder.orderBy(this.#pickedBy)
  }

  #problem(): string | undefined {
    const { _statements: clauses, _single: single } = inspect(this.#builder)
    if (this.#group.limit && this.#isToOne) {
      return 'has groupLimit, which Lucid allows only on a relation to many. Use orderBy'
    }
    if (clauses.some((clause) => 'distinctOn' in clause)) {
      return 'has distinctOn. To pick rows for each parent, use groupLimit or a has-one with orderBy'
    }
    const aggregates = clauses.some(({ type }) => type === 'aggregate' || type === 'aggregateRaw')
    if (aggregates && !this.#has('group')) {
      return 'aggregates all rows into one. Use a subquery, as withCount does'
    }
    if (withoutSchema(String(single.table)) !== this.#table) {
      return 'reads from another table or an alias. Use a join, or a model for that table'
    }
    if (this.#relation.type === 'manyToMany' && this.#has('union')) {
      return 'has a union, whose rows have no pivot row. Use orWhere'
    }
    return undefined
  }

  #has(grouping: string): boolean {
    return inspect(this.#builder)._statements.some((clause) => clause.grouping === grouping)
  }

  get #isToOne(): boolean {
    return this.#relation.type === 'hasOne' || this.#relation.type === 'belongsTo'
  }

  get #key(): string[] {
    return primaryKeyOf(this.#builder.model).columns.map((column) => `${this.#table}.${column}`)
  }

  /** The order in which `groupLimit` counts rows. Lucid's default is the highest key first. */
  get #pickedBy(): { column: string; order: Direction }[] | undefined {
    const { limit, orderBy } = this.#group
    if (!limit) return undefined
    if (!orderBy) return termsOf(this.#key, 'desc')
    const column = this.#builder.model.$keys.attributesToColumns.resolve(orderBy.column)
    return termsOf([column], orderBy.direction?.toLowerCase() === 'desc' ? 'desc' : 'asc')
  }

  get isLimited(): boolean {
    const { offset, limit } = this.#range
    return offset > 0 || limit < Infinity || Boolean(this.#group.limit)
  }

  get isOrdered(): boolean {
    return this.#has('order')
  }

  /** The terms of its order. `column` is absent unless a term is just a column of the related model. */
  get order(): { column?: string; descending: boolean }[] {
    return inspect(this.#builder)
      ._statements.filter(({ grouping }) => grouping === 'order')
      .map(({ type, value, direction, nulls }) => ({
        column: type === 'orderByBasic' && !nulls ? this.#ownColumn(value) : undefined,
        descending: direction?.toLowerCase() === 'desc',
      }))
  }

  #ownColumn(name: unknown): string | undefined {
    if (typeof name !== 'string') return undefined
    const [column, table = this.#table] = name.split('.').reverse()
    return table === this.#table ? column : undefined
  }

  /** The columns that it selects, or `undefined` for all. */
  get columns(): string[] | undefined {
    const pivot = `${this.#relation.pivotTable}.`
    const names = selectedColumns(this.#builder)
      .filter((name) => !name.startsWith(pivot))
      .map(withoutSchema)
    return names.length === 0 || names.includes('*') ? undefined : names
  }

  /** The rows of `source` that meet its conditions. Not for a many-to-many. */
  narrow(source: Sql): Sql {
    return narrow(source, this.#builder.clone())
  }

  /** A copy of its query, without the order. */
  unordered(): Knex {
    return inspect(this.#builder).clone().clearOrder()
  }

  /**
   * The rows of `source` that each parent shows: the parent's values as `anemone_own`, the row's as
   * `anemone_target`, and its place among the parent's rows as `anemone_rank`.
   */
  ranks(source: Sql): Sql {
    const { client } = this.#builder
    const raw = ({ text, bindings }: Sql) => client.knexRawQuery(text, bindings as string[])
    const { own, target } = this.#linkColumns()
    const links = linkAliases({ own, target })
    const query = this.unordered().clearSelect()
    if (this.#has('union')) {
      // A union's rows can be numbered only from outside.
      source = this.narrow(source)
      query.clear('union').clearWhere().clear('join')
    }
    query.from(raw(sql`${source} as ${dialectOf(client).quote(this.#table)}`))
    if (this.#relation.type === 'manyToMany') joinPivot(query, this.#relation)

    const rankIn = (ordered: Knex) => rankPerParent(new Sql('??', [own]), this.#totalOrder(ordered))
    query.select(links)
    query.select(raw(sql`${rankIn(this.#builder.knexQuery)} as anemone_rank`))

    const { offset, limit } = this.#range
    const range = { offset, limit: this.#isToOne ? Math.min(limit, 1) : limit }
    const conditions = [isInRange(sql`anemone_rank`, range)]
    if (this.#pickedBy) {
      query.select(raw(sql`${rankIn(this.unordered().orderBy(this.#pickedBy))} as anemone_pick`))
      conditions.push(isInRange(sql`anemone_pick`, { limit: Number(this.#group.limit) }))
    }

    const kept = sql`from ${subqueryOf({ knexQuery: query })} as numbered where ${and(conditions)}`
    const names = new Sql(Object.keys(links).join(', '))
    // A join may repeat a row.
    return this.#has('join')
      ? sql`(select ${names}, min(anemone_rank) as anemone_rank ${kept} group by ${names})`
      : sql`(select ${names}, anemone_rank ${kept})`
  }

  #linkColumns(): LinkColumns {
    const relation = this.#relation
    if (relation.type === 'manyToMany') return pivotColumnsOf(relation)
    const own = linkOf(relation).target.columns.map((column) => `${this.#table}.${column}`)
    return { own, target: this.#key }
  }

  /** Rows that tie are sorted by their keys, in the direction of the last term. */
  #totalOrder(query: Knex): Sql {
    const direction = this.order.at(-1)?.descending ? 'desc' : 'asc'
    return orderClauseOf(query.clone().orderBy(termsOf(this.#key, direction)), this.#relation)
  }
}

/** The columns, each with its table, that hold the values of a link's parent and of its target. */
type LinkColumns = Record<'own' | 'target', string[]>

function pivotColumnsOf(relation: LucidRelation): LinkColumns {
  const { own, target } = linkOf(relation).pivot!
  const qualified = (column: string) => `${withoutSchema(relation.pivotTable)}.${column}`
  return { own: own.map(qualified), target: target.map(qualified) }
}

/** For a `select`, with the aliases of a `Tuple`. */
function linkAliases({ own, target }: LinkColumns): Record<string, unknown> {
  return {
    ...byColumn(aliasesOf('anemone_own', own), own),
    ...byColumn(aliasesOf('anemone_target', target), target),
  }
}

/** `onQuery` may name the pivot's columns as well as the target's. */
function joinPivot(query: Knex, relation: LucidRelation): Knex {
  return query.innerJoin(relation.pivotTable, pivotJoin(relation))
}

/** The links of a many-to-many that meet `onQuery`, as `anemone_own` and `anemone_target`. */
export function linksOf(
  relation: LucidRelation,
  client: QueryClientContract,
  onQuery: OnQuery | undefined
): Sql {
  const query: Knex = onQuery
    ? joinPivot(onQuery.unordered().clearSelect(), relation)
    : client.knexQuery().from(relation.pivotTable)
  return subqueryOf({ knexQuery: query.select(linkAliases(pivotColumnsOf(relation))) })
}

/**
 * A relation whose pivot queries are safe. Lucid's own run `onQuery` on the pivot table alone, where a
 * column of the target is an error and an `orWhere` detaches too much. These run it in a subquery.
 */
export function forPivotQueries(
  relation: LucidRelation,
  client: QueryClientContract
): LucidRelation {
  function onQueryHook(links: ModelQuery): void {
    const targets = relation.eagerQuery([], client) as unknown as ModelQuery
    targets.wrapExisting()
    for (const [target, related] of Object.entries(pivotJoin(relation)))
      targets.whereColumn(related, target)
    inspect(targets)
    targets.knexQuery.clearSelect().clearOrder().clear('limit').clear('offset')
    const { text, bindings } = subqueryOf(targets)
    links.whereRaw(`exists ${text}`, bindings as string[])
  }

  return Object.create(relation, { onQueryHook: { value: hookOf(relation) && onQueryHook } })
}
