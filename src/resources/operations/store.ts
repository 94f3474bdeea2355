import { setImmediate } from 'node:timers/promises'
import type { TransactionClientContract } from '@adonisjs/lucid/types/database'
import type { FieldError } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import { withRowIn } from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import { E_FORBIDDEN } from '../errors.js'
import type { Field } from '../field.js'
import { fieldError, refuseIfAny } from '../input_checks.js'
import type { ModelDescription } from '../model_description.js'
import { keyOfId, keyOfRow } from '../query/keys.js'
import type { Table } from '../query/tables.js'
import { nameInError } from '../titles.js'
import { saveRecord } from './held_values.js'
import type { Draft, NestedWrite } from './draft.js'
import { requireDistinctKeys, rowsByKeys } from './read.js'
import { loadNested, validateDraft } from './record_validation.js'
import { draftsChanging, relationError } from './sent_relations.js'

/** SQLite's queries are synchronous, so a long run of them must yield to other requests. */
const MAX_WRITES_PER_TICK = 50

export async function yieldAfter(writes: number): Promise<void> {
  if (writes % MAX_WRITES_PER_TICK === 0) await setImmediate()
}

const nestedWritesOf = (drafts: Draft[]): Set<NestedWrite> =>
  new Set(drafts.flatMap(({ nested }) => nested))

/** Validates and saves planned records of one model, and then their nested relations. */
export async function storeDrafts(
  caller: Caller,
  model: ModelDescription,
  drafts: Draft[]
): Promise<void> {
  const trx = caller.client as TransactionClientContract
  const errors: FieldError[] = []
  await loadNested(caller, model, drafts)

  for (const [index, draft] of drafts.entries()) {
    await draft.attempt(async () => {
      const instance = draft.apply()
      const found = await validateDraft(caller, draft)
      if (found.length > 0) return errors.push(...draft.locate(found))
      await withRowIn(trx, instance, () => saveRecord(model, instance))
      draft.isSaved = true
    })
    await yieldAfter(index + 1)
  }
  refuseIfAny(errors)

  // A child's hook may change its parent's total, which would then look like rounding.
  const parents = drafts.filter((draft) => draft.nested.length > 0 && decimalsOf(draft).length > 0)
  await readBack(caller, caller.tables.unscoped(model), parents)
  refuseIfAny(parents.flatMap(roundedValues))

  for (const write of nestedWritesOf(drafts)) await write.store()
}

/** Checks stored records. It runs last, since a record's scope may depend on its children or links. */
export async function verifyDrafts(
  caller: Caller,
  model: ModelDescription,
  drafts: Draft[]
): Promise<void> {
  const saved = drafts.filter(({ isSaved }) => isSaved)
  await requireOwnIds(caller, model, saved)
  await reloadInScope(caller, model, saved)
  refuseIfAny(saved.filter(({ nested }) => nested.length === 0).flatMap(roundedValues))

  for (const relation of new Set(drafts.flatMap(({ unconfirmed }) => unconfirmed))) {
    const pending = drafts.filter(({ unconfirmed }) => unconfirmed.includes(relation))
    const changing = await draftsChanging(caller, relation, pending)
    refuseIfAny(changing.flatMap((draft) => draft.locate([relationError(relation)])))
  }
  for (const write of nestedWritesOf(drafts)) await write.verify()
}

/** The database accepts a time within a millisecond of another row's, which would then be read back. */
async function requireOwnIds(caller: Caller, model: ModelDescription, drafts: Draft[]) {
  if (!model.primaryKey.hasTime) return
  const ids = drafts.filter((one) => !one.existing).map((one) => one.instance.$primaryKeyValue)
  requireDistinctKeys(model, await rowsByKeys(caller, caller.tables.unscoped(model), ids))
}

/** Reads the rows back. Throws if the write has moved one out of the caller's scopes. */
export async function reloadInScope(
  caller: Caller,
  model: ModelDescription,
  drafts: Draft[]
): Promise<void> {
  await readBack(caller, await caller.tables.writable(model), drafts)
  const lost = drafts.find(({ row }) => !row)
  if (lost)
    throw lost.refusal(new E_FORBIDDEN(t('errors.outsideScope', { model: nameInError(model) })))
}

async function readBack(caller: Caller, table: Table, drafts: Draft[]): Promise<void> {
  const ids = drafts.map(({ instance }) => instance.$primaryKeyValue)
  const rows = await rowsByKeys(caller, table, ids)
  const byKey = new Map(rows.map((row) => [keyOfRow(table.model, row), row]))

  for (const [index, draft] of drafts.entries()) {
    draft.row = drafts.length === 1 ? rows[0] : byKey.get(keyOfId(table.model, ids[index])!)
  }
}

function decimalsOf({ changes, defaults }: Draft): Field[] {
  return [...changes.keys(), ...defaults.keys()].filter(
    (field) => field.kind === 'decimal' && !field.needsInstance && !field.declaration.prepare
  )
}

/** Databases silently round a decimal that does not fit its column. */
function roundedValues(draft: Draft): FieldError[] {
  const { row, instance } = draft
  return decimalsOf(draft)
    .filter((field) => field.toJson(row![field.column]) !== field.readFrom(instance))
    .map(({ name }) => fieldError(draft.pathOf(name), 'precision', t('problems.digits')))
}
