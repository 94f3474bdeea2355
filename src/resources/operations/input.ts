import { isDeepStrictEqual } from 'node:util'
import { type FieldError, isPlainObject, ResourceError } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import { sql } from '../../lucid/index.js'
import { holdsFor } from '../access/verdict.js'
import type { Caller } from '../caller.js'
import { E_FORBIDDEN } from '../errors.js'
import type { Field } from '../field.js'
import { fieldError, unknownFields } from '../input_checks.js'
import type { ModelDescription, Relation } from '../model_description.js'
import { parseValue } from '../query/keys.js'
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

    const { fields, relations, storedFields, allFields, key } = this.#model
    const errors = unknownFields(data, (name) => fields.has(name) || relations.has(name))
    // The parent sets a child's foreign key, and a child's own key only says which one is meant.
    const isFixed = (field: Field) =>
      this.#through &&
      (field === this.#through.linkField ||
        (field === key && (existing || draft.sent(key) === null)))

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
      if (changes.has(field) || field === this.#through?.linkField) continue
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
    const { instance, state } = existing!
    const access = this.#caller.access(this.#model)
    const isReadable = Object.hasOwn(state, field.name)
    const isKey = field === this.#model.key
    const mayWrite = async () => holdsFor(await access.write(field), instance)

    if (sent === undefined) {
      // A default from the request, such as the author, applies only on create and is never reset.
      const resets = resetsOmitted && isReadable && !isKey && typeof field.default !== 'function'
      // A file could not be brought back.
      if (!resets || field.kind === 'file' || !(await mayWrite())) return undefined
      if (fixedDefault(field) === undefined) return failure(field, 'required', t('rules.required'))
      return { value: (await field.defaultFor(this.#caller.ctx)) ?? null }
    }

    // Only a readable value is compared. Otherwise the response would confirm a guess at a hidden
    // one.
    if (isReadable && sameValue(field, sent, state[field.name])) return undefined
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
  if (isDeepStrictEqual(sent, json)) return true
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
    const field = relation.foreignKey
    const referring = field ? drafts.filter(({ changes }) => changes.get(field) != null) : []
    if (referring.length === 0) continue

    // Referring to a row does not reveal its data, so this ignores `narrowAccess`.
    const { target } = relation
    const values = referring.map(({ changes }) => changes.get(field!))
    const found = (await caller.access(target).rules('read'))
      ? await leadInto(caller, await caller.tables.visible(target, 'find'), relation, values)
      : []
    for (const [index, draft] of referring.entries()) {
      if (!found[index]) errors.push(noSuchTarget(draft.pathOf(field!.name), relation))
    }
  }
  return errors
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
  const field = parent?.linkField
  if (!field) return
  const valueOf = ({ changes, defaults }: Draft) => changes.get(field) ?? defaults.get(field)
  const arriving = drafts.filter((draft) => valueOf(draft) != null)
  if (arriving.length === 0) return

  const table = await caller.tables.writable(parent.target)
  const found = await leadInto(caller, table, parent, arriving.map(valueOf))
  const refused = arriving.find((_, index) => !found[index])
  if (!refused) return
  const error = new E_FORBIDDEN(t('errors.outsideScope', { model: nameInError({ name }) }))
  error.extensions.field = field.name
  throw refused.refusal(error)
}

/** For each model value of a belongs-to's foreign key, whether it leads to a row of this table. */
async function leadInto(
  caller: Caller,
  table: Table,
  relation: Relation,
  keys: unknown[]
): Promise<boolean[]> {
  const { dialect } = caller
  const field = relation.linkField!
  const column = table.column(relation.targetColumn)
  const values = keys.map((key) => field.toDatabase(key, dialect))
  const distinct = [...new Set(values)]
  const isOne = distinct.length === 1
  const matches = isOne
    ? dialect.compare(column, '=', distinct[0], field.storedType)
    : dialect.isAmong(column, distinct, field.storedType)
  const rows = await caller.select(
    sql`select ${column} as found from ${table.from} where ${matches}`
  )

  const textOf = (stored: unknown) => String(parseValue(field, String(field.fromDatabase(stored))))
  const found = new Set(rows.map((row) => textOf(row.found)))
  return values.map((value) => (isOne ? rows.length > 0 : found.has(textOf(value))))
}
