import { hash, randomBytes } from 'node:crypto'
import type { HttpContext } from '@adonisjs/core/http'
import app from '@adonisjs/core/services/app'
import { currentLocale, t } from '../../i18n/index.js'
import {
  type Field,
  type Page,
  type PlainRecord,
  type Relation,
  titleOf,
} from '../../resources/internal.js'
import { type Attribute, attributesOf } from '../records/attributes.js'
import { keyOf, labelOf, permissionsOn, recordsOf } from '../records/record.js'
import { canChoose, choicesOf } from '../records/search.js'
import { capitalize, singular, valueText } from '../records/text.js'
import { editableInputs, type FormInput, initialValue, inputsForNew, withValue } from './inputs.js'
import { KeyChooser } from './key_chooser.js'
import { withReferences } from './references.js'

/*
 * A row's controls are named `lines.<slot>.quantity`. A slot comes from the row's key, or is random
 * for a new row. Unlike an index it stays the same when other rows come and go, so a live refresh
 * or a refused post cannot move what was typed to another row.
 */

/** Prefix a row's name, for the hidden field with its baseline and for its Remove box. */
export const ROW_PREFIX = '_row.'
export const REMOVE_ROW_PREFIX = '_drop.'
/** The button that adds a row. Without JavaScript it posts the form. */
export const ADD_ROW = '_add'

/** Fields for the rest of the form and for new rows, out of those that the body parser takes. */
const SPARE_FIELDS = 200

export const newSlot = (): string => `n${randomBytes(6).toString('hex')}`

/** Whether a slot is that of a stored record. */
export const isStoredSlot = (slot: string): boolean => slot.startsWith('k')

/** One child, or one link of a many-to-many. */
export interface FormRow {
  /** What its controls' names begin with, such as `lines.k3f0`. */
  name: string
  title: string
  /** Shown before its controls, if they do not say which record it is. */
  heading?: string
  inputs: FormInput[]
  isRemovable: boolean
  /** Absent for a new row. */
  record?: PlainRecord
}

/** Whether a form edits the relation in rows: it has nested children, or links with values. */
export function isEditedInRows({ hasNestedChildren, pivot }: Relation): boolean {
  return hasNestedChildren || Boolean(pivot?.fields.some(({ readOnly }) => !readOnly))
}

/** The rows of one relation in a form. */
export class FormRows {
  readonly stored: FormRow[] = []

  /** @param blank The inputs of a new row, if the viewer may add one. */
  private constructor(
    readonly relation: Relation,
    readonly label: string,
    readonly blank?: FormInput[]
  ) {}

  /** @param parent The record, read with this relation included. */
  static async of(ctx: HttpContext, relation: Relation, parent?: PlainRecord): Promise<FormRows> {
    const rows = new FormRows(relation, titleOf(relation), await blankInputs(ctx, relation))
    const records = [parent?.[relation.name] ?? []].flat() as PlainRecord[]
    const permissions =
      relation.pivot || records.length === 0
        ? undefined
        : await recordsOf(ctx, relation.target).permissionsFor(records.map(keyOf))

    const headings = await headingsOf(ctx, relation, records)
    for (const [index, record] of records.entries()) {
      const may = permissions?.get(keyOf(record))
      const inputs = may
        ? await withReferences(
            ctx,
            attributesOf(relation.target),
            editableInputs(childAttributes(relation), record, may),
            record
          )
        : pivotInputs(relation, (field) => (record.pivot as PlainRecord | undefined)?.[field.name])
      const slot = `k${hash('sha256', keyOf(record)).slice(0, 12)}`
      const row = rows.#row(slot, labelOf(record), inputs)
      rows.stored.push({
        ...row,
        record,
        heading: headings[index],
        isRemovable: may?.delete ?? true,
      })
    }
    return rows
  }

  /** Whether a post of all of a record's rows would fit in the fields that the body parser reads. */
  static async fit(ctx: HttpContext, relation: Relation, key: string): Promise<boolean> {
    // A viewer who may add children need not be able to list them.
    const { list } = await permissionsOn(ctx, relation.target)
    if (!relation.many || !list) return true

    const limit = app.config.get<number>('bodyparser.form.queryString.parameterLimit', 1000)
    const fields = relation.pivot?.fields ?? childAttributes(relation).map(({ field }) => field!)
    const fieldsPerRow = fields.length + fields.filter(hasNotation).length + 1
    const page: unknown = await recordsOf(ctx, relation.owner).related(key, relation.name, {
      perPage: 1,
    })
    return (page as Page).total * fieldsPerRow <= Math.max(limit - SPARE_FIELDS, limit / 2)
  }

