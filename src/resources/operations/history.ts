import { isDeepStrictEqual } from 'node:util'
import { bootedModels } from '../../lucid/index.js'
import { holdsFor } from '../access/verdict.js'
import type { Caller } from '../caller.js'
import { isResourceful } from '../declarations/with_resourceful.js'
import { E_RECORD_NOT_FOUND } from '../errors.js'
import { type Change, type Changes, presentChange } from '../history/changes.js'
import { RecordHistory, type StoredEntry } from '../history/entries.js'
import { idOfLink, type Link } from '../history/link_recorder.js'
import { positiveInteger } from '../input_checks.js'
import { keyText } from '../key.js'
import { describeModel, type ModelDescription, type Relation } from '../model_description.js'
import { type DeletedOptions, tableFor } from '../query/deleted.js'
import { keyOfId, keyOfRow } from '../query/keys.js'
import type { Table } from '../query/tables.js'
import { hydrate, type HydratedRow } from '../records/instances.js'
import { readableFields } from '../records/shape.js'
import { type ListOptions, type Page, pageSize } from './list.js'
import { hydrateOrFail, rowByKey, rowsByKeys } from './read.js'
import { mayFollow } from './related.js'

export type HistoryOptions = Pick<ListOptions, 'page' | 'perPage'> & DeletedOptions

/**
 * One change to a record, with only the fields and links that the caller may read.
 * @example const [latest]: HistoryEntry[] = (await tickets.history(7)).records
 */
export interface HistoryEntry {
  id: number
  at: string
  /** `null` if nobody was signed in. `label` is the user's name, if the caller may read it. */
  actor: { id: unknown; label: string | null; clientId: string | null } | null
  /** `create`, `update`, `delete`, `restore`, or the name of an action that ran on the record. */
  op: string
  changes: Record<string, ShownChange>
}

interface ShownChange {
  from: unknown
  to: unknown
  /** The lists of a many-to-many with very many links leave out those that stayed. */
  partial?: true
}

/** How the changes of one field or relation are shown. It returns nothing to hide one. */
interface Member {
  name: string
  property: string
  show(change: Change): ShownChange | undefined
}

export async function history(
  caller: Caller,
  model: ModelDescription,
  id: unknown,
  options: HistoryOptions
): Promise<Page<HistoryEntry>> {
  if (!model.options.history) throw new E_RECORD_NOT_FOUND(`${model.name} keeps no history`)
  const [page, perPage] = [positiveInteger('page', options.page, 1), pageSize(options)]

  const access = caller.access(model)
  const refusal = () => access.refusal('history', `see the history of this ${model.name}`)
  const verdict = await access.operation('history')
  if (!verdict) throw refusal()
  await access.require('read')
  const table = await tableFor(caller, model, options, 'find')
  const source = await hydrateOrFail(caller, model, await rowByKey(caller, table, id))
  if (!(await holdsFor(verdict, source.instance))) throw refusal()

  const stored = new RecordHistory(
    caller.client,
    model,
    model.primaryKey.toJson(keyOfRow(model, source.row))
  )
  const { entries, total } = await stored.page(page, perPage)
  const changes = entries.map((entry): Changes => JSON.parse(entry.changes))
  const members = await readableMembers(caller, table, source, changes)
  const actorOf = await actorsAmong(caller, entries)

  const records = entries.map((entry, index) => ({
    id: Number(entry.id),
    at: new Date(Number(entry.at)).toISOString(),
    actor: actorOf(entry),
    op: entry.op === 'run' ? entry.action! : entry.op,
    changes: Object.fromEntries(
      members.flatMap(({ name, property, show }) => {
        const shown = changes[index][property] && show(changes[index][property])
        return shown ? [[name, shown]] : []
      })
    ),
  }))
  return { records, total, page, perPage }
}

/** A rule that looks at the row is given the row as it is now. */
async function readableMembers(
  caller: Caller,
  table: Table,
  source: HydratedRow,
  changes: Changes[]
): Promise<Member[]> {
  const members: Member[] = []
  for (const { field, verdict } of await readableFields(caller, table)) {
    if (!(await holdsFor(verdict, source.instance))) continue
    const show: Member['show'] = (change) =>
      'to' in change ? presentChange(field, change, source.instance) : undefined
    members.push({ name: field.name, property: field.property, show })
  }

  for (const relation of table.model.relations.values()) {
    const own = changes.flatMap((one) => one[relation.property] ?? [])
    if (own.length === 0 || !(await caller.access(relation.target).operation('list'))) continue
    if (await mayFollow(caller, relation, source))
      members.push(await linksMember(caller, relation, own))
  }
  return members
}

/** Links to rows that the caller cannot see are left out. */
async function linksMember(caller: Caller, relation: Relation, changes: Change[]): Promise<Member> {
  const { name, property, target } = relation
  const ids = new Set(
    changes.flatMap(({ from, to }) => ([from, to].flat() as Link[]).map(idOfLink))
  )
  const rows = await rowsByKeys(caller, await caller.tables.visible(target), [...ids])
  const keys = new Set(rows.map((row) => keyOfRow(target, row)))
  const visible = (links: unknown) =>
    (links as Link[]).filter((link) => keys.has(keyOfId(target, idOfLink(link))!))

  const show: Member['show'] = ({ from, to, isPartial }) => {
    const shown = { from: visible(from), to: visible(to), ...(isPartial && { partial: isPartial }) }
    return isDeepStrictEqual(shown.from, shown.to) ? undefined : shown
  }
  return { name, property, show }
}

async function actorsAmong(
  caller: Caller,
  entries: StoredEntry[]
): Promise<(entry: StoredEntry) => HistoryEntry['actor']> {
  const users = new Map<string | null, { model: ModelDescription; labels: Map<string, string> }>()
  for (const [table, own] of Map.groupBy(entries, (entry) => entry.actor_table)) {
    const Model = [...bootedModels()].find((one) => one.table === table && isResourceful(one))
    if (!Model) continue
    const model = describeModel(Model)
    const ids = own.map((entry) => entry.actor_id)
    users.set(table, { model, labels: await labelsOf(caller, model, ids) })
  }

  return ({ actor_table: table, actor_id: id, client_id: clientId }) => {
    if (id === null && clientId === null) return null
    const { model, labels } = users.get(table) ?? {}
    const number = /^[1-9]\d{0,14}$/.test(id ?? '') ? Number(id) : undefined
    const key = model ? model.primaryKey.toJson(id) : (number ?? id)
    return { id: key, label: labels?.get(keyText(key)) ?? null, clientId }
  }
}

/** The labels that the caller may read, by key. */
async function labelsOf(
  caller: Caller,
  model: ModelDescription,
  ids: unknown[]
): Promise<Map<string, string>> {
  const labels = new Map<string, string>()
  const access = caller.access(model)
  const { connectionName } = model.Model.$adapter.modelConstructorClient(model.Model)
  if (connectionName !== caller.client.connectionName) return labels
  if (!(await access.operation('read'))) return labels

  const table = await caller.tables.visible(model)
  const readable = await readableFields(caller, table)
  const parts = model.labels.flatMap((label) => readable.filter(({ field }) => field === label))
  const rows = await rowsByKeys(caller, table, [...new Set(ids)])
  for (const { row, instance } of await hydrate(caller, model, rows, 'fetch')) {
    const values = []
    for (const { field, verdict } of parts) {
      if (await holdsFor(verdict, instance)) values.push(field.readFrom(instance))
    }
    const known = values.filter((value) => value !== null)
    if (known.length > 0) labels.set(keyOfRow(model, row), known.join(' '))
  }
  return labels
}
