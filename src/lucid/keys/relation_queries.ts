/*
 * Lucid links two models by one pair of columns. For a relation that has several, these patches
 * write the conditions of its queries, and fill in its foreign keys.
 */
import type { LucidRow, ModelObject } from '@adonisjs/lucid/types/model'
import { patch } from '../patch.js'
import { type ModelQuery, withoutSchema } from '../queries.js'
import { isComposite, linkOf, type LucidRelation } from '../relations.js'
import { CompositePivotClient } from './pivot_client.js'
import { storedText } from './text.js'
import { storedValues } from './values.js'

type Client = ModelQuery['client']

/** Any of Lucid's builders for a relation, with the members that its public types leave out. */
type RelationQuery = ModelQuery & {
  relation: LucidRelation
  parent: LucidRow | LucidRow[]
  appliedConstraints: boolean
  selfJoinAlias: string
  isPivotOnlyQuery?: boolean
  cherryPickingKeys?: boolean
  hasAggregates: boolean
  queryAction(): string
  pivotColumns(columns: string[]): void
}

const KINDS = ['BelongsTo', 'HasOne', 'HasMany', 'ManyToMany'] as const

export function patchCompositeRelations(): void {
  for (const kind of KINDS) {
    patch(`${kind}QueryBuilder`, 'applyConstraints', constraining(toParents))
    patch(`${kind}SubQueryBuilder`, 'applyConstraints', constraining(toOuterQuery))
  }

  for (const kind of ['BelongsTo', 'HasOne', 'HasMany'] as const) {
    patch(`${kind}QueryBuilder`, 'getRelationKeys', (original: () => string[]) => {
      return function (this: RelationQuery) {
        const { relation } = this
        return isComposite(relation) ? linkOf(relation).target.properties : original.call(this)
      }
    })
    patch(kind, 'hydrateForPersistance', (original: (...rows: ModelObject[]) => void) => {
      return function (this: LucidRelation, parent: ModelObject, related: ModelObject) {
        if (isComposite(this)) copyLink(this, parent, related)
        else original.call(this, parent, related)
      }
    })
  }

  for (const kind of ['HasMany', 'ManyToMany'] as const) {
    patch(`${kind}QueryBuilder`, 'getGroupLimitQuery', (original: () => unknown) => {
      return function (this: RelationQuery) {
        return original.call(isComposite(this.relation) ? partitionedByLink(this) : this)
      }
    })
  }

  type MakeClient = (parent: LucidRow, client: Client) => unknown
  patch('HasMany', 'client', (original: MakeClient) => {
    return function (this: LucidRelation, parent: LucidRow, client: Client) {
      if (!isComposite(this)) return original.call(this, parent, client)
      // `fetchOrCreateMany` and `updateOrCreateMany` add this to the properties that they match by.
      const foreignKey = { value: linkOf(this).target.properties }
      return original.call(Object.create(this, { foreignKey }), parent, client)
    }
  })
  patch('ManyToMany', 'client', (original: MakeClient) => {
    return function (this: LucidRelation, parent: LucidRow, client: Client) {
      if (!isComposite(this)) return original.call(this, parent, client)
      return new CompositePivotClient(this, parent, client)
    }
  })
}

function constraining(constrain: (query: RelationQuery) => void) {
  return (original: () => void) =>
    function (this: RelationQuery) {
      if (!isComposite(this.relation)) return original.call(this)
      if (this.appliedConstraints) return
      this.appliedConstraints = true
      constrain(this)
    }
}

/** The columns that hold the parent's values: those of the related table, or of the pivot table. */
function linkColumns(relation: LucidRelation, related = tableOf(relation)): string[] {
  const { target, pivot } = linkOf(relation)
  const table = pivot ? withoutSchema(relation.pivotTable) : related
  return (pivot?.own ?? target.columns).map((column) => `${table}.${column}`)
}

const tableOf = (relation: LucidRelation) => withoutSchema(relation.relatedModel().table)

/** The join condition of a many-to-many: each column of the pivot table, with the related one. */
export function pivotJoin(
  relation: LucidRelation,
  related = tableOf(relation)
): Record<string, string> {
  const { target, pivot } = linkOf(relation)
  const table = withoutSchema(relation.pivotTable)
  return Object.fromEntries(
    pivot!.target.map((column, at) => [`${table}.${column}`, `${related}.${target.columns[at]}`])
  )
}

/** For `related(…).query()` and preloads. */
function toParents(query: RelationQuery): void {
  const { relation, parent } = query
  const { own, pivot } = linkOf(relation)
  const isWrite = ['update', 'delete'].includes(query.queryAction())

  if (pivot && (isWrite || query.isPivotOnlyQuery)) query.from(relation.pivotTable)
  else if (pivot) {
    if (!query.hasAggregates) {
      if (!query.cherryPickingKeys) query.select('*')
      const { pivotColumns, pivotTimestamps } = relation
      const columns = [...pivot.own, ...pivot.target, ...pivotColumns, ...pivotTimestamps]
      query.pivotColumns([...new Set(columns)])
    }
    query.knexQuery.innerJoin(relation.pivotTable, pivotJoin(relation))
  }

  const columns = linkColumns(relation)
  const rows = [parent].flat().map((row) => storedValues(row, own.properties) as string[])
  const distinct = new Map(rows.map((row) => [storedText(row), row]))
  query.wrapExisting()
  // A null equals nothing, where Knex would ask for `is null`.
  if (distinct.size !== 1 || rows[0].includes(null!)) query.whereIn(columns, [...distinct.values()])
  else for (const [index, column] of columns.entries()) query.where(column, rows[0][index])

  const isToOne = relation.type === 'belongsTo' || relation.type === 'hasOne'
  if (isToOne && !isWrite && !Array.isArray(parent)) query.limit(1)
}

/** For `whereHas` and `withCount`. */
function toOuterQuery(query: RelationQuery): void {
  const { relation, knexQuery } = query
  const { own, pivot } = linkOf(relation)
  const [outer, inner] = [relation.model.table, relation.relatedModel().table]
  const related = outer === inner ? query.selfJoinAlias : withoutSchema(inner)
  if (outer === inner) knexQuery.from(`${inner} as ${related}`)
  if (pivot) knexQuery.innerJoin(relation.pivotTable, pivotJoin(relation, related))

  query.wrapExisting()
  for (const [index, column] of linkColumns(relation, related).entries())
    query.where(`${outer}.${own.columns[index]}`, query.client.ref(column))
}

/** Lucid binds the column to partition by first, and Knex takes a list of columns in its place. */
function partitionedByLink(query: RelationQuery): RelationQuery {
  const raw = (text: string, [, ...others]: string[]) =>
    query.client.raw(text, [linkColumns(query.relation), ...others] as string[])
  const client = Object.create(query.client, { raw: { value: raw } })
  return Object.create(query, { client: { value: client } })
}

function copyLink(relation: LucidRelation, parent: ModelObject, related: ModelObject): void {
  const { own, target } = linkOf(relation)
  const [from, keys, to, foreignKeys] =
    relation.type === 'belongsTo'
      ? [related, target.properties, parent, own.properties]
      : [parent, own.properties, related, target.properties]
  // It throws for a part that is missing.
  storedValues(from as LucidRow, keys)
  for (const [index, key] of keys.entries()) to[foreignKeys[index]] = from[key]
}
