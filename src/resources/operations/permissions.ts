import type { LucidRow } from '@adonisjs/lucid/types/model'
import { type Row, withoutRelation } from '../../lucid/index.js'
import { operationThrough } from '../access/model_access.js'
import { dependsOnRow, holdsFor, type Verdict } from '../access/verdict.js'
import type { Caller } from '../caller.js'
import type { OperationName, RuleName } from '../declarations/options.js'
import { keyText } from '../key.js'
import type { ModelDescription, Relation } from '../model_description.js'
import type { Table } from '../query/tables.js'
import { hydrateForReading, type HydratedRow } from '../records/instances.js'
import { Presenter } from '../records/presenter.js'
import { shapeOf } from '../records/shape.js'
import { rowsByKeys } from './read.js'
import { isAvailable } from './run.js'

/**
 * What a caller may do with a model, or with one of its records. The lists hold public names.
 * @example const { update, updatable }: Permissions = await tickets.permissions(7)
 */
export interface Permissions extends Record<OperationName, boolean> {
  readable: string[]
  /** The fields to filter, sort, group and aggregate by. */
  queryable: string[]
  creatable: string[]
  updatable: string[]
  /** The relations to include or follow. */
  relations: string[]
  /** The relations that a filter or a sort may go through. */
  queryableRelations: string[]
  /** The many-to-many relations to set. */
  settableRelations: string[]
  /** The relations to write with the record. Absent if the model has no nested relation. */
  nestedRelations?: string[]
  /** The actions to run: for a record, those whose `when` holds. Absent if the model has no action. */
  actions?: string[]
  /** Absent if the model has no `softDelete`. */
  restore?: boolean
  purge?: boolean
  /** Absent if the model has no `history`. */
  history?: boolean
}

async function namesWhere<Member extends { name: string }>(
  members: Map<string, Member>,
  test: (member: Member) => Promise<boolean>
): Promise<string[]> {
  const names = []
  for (const member of members.values()) if (await test(member)) names.push(member.name)
  return names
}

/** Without a row, a rule that depends on one counts as passing. */
export async function permissionsOf(
  caller: Caller,
  model: ModelDescription,
  row?: { instance: LucidRow; isWritable: boolean; follows: (relation: Relation) => boolean }
): Promise<Permissions> {
  const { fields, relations, primaryKey } = model
  const access = caller.access(model)
  const may = async (verdict: Verdict | Promise<Verdict>) =>
    row ? holdsFor(await verdict, row.instance) : (await verdict) !== false
  const mayFollow = async (relation: Relation) =>
    row?.follows(relation) ?? may(access.follow(relation))
  const mayChange = async (operation: RuleName) =>
    row?.isWritable !== false && may(access.operation(operation))

  const list = await may(access.operation('list'))
  const read = await may(access.operation('read'))
  const create = await may(access.operation('create'))
  const update = await mayChange('update')
  const sees = list || read

  async function maySet(relation: Relation): Promise<boolean> {
    const target = caller.access(relation.target)
    if (!(await may(access.set(relation))) || !(await mayFollow(relation))) return false
    if (relation.pivot) return may(target.rules('list'))

    for (const operation of ['create', 'update', 'delete'] as const) {
      if (await target.operation(operation)) return true
    }
    return false
  }

  const permissions: Permissions = {
    list,
    read,
    create,
    update,
    delete: await mayChange('delete'),
    readable: await namesWhere(fields, async (field) => sees && may(access.read(field))),
    queryable: await namesWhere(fields, async (field) => sees && access.query(field)),
    creatable: await namesWhere(
      fields,
      async (field) => create && (await access.write(field)) === true
    ),
    updatable: await namesWhere(
      fields,
      async (field) => update && !primaryKey.has(field) && may(access.write(field))
    ),
    relations: await namesWhere(relations, async (relation) => {
      const target = caller.access(relation.target)
      return (
        sees && (await mayFollow(relation)) && may(target.operation(operationThrough(relation)))
      )
    }),
    queryableRelations: await namesWhere(
      relations,
      async (relation) => sees && access.queryThrough(relation)
    ),
    settableRelations: await namesWhere(
      relations,
      async (relation) => update && Boolean(relation.pivot) && maySet(relation)
    ),
  }

  if (model.nestedRelations.length > 0) {
    permissions.nestedRelations = await namesWhere(
      relations,
      async (relation) => relation.isNested && (update || (create && !row)) && maySet(relation)
    )
  }
  if (model.options.softDelete) {
    permissions.restore = await mayChange('restore')
    permissions.purge = await mayChange('purge')
  }
  if (model.options.history) permissions.history = read && (await may(access.operation('history')))
  if (model.actions.size > 0) {
    permissions.actions = await namesWhere(model.actions, async (action) => {
      if (!row) return may(access.run(action))
      const isAllowed = !action.isStatic && row.isWritable && (await may(access.run(action)))
      return isAllowed && isAvailable(caller, action, row.instance)
    })
  }
  return permissions
}

/** The permissions for each of these rows that the caller can see, by the text of its id. */
export async function permissionsForRows(
  caller: Caller,
  model: ModelDescription,
  ids: readonly unknown[]
): Promise<Map<string, Permissions>> {
  const access = caller.access(model)
  if (!(await access.operation('list'))) await access.require('read')

  const table = await caller.tables.visible(model)
  const visible = await rowsByKeys(caller, table, ids)
  const writable = model.hasWriteScope
    ? await rowsByKeys(caller, await caller.tables.writable(model), ids)
    : visible
  const idOf = (row: Row) => keyText(model.primaryKey.idOf(row))
  const writableIds = new Set(writable.map(idOf))

  const sources = await hydrateForReading(caller, model, visible)
  const following = new Map<Relation, boolean[]>()
  for (const relation of model.relations.values()) {
    following.set(relation, await followable(caller, table, relation, sources))
  }

  const permissions = new Map<string, Permissions>()
  for (const [index, { row, instance }] of sources.entries()) {
    const follows = (relation: Relation) => following.get(relation)![index]
    const id = idOf(row)
    const isWritable = writableIds.has(id)
    permissions.set(id, await permissionsOf(caller, model, { instance, isWritable, follows }))
  }
  return permissions
}

/**
 * For each parent, whether the relation's rule lets the caller follow it. The related rows are read
 * only for a rule that looks at them, and then in one query.
 */
async function followable(
  caller: Caller,
  table: Table,
  relation: Relation,
  parents: HydratedRow[]
): Promise<boolean[]> {
  const verdict = await caller.access(table.model).follow(relation)
  if (!dependsOnRow(verdict)) return parents.map(() => verdict)

  const answers = []
  for (const { instance } of parents) {
    const answer = await withoutRelation(instance, relation.property, () =>
      holdsFor(verdict, instance)
    )
    if (answer === undefined) return askLoaded(caller, table, relation, parents)
    answers.push(answer)
  }
  return answers
}

/** Includes the relation, which is left out of exactly the records that the rule refuses. */
async function askLoaded(
  caller: Caller,
  table: Table,
  { name }: Relation,
  parents: HydratedRow[]
): Promise<boolean[]> {
  const shape = await shapeOf(caller, table, { include: [name] })
  const rows = parents.map(({ row }) => row)
  const records = await new Presenter(caller).many(shape, rows)
  return records.map((record) => Object.hasOwn(record, name))
}
