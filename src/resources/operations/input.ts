import { type FieldError, isPlainObject, ResourceError } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import { aliasesOf, joinKey, type Row, sql, storedText, valuesAt } from '../../lucid/index.js'
import { holdsFor } from '../access/verdict.js'
import type { Caller } from '../caller.js'
import { E_FORBIDDEN } from '../errors.js'
import type { Field } from '../field.js'
import { fieldError, unknownFields } from '../input_checks.js'
import { isSameJson } from '../kinds/json.js'
import type { ModelDescription, Relation } from '../model_description.js'
import { hasValues, parseValue } from '../query/keys.js'
import type { Table } from '../query/tables.js'
import { nameInError } from '../titles.js'
import type { Draft } from './draft.js'
import { failure, type ValidationResult } from './validator.js'

/** Validates and authorizes a caller's data. Only declared fields ever reach the model. */
export class InputReader {
  #caller: Caller
  #model: ModelDescription
  #through?: Relation

  /** @param through For children: the relation that they were sent in. */
  constructor(caller: Caller, model: ModelDescription, through?: Relation) {
    this.#caller = caller
    this.#model = model
    this.#through = through
  }

  /** Fills in the draft's changes and defaults, and returns what is invalid. Throws if a change is forbidden. */
  async read(draft: Draft): Promise<FieldError[]> {
    const { data, existing, changes, defaults } = draft
    if (!isPlainObject(data))
      return [{ field: '', rule: 'type', message: 'The record must be an object' }]

    const { fields, relations, storedFields, allFields, primaryKey } = this.#model
    const inherited = this.#through?.linkFields ?? []
    const errors = unknownFields(data, (name) => fields.has(name) || relations.has(name))
    // The parent sets a child's foreign key, and a child's own key only says which one is meant.
    const isFixed = (field: Field) =>
      this.#through &&
      (inherited.includes(field) ||
        (primaryKey.has(field) && (existing || draft.sent(field) === null)))

    for (const field of storedFields) {
      if (field.readOnly || isFixed(field)) continue
      const sent = draft.sent(field)
      const result = existing
        ? await this.#change(field, sent, draft)
        : await this.#set(field, sent)
      if (result?.errors) errors.push(...result.errors)
      else if (result?.value !== undefined) changes.set(field, result.value)
    }
    if (existing || errors.length > 0) return errors

    // Defaults are the app's own values, so no rule for callers applies to them.
    for (const field of allFields) {
      if (changes.has(field) || inherited.includes(field)) continue
      const value = await field.defaultFor(this.#caller.ctx)
      if (value !== undefined) defaults.set(field, value)
    }
    return errors
  }

  /** A rule that needs the row refuses here, since there is no row yet. */
  async #set(field: Field, sent: unknown): Promise<ValidationResult | undefined> {
    const access = this.#caller.access(this.#model)
    if ((await access.write(field)) === true)
      return this.#caller.validator('create').check(field, sent)

    const isDefault = async () =>
      (await access.read(field)) === true && sameValue(field, sent, fixedDefault(field))
    if (sent === undefined || (await isDefault())) return undefined
    throw this.#refusal('create', field)
  }

