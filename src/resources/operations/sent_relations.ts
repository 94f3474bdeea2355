import { settings } from '../../config/index.js'
import { type FieldError, isPlainObject } from '../../http/index.js'
import type { Caller } from '../caller.js'
import { E_LIMIT_EXCEEDED } from '../errors.js'
import { fieldError } from '../input_checks.js'
import { keyText } from '../key.js'
import { isSameJson } from '../kinds/json.js'
import type { ModelDescription, Relation } from '../model_description.js'
import { keyOfId } from '../query/keys.js'
import { originOf } from '../records/origin.js'
import { Presenter } from '../records/presenter.js'
import { shapeOf } from '../records/shape.js'
import type { PlainRecord } from '../records/types.js'
import { type Draft, valueIn } from './draft.js'
import { sameValue } from './input.js'
import { findMany } from './read.js'

/**
 * The drafts that were sent with a value for this relation which is not what a read of their row
 * gives. Only a nested relation is stored, so that value would be lost. Without a row, it is empty.
 */
export async function draftsChanging(
  caller: Caller,
  relation: Relation,
  drafts: Draft[]
): Promise<Draft[]> {
  const sending = drafts.filter((draft) => draft.sent(relation) !== undefined)
  const stored = sending.filter(({ row, existing }) => row ?? existing)
  const records = await readRelation(caller, relation, stored)
  const current = new Map(stored.map((draft, at) => [draft, valueIn(records[at], relation.name)]))

  return sending.filter((draft) => {
    const value = current.has(draft) ? current.get(draft) : emptyValue(relation)
    return !isSameRelation(relation, draft.sent(relation), value)
  })
}

/** The indexes of the entries of a many-to-many that hold a related record, with other values than it has. */
export async function changedTargets(
  caller: Caller,
  { target }: Relation,
  entries: unknown[]
): Promise<number[]> {
  const sent = entries.flatMap((entry, index) => {
    if (!isPlainObject(entry)) return []
    const id = target.primaryKey.idIn(entry)
    const names = ['pivot', ...target.primaryKey.names]
    const values = Object.fromEntries(
      Object.entries(entry).filter(([name]) => !names.includes(name))
    )
    return Object.keys(values).length > 0 ? [{ index, id, values }] : []
  })
  if (sent.length === 0) return []

  const include = pathsIn(target, entries, settings().limits.relationDepth)
  const records = await findMany(
    caller,
    target,
    sent.map(({ id }) => id),
    { include }
  )
  const byKey = new Map(records.map((record) => [keyOfId(target, originOf(record)!.key), record]))
  return sent
    .filter(({ id, values }) => !isSameRecord(target, values, byKey.get(keyOfId(target, id))))
    .map(({ index }) => index)
}

export function relationError(relation: Relation): FieldError {
  const problem = `differs from what a read gives, and cannot be written with the record. ${wayToSet(relation)}`
  return fieldError(relation.name, 'relation', problem)
}

function wayToSet({ name, kind, target, linkFields }: Relation): string {
  if (kind === 'manyToMany')
    return `Set its links with PUT /:id/${name} and { "ids": [ … ] }, or with setRelated`

  const link = linkFields
    .filter(({ isPublic, readOnly }) => isPublic && !readOnly)
    .map((field) => field.name)
    .join(' and ')
  if (!link) return `Write the ${target.name} by itself`
  return kind === 'belongsTo'
    ? `Set ${link}, or write the ${target.name} by itself`
    : `Write the ${target.name} by itself, and link it with its ${link}`
}

const emptyValue = ({ many }: Relation) => (many ? [] : null)

/** Reads the relation as deeply as it was sent. There are no records if the caller cannot read that. */
async function readRelation(
  caller: Caller,
  relation: Relation,
  drafts: Draft[]
): Promise<PlainRecord[]> {
  const { owner } = relation
  if (drafts.length === 0 || !(await caller.access(owner).operation('read'))) return []

  const sent = drafts.map((draft) => ({ [relation.name]: draft.sent(relation) }))
  const include = pathsIn(owner, sent, settings().limits.relationDepth)
  const shape = await shapeOf(caller, await caller.tables.visible(owner), { include })
  const rows = drafts.map(({ row, existing }) => row ?? existing!.row)
  return new Presenter(caller).many(shape, rows).catch((error) => {
    if (error instanceof E_LIMIT_EXCEEDED) return []
    throw error
  })
}

/** The relations that these records hold, as paths for `include`. */
function pathsIn(model: ModelDescription, records: unknown[], depth: number): string[] {
  if (depth === 0) return []
  return [...model.relations.values()].flatMap(({ name, target }) => {
    const values = records.map((record) => valueIn(record, name))
    if (values.every((value) => value === undefined)) return []
    return [name, ...pathsIn(target, values.flat(), depth - 1).map((path) => `${name}.${path}`)]
  })
}

function isSameRelation({ many, target }: Relation, sent: unknown, current: unknown): boolean {
  if (!many) return sent === null ? current === null : isSameRecord(target, sent, current)
  if (!Array.isArray(sent) || !Array.isArray(current) || sent.length !== current.length)
    return false

  // The order is not stored, so a client may change it, provided that the keys tell which is which.
  const keyOf = (record: unknown) => target.primaryKey.idIn(Object(record))
  const byKey = (a: unknown, b: unknown) => (keyText(keyOf(a)) < keyText(keyOf(b)) ? -1 : 1)
  const hasKeys = sent.every((record) => keyOf(record) !== undefined)
  const [ours, theirs] = [current, sent].map((list) => (hasKeys ? list.toSorted(byKey) : list))
  return theirs.every((record, index) => isSameRecord(target, record, ours[index]))
}

/** `fields` may have left any member out. Read-only fields are ignored, as on the record itself. */
function isSameRecord(model: ModelDescription, sent: unknown, current: unknown): boolean {
  if (!isPlainObject(sent) || !isPlainObject(current)) return false
  return Object.entries(sent as PlainRecord).every(([name, value]) => {
    const [field, relation] = [model.fields.get(name), model.relations.get(name)]
    if (value === undefined) return true
    if (relation) return isSameRelation(relation, value, valueIn(current, name))
    if (!field && name === 'pivot') return isPartOf(value, current.pivot)
    if (!field) return false
    if (!model.primaryKey.has(field) && (field.readOnly || field.computed)) return true
    return Object.hasOwn(current, name) && sameValue(field, value, current[name])
  })
}

function isPartOf(sent: unknown, current: unknown): boolean {
  return (
    isPlainObject(sent) &&
    Object.entries(sent).every(([name, value]) => isSameJson(value, valueIn(current, name)))
  )
}
