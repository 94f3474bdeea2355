import type { HttpContext } from '@adonisjs/core/http'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import { ResourceError } from '../../http/index.js'
import { inTransaction, onPrimary } from '../../lucid/index.js'
import {
  describeModel,
  type Id,
  keyText,
  type LinkEntry,
  type ModelDescription,
  type PlainRecord,
  type RecordOf,
  resource,
  versionOf,
} from '../../resources/internal.js'
import { readOrigin } from '../../views/internal.js'
import { attributesOf } from '../records/attributes.js'
import { keyOf } from '../records/record.js'
import { conflictError } from './conflicts.js'
import { formContentOf } from './form_content.js'
import { formError, RerenderForm, toFormError } from './form_errors.js'
import type { FormInput } from './inputs.js'
import { withoutRepeats } from './key_chooser.js'
import { isSearchRequest } from './picker.js'
import { PostedForm } from './posted_form.js'
import { PostedRows, withNewRow } from './posted_rows.js'
import { ADD_ROW, ROW_PREFIX } from './rows.js'
import { stageFiles } from './uploads.js'

/**
 * The options of `saveResourceForm`.
 * @example const options: SaveResourceFormOptions = { fields: ['title'], data: { projectId: 1 } }
 */
export interface SaveResourceFormOptions {
  /** The record to change. Without it, one is created. */
  id?: Id
  /** The only fields to take from the post. */
  fields?: readonly string[]
  /** Values that the controller decides, whatever was posted. */
  data?: Record<string, unknown>
}

/**
 * Saves a submitted `<ResourceForm>` under the viewer's access rules, and returns the record. Only
 * edited fields are written. If it throws, the form shows the error and keeps the input.
 *
 * @example
 * const ticket = await saveResourceForm(Ticket, ctx, { id: ctx.params.id })
 */
export async function saveResourceForm<Model extends LucidModel>(
  Model: Model,
  ctx: HttpContext,
  options: SaveResourceFormOptions = {}
): Promise<RecordOf<Model>> {
  const model = describeModel(Model)
  const origin = readOrigin(ctx)
  try {
    return (await onPrimary(() => save(ctx, model, options))) as RecordOf<Model>
  } catch (error) {
    throw origin ? toFormError(error, attributesOf(model)) : error
  }
}

async function save(
  ctx: HttpContext,
  model: ModelDescription,
  options: SaveResourceFormOptions
): Promise<PlainRecord> {
  const { Model } = model
  const content = await formContentOf(ctx, model, {
    key: options.id == null ? undefined : keyText(model.primaryKey.toJson(options.id)),
    fields: options.fields,
  })
  const names = [...ctx.form.sent().keys()]
  const postedRows = content.rows.flatMap((one) => one.namedIn(names, ROW_PREFIX))
  await stageFiles(
    ctx,
    [content, ...postedRows].flatMap(({ inputs }) => inputs)
  )
  const posted = new PostedForm(ctx, content)

  const origin = readOrigin(ctx)
  if (origin && isSearchRequest(posted.sent))
    throw new RerenderForm({ origin, status: 200, errors: [], values: posted.sent })
  const growing = content.rows.find(({ name }) => name === posted.sent.get(ADD_ROW))
  if (origin && growing) {
    const values = withNewRow(posted.sent, growing, posted.multipart)
    throw new RerenderForm({ origin, status: 200, errors: [], values })
  }

  const rows = content.rows
    .map((one) => new PostedRows(ctx, one))
    .filter(({ isEdited }) => isEdited)
  const { data, links } = await changesOf(model, posted, rows)
  Object.assign(data, options.data)

  const { record } = content
  if (record && Object.keys(data).length + links.size === 0) return record
  await refuseConflicts(ctx, posted, rows)

  return inTransaction(Model.$adapter.modelConstructorClient(Model), async (client) => {
    const records = resource(Model, ctx, { client })
    const write = record
      ? records.update(keyOf(record), data, { version: versionOf(record) })
      : records.create(data)
    const saved = await write.catch(choosingIn(posted.inputs)).catch(locatingIn(rows))

    for (const [name, entries] of links) {
      const own = rows.filter(({ relation }) => relation.name === name)
      await records.setRelated(keyOf(saved), name, entries).catch(locatingIn(own, 'ids'))
    }
    return saved
  })
}

/** A nested relation is part of the record's data. Any other is set afterwards. */
async function changesOf(model: ModelDescription, posted: PostedForm, rows: PostedRows[]) {
  const { data, links: chosen } = await posted.changes()
  const relations = new Map<string, unknown>(chosen)
  for (const one of rows) relations.set(one.relation.name, await one.value())

  const links = new Map<string, LinkEntry[]>()
  for (const [name, value] of relations) {
    if (model.relations.get(name)!.isNested) data[name] = value
    else links.set(name, value as LinkEntry[])
  }
  return { data, links }
}

async function refuseConflicts(ctx: HttpContext, posted: PostedForm, rows: PostedRows[]) {
  const deleted = rows.flatMap(({ deletedByOthers }) => deletedByOthers)
  if (deleted.length > 0) throw formError(409, deleted)

  const forms = [posted, ...rows.flatMap(({ editedForms }) => editedForms)]
  const changed = forms.filter(({ changedByOthers }) => changedByOthers.length > 0)
  if (changed.length > 0) throw await conflictError(ctx, changed)
}

/** An operation names the fields that a choice has written. */
function choosingIn(inputs: FormInput[]): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof ResourceError) || !error.errors) throw error
    const errors = error.errors.map((one) =>
      inputs.reduce((moved, { chooser }) => chooser?.claim(moved) ?? moved, one)
    )
    throw Object.assign(error, { errors: withoutRepeats(errors) })
  }
}

/** An operation names a row by its index, and the form by its slot. */
function locatingIn(rows: PostedRows[], root?: string): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof ResourceError) || rows.length === 0) throw error
    const { message, extensions } = error
    const place = String(extensions.field ?? '')
    const given = error.errors ?? [{ field: place, message: message.replace(/^\S+: /, '') }]
    const errors = given.map((one) => rows.reduce((moved, list) => list.locate(moved, root), one))
    throw Object.assign(error, { errors: withoutRepeats(errors) })
  }
}