  async #change(
    field: Field,
    sent: unknown,
    { existing, resetsOmitted }: Draft
  ): Promise<ValidationResult | undefined> {
    const { instance, state, shown = state } = existing!
    const access = this.#caller.access(this.#model)
    const isReadable = Object.hasOwn(state, field.name)
    const isKey = this.#model.primaryKey.has(field)
    const mayWrite = async () => holdsFor(await access.write(field), instance)

    if (sent === undefined) {
      // A default from the request, such as the author, applies only on create and is never reset.
      const resets = resetsOmitted && isReadable && !isKey && typeof field.default !== 'function'
      // A file could not be brought back.
      if (!resets || field.kind === 'file' || !(await mayWrite())) return undefined
      if (fixedDefault(field) === undefined) return failure(field, 'required', t('rules.required'))
      return { value: (await field.defaultFor(this.#caller.ctx)) ?? null }
    }

    // What a field shows may be less than what is stored, so it is not written back. A hidden value
    // is not compared, since the response would confirm a guess at it.
    if (Object.hasOwn(shown, field.name) && sameValue(field, sent, shown[field.name]))
      return undefined
    if (!(await mayWrite())) throw this.#refusal('update', field)
    if (isKey) return failure(field, 'immutable', t('problems.immutable'))
    return this.#caller.validator('update').check(field, sent)
  }

  #refusal(operation: 'create' | 'update', { name }: Field): Error {
    const model = this.#model
    const error = this.#caller
      .access(model)
      .refusal(operation, `write ${name} of this ${model.name}`)
    if (error instanceof ResourceError) error.extensions.field = name
    return error
  }
}

/** The field's default as JSON, or `undefined` if it has no constant one. */
function fixedDefault(field: Field): unknown {
  if (typeof field.default === 'function') return undefined
  if (field.default !== undefined) return field.toJson(field.fromInput(field.default))
  return field.nullable ? null : undefined
}

/** Whether the caller sent this JSON value, perhaps written another way, as `1.5` for `"1.50"`. */
export function sameValue(field: Field, sent: unknown, json: unknown): boolean {
  if (isSameJson(sent, json)) return true
  if (field.kind === 'file') return false
  const { value, error } = field.schema.validate(field.fromInput(sent))
  return !error && field.toJson(value) === json
}

/** Errors for the changed foreign keys that refer to a missing or hidden row. */
export async function danglingReferences(
  caller: Caller,
  model: ModelDescription,
  drafts: Draft[]
): Promise<FieldError[]> {
  const errors = []
  for (const relation of model.references) {
    const fields = relation.foreignKeys
    const referring = drafts.filter(
      (draft) => fields.some((field) => draft.changes.has(field)) && refers(draft, relation)
    )
    if (referring.length === 0) continue

    // Referring to a row does not reveal its data, so this ignores `narrowAccess`.
    const { target } = relation
    const found = (await caller.access(target).rules('read'))
      ? await leadInto(caller, await caller.tables.visible(target, 'find'), relation, referring)
      : []
    for (const [index, draft] of referring.entries()) {
      const changed = found[index] ? [] : fields.filter((field) => draft.changes.has(field))
      errors.push(...changed.map(({ name }) => noSuchTarget(draft.pathOf(name), relation)))
    }
  }
  return errors
}

/** As in SQL, a foreign key with a null in any of its columns refers to nothing. */
function refers(draft: Draft, { linkFields }: Relation): boolean {
  return linkFields.every((field) => {
    const value = draft.plannedValue(field)
    return value === undefined
      ? !field.nullable || field.readOnly || !field.isPublic
      : value !== null
  })
}

export function noSuchTarget(field: string, { target }: Relation): FieldError {
  return fieldError(field, 'exists', t('problems.noTarget', { model: nameInError(target) }))
}

/**
 * Throws if a record would come under a parent that the caller may not write. Checking the stored row
 * is not enough: a child such as a membership can itself put its parent in the caller's scope.
 */
export async function requireWritableParents(
  caller: Caller,
  { parent, name }: ModelDescription,
  drafts: Draft[]
): Promise<void> {
  if (!parent) return
  const fields = parent.linkFields
  const setIn = ({ changes, defaults }: Draft) =>
    fields.find((one) => changes.has(one) || defaults.has(one))
  const arriving = drafts.filter((draft) => setIn(draft) && refers(draft, parent))
  if (arriving.length === 0) return

  const table = await caller.tables.writable(parent.target)
  const found = await leadInto(caller, table, parent, arriving)
  const refused = arriving.find((_, index) => !found[index])
  if (!refused) return
  const error = new E_FORBIDDEN(t('errors.outsideScope', { model: nameInError({ name }) }))
  error.extensions.field = setIn(refused)!.name
  throw refused.refusal(error)
}

/**
 * For each draft, whether a belongs-to's foreign key leads to a row of this table. A part that is not
 * known until the record is saved matches any value.
 */
async function leadInto(
  caller: Caller,
  table: Table,
  { linkFields, ownColumns, targetColumns }: Relation,
  drafts: Draft[]
): Promise<boolean[]> {
  const { dialect } = caller
  const knownIn = (draft: Draft) =>
    linkFields.filter((one) => draft.plannedValue(one) !== undefined)
  const leading = new Set<Draft>()

  for (const alike of Map.groupBy(drafts, (one) =>
    knownIn(one)
      .map(({ name }) => name)
      .join()
  ).values()) {
    const fields = knownIn(alike[0])
    const columns = table.columns(
      fields.map(({ column }) => targetColumns[ownColumns.indexOf(column)])
    )
    const textOf = (stored: unknown[]) =>
      joinKey(fields.map((field, at) => parseValue(field, String(field.fromDatabase(stored[at])))))

    const keys = alike.map((draft) =>
      fields.map((one) => one.toDatabase(draft.plannedValue(one), dialect))
    )
    const distinct = [...new Map(keys.map((key) => [storedText(key), key])).values()]
    const rows = await caller.select(
      sql`select ${columns.as('found')} from ${table.from} where ${hasValues(dialect, columns, fields, distinct)}`
    )
    // The rows of a single key need no matching.
    const storedIn = (row: Row) => valuesAt(row, aliasesOf('found', columns))
    const found = distinct.length > 1 && new Set(rows.map((row) => textOf(storedIn(row))))
    for (const [index, draft] of alike.entries()) {
      if (found ? found.has(textOf(keys[index])) : rows.length > 0) leading.add(draft)
    }
  }
  return drafts.map((draft) => leading.has(draft))
}
