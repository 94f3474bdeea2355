import { settings } from '../../config/index.js'
import { E_INVALID_QUERY } from '../../http/index.js'
import { limit, type Sql, sql, valuesAt } from '../../lucid/index.js'
import { operationThrough } from '../access/model_access.js'
import { dependsOnRow } from '../access/verdict.js'
import type { Caller } from '../caller.js'
import { E_RECORD_NOT_FOUND } from '../errors.js'
import { quoted } from '../input_checks.js'
import type { ModelDescription, Relation } from '../model_description.js'
import { orderBy, resolveOrder } from '../query/order.js'
import type { Table } from '../query/tables.js'
import { hydrate, type HydratedRow } from '../records/instances.js'
import { mayFollowLoaded, Presenter } from '../records/presenter.js'
import { allColumns, shapeOf } from '../records/shape.js'
import type { PlainRecord } from '../records/types.js'
import { type CursorPage, type ListOptions, listPage, type Page, prepareList } from './list.js'
import { hydrateOrFail, rowByKey } from './read.js'

export function relationNamed(model: ModelDescription, name: string): Relation {
  const relation = model.relations.get(name)
  if (relation) return relation
  throw new E_RECORD_NOT_FOUND(`${model.name} has no relation ${quoted(name)}`)
}

/** The target's table, and the condition that picks one parent's rows from it. */
export function relatedRows(
  caller: Caller,
  relation: Relation,
  parent: HydratedRow,
  { ignoresLimit = false } = {}
): Promise<{ table: Table; condition: Sql }> {
  return caller.tables.relatedTo(relation, valuesAt(parent.row, relation.ownColumns), ignoresLimit)
}

async function loadRelated(
  caller: Caller,
  relation: Relation,
  parent: HydratedRow,
  count: number
): Promise<{ table: Table; sources: HydratedRow[] }> {
  const { table, condition } = await relatedRows(caller, relation, parent)
  const order = orderBy(await resolveOrder(caller, table), caller.dialect)
  const rows = await caller.select(
    sql`select ${allColumns(table)} from ${table.from} where ${condition} ${order} ${limit(count)}`
  )
  return { table, sources: await hydrate(caller, table.model, rows, 'fetch') }
}

/** @param load Gives the related rows to a rule that looks at them, in place of a query. */
export async function mayFollow(
  caller: Caller,
  relation: Relation,
  parent: HydratedRow,
  load?: () => Promise<HydratedRow[]>
): Promise<boolean> {
  const verdict = await caller.access(relation.owner).follow(relation)
  if (!dependsOnRow(verdict)) return verdict
  if (load) return mayFollowLoaded({ relation, verdict }, parent, await load())

  const count = relation.many ? settings().limits.includedRows : 1
  const { sources } = await loadRelated(caller, relation, parent, count)
  return mayFollowLoaded({ relation, verdict }, parent, sources)
}

/** Throws unless the caller may follow the relation from this parent. */
export async function requireFollowing(
  caller: Caller,
  relation: Relation,
  parent: HydratedRow,
  load?: () => Promise<HydratedRow[]>
): Promise<void> {
  const { name, owner } = relation
  if (await mayFollow(caller, relation, parent, load)) return
  throw caller.access(owner).refusal('read', `read ${name} of this ${owner.name}`)
}

export async function related(
  caller: Caller,
  model: ModelDescription,
  id: unknown,
  name: string,
  options: ListOptions
): Promise<PlainRecord | null | Page | CursorPage> {
  await caller.access(model).require('read')
  const relation = relationNamed(model, name)
  const row = await rowByKey(caller, await caller.tables.visible(model, 'find'), id)
  const parent = await hydrateOrFail(caller, model, row)
  await requireFollowing(caller, relation, parent)
  await caller.access(relation.target).require(operationThrough(relation))

  if (options.deleted && relation.target.deletedColumn)
    throw new E_INVALID_QUERY(
      `deleted is for a list of ${relation.target.name} itself, not for a relation`
    )

  if (relation.many) {
    const { table, condition } = await relatedRows(caller, relation, parent)
    return listPage(caller, await prepareList(caller, table, options, condition), options)
  }

  const { table, sources } = await loadRelated(caller, relation, parent, 1)
  const shape = await shapeOf(caller, table, options)
  return sources.length > 0 ? new Presenter(caller).one(shape, sources[0]) : null
}