  get name(): string {
    return this.relation.name
  }

  get inputs(): FormInput[] {
    return [...(this.blank ?? []), ...this.stored.flatMap(({ inputs }) => inputs)]
  }

  newRow(slot: string): FormRow {
    return this.#row(
      slot,
      t('buttons.newRecord', { name: singular(this.relation.target) }),
      this.blank ?? []
    )
  }

  /** The rows that these parameters belong to, in their order. */
  namedIn(parameters: Iterable<string>, prefix: string): FormRow[] {
    const start = `${prefix}${this.name}.`
    const slots = [...parameters]
      .filter((name) => name.startsWith(start))
      .map((name) => name.slice(start.length).split('.')[0])
      .filter((slot) => /^[kn]\w{1,32}$/.test(slot))

    const stored = new Map(this.stored.map((row) => [row.name, row]))
    return [...new Set(slots)].map(
      (slot) => stored.get(`${this.name}.${slot}`) ?? this.newRow(slot)
    )
  }

  #row(slot: string, title: string, members: FormInput[]): FormRow {
    const name = `${this.name}.${slot}`
    const inputs = members.map((input) => ({ ...input, name: `${name}.${input.member}` }))
    return { name, title, inputs, isRemovable: true }
  }
}

/** A link goes by its record. A child with a key of several parts goes by those that are its own. */
async function headingsOf(
  ctx: HttpContext,
  { pivot, many, target, entryKey }: Relation,
  records: PlainRecord[]
): Promise<string[]> {
  if (pivot) return records.map(labelOf)
  if (!many || !target.primaryKey.isComposite) return []

  const parts: string[][] = []
  const own = attributesOf(target).filter(({ field }) => entryKey.has(field) && !field!.readOnly)
  for (const { name, label, field, relation } of own) {
    const keys = records.map((record) => String(record[name]))
    const choices =
      relation && (await canChoose(ctx, relation))
        ? await choicesOf(ctx, relation.target, keys)
        : []
    const labels = new Map(choices.map((choice) => [choice.value, choice.label]))
    parts.push(
      records.map(
        (record, at) => labels.get(keys[at]) ?? `${label} ${valueText(field!, record[name])}`
      )
    )
  }
  return records.map((_, index) => parts.map((texts) => texts[index]).join(', '))
}

/** Whether its control comes with a hidden field that names the viewer's zone or language. */
function hasNotation({ kind }: Field): boolean {
  const { timeZone, isChosen } = currentLocale()
  return kind === 'dateTime'
    ? timeZone !== 'UTC'
    : isChosen && (kind === 'number' || kind === 'decimal')
}

/** The parent sets the foreign key. A child's own relations are edited in its own form. */
function childAttributes({ target, linkFields }: Relation): Attribute[] {
  return attributesOf(target).filter(
    ({ field }) => field && !linkFields.includes(field) && !field.readOnly && !field.computed
  )
}

function pivotInputs({ pivot }: Relation, valueOf: (field: Field) => unknown): FormInput[] {
  return (pivot?.fields ?? [])
    .filter(({ readOnly }) => !readOnly)
    .map((field) =>
      withValue({ name: `pivot.${field.name}`, label: titleOf(field), field }, valueOf(field))
    )
}

async function blankInputs(ctx: HttpContext, relation: Relation): Promise<FormInput[] | undefined> {
  const { target, pivot } = relation
  if (pivot) {
    const { fields, isComposite } = target.primaryKey
    const chooser = isComposite ? new KeyChooser(relation, fields) : undefined
    const field = chooser?.field ?? fields[0]
    const attribute = { name: field.name, label: capitalize(singular(target)), field, relation }
    return [{ ...withValue(attribute, undefined), chooser }, ...pivotInputs(relation, initialValue)]
  }
  const may = await permissionsOn(ctx, target)
  if (!may.create) return undefined
  return withReferences(ctx, attributesOf(target), inputsForNew(childAttributes(relation), may))
}
