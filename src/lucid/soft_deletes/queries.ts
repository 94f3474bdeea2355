import type { LucidModel } from '@adonisjs/lucid/types/model'
import { DateTime } from 'luxon'
import { patch } from '../patch.js'
import { type ModelQuery, type QueryState, tableOf, withoutSchema } from '../queries.js'
import { linkOf } from '../relations.js'
import { deletionOf, hasBin } from './deletion.js'

type Knex = ModelQuery['knexQuery']

/** Is kept among Knex's own options of a query, so that `clone` and `paginate` copy it. */
const MODE = 'anemoneDeleted'

const stateOf = (query: { knexQuery: object }) => query.knexQuery as QueryState

/**
 * Makes a Lucid query match deleted records too. Its `delete()` then deletes for good.
 * @example const ticket = await withDeleted(Ticket.query()).where('id', 7).firstOrFail()
 */
export function withDeleted<Query extends { knexQuery: object }>(query: Query): Query {
  Reflect.set(stateOf(query)._single, MODE, 'with')
  return query
}

/**
 * Makes a Lucid query match only deleted records. Its `delete()` then deletes for good.
 * @example const bin = await onlyDeleted(Ticket.query()).orderBy('deletedAt', 'desc')
 */
export function onlyDeleted<Query extends { knexQuery: object }>(query: Query): Query {
  Reflect.set(stateOf(query)._single, MODE, 'only')
  return query
}

/** Read hooks miss `whereHas`, `withCount`, subqueries and `pojo`. Each of them calls `applyWhere`. */
export function patchDeletedRows(): void {
  patch('ModelQueryBuilder', 'applyWhere', (original: () => void) => {
    return function (this: ModelQuery) {
      original.call(this)
      if (!this.isChildQuery && hasBin(this.model)) applyMode(this)
    }
  })
}

function applyMode(query: ModelQuery): void {
  const { model: Model, knexQuery } = query
  const state = stateOf(query)
  const mode = Reflect.get(state._single, MODE)
  // A query for a pivot table, or from a subquery, has no such column.
  if (mode === 'with' || tableOf(state) !== Model.table) return

  const name = /\sas\s+(.+)/i.exec(String(state._single.table))?.[1] ?? withoutSchema(Model.table)
  groupAlternatives(state, knexQuery)
  if (mode === 'only') return void knexQuery.where((group) => whereDeleted(group, Model, name))

  const { own } = deletionOf(Model)
  if (own) knexQuery.whereNull(`${name}.${own.column}`)
  const parent = deletedParent(Model, name)
  if (parent) knexQuery.whereNotExists(parent)

  if (own && state._method === 'del') {
    const { prepare } = Model.$getColumn(own.property)!
    const row = new Model().useConnection(query.client.connectionName)
    knexQuery.update(own.column, prepare!(DateTime.utc(), own.property, row))
  }
}

/** A condition that is added after `a or b` must hold for both. */
function groupAlternatives(state: QueryState, knexQuery: Knex): void {
  const clauses = state._statements.filter(({ grouping }) => grouping === 'where')
  if (!clauses.some(({ bool, type }) => bool === 'or' || type === 'whereRaw')) return
  knexQuery.clearWhere().where((group) => {
    stateOf({ knexQuery: group })._statements.push(...clauses)
  })
}

function whereDeleted(group: Knex, Model: LucidModel, name: string): void {
  const { own } = deletionOf(Model)
  if (own) group.whereNotNull(`${name}.${own.column}`)
  const parent = deletedParent(Model, name)
  if (parent) group.orWhereExists(parent)
}

/** A subquery for a row's parent, if that is deleted. */
function deletedParent(Model: LucidModel, name: string): ((subquery: Knex) => void) | undefined {
  const { parent } = deletionOf(Model)
  if (!parent || !hasBin(parent.relatedModel())) return undefined

  const Parent: LucidModel = parent.relatedModel()
  const alias = name.startsWith('anemone_up') ? `${name}_up` : 'anemone_up'
  const { own, target } = linkOf(parent)
  const keys = target.columns.map((column) => `${alias}.${column}`)
  return (subquery) => {
    subquery.select(keys).from(`${Parent.table} as ${alias}`)
    for (const [index, key] of keys.entries())
      subquery.whereRaw('?? = ??', [key, `${name}.${own.columns[index]}`])
    subquery.where((group) => whereDeleted(group, Parent, alias))
  }
}
