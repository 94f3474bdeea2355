import type { HttpContext } from '@adonisjs/core/http'
import { t } from '../../i18n/index.js'
import { type Field, originOf, type PlainRecord, type Relation } from '../../resources/internal.js'
import type { FieldError } from '../../views/internal.js'
import { baselineOf, writeBaseline } from './baseline.js'
import { resetIn } from './inputs.js'
import { PostedForm } from './posted_form.js'
import {
  ADD_ROW,
  type FormRow,
  type FormRows,
  isStoredSlot,
  newSlot,
  REMOVE_ROW_PREFIX,
  ROW_PREFIX,
} from './rows.js'

interface PostedRow extends FormRow {
  form: PostedForm
  isRemoved: boolean
}

/** The submitted rows of one relation, compared with those that are stored now. */
export class PostedRows {
  #rows: FormRows
  #posted: PostedRow[]
  /** The rows that are sent to the operation, in order, so that its errors can be traced to them. */
  #kept: (FormRow & { form?: PostedForm })[]

  constructor(ctx: HttpContext, rows: FormRows) {
    const sent = ctx.form.sent()
    this.#rows = rows
    this.#posted = rows.namedIn(sent.keys(), ROW_PREFIX).map((row) => ({
      ...row,
      form: new PostedForm(ctx, row, { sent, row: row.name }),
      isRemoved: sent.has(REMOVE_ROW_PREFIX + row.name),
    }))

    // Somebody else has added the rows that the form did not have, and they stay.
    const names = new Set(this.#posted.map(({ name }) => name))
    const others = rows.stored.filter(({ name }) => !names.has(name))
    const kept = this.#posted.filter((row) => !row.isRemoved && (row.record || !this.#isBlank(row)))
    this.#kept = [...kept, ...others]
  }

  get relation(): Relation {
    return this.#rows.relation
  }

  get isEdited(): boolean {
    return this.#kept.some(({ record }) => !record) || this.editedForms.length > 0
  }

  /** The forms of the stored rows that the user has changed or removed. */
  get editedForms(): PostedForm[] {
    return this.#posted
      .filter(({ record, isRemoved, form }) => record && (isRemoved || form.isTouched))
      .map(({ form }) => form)
  }

  /** An error for each row that the user has edited, and somebody else has deleted. */
  get deletedByOthers(): FieldError[] {
    const message = t('form.rowDeleted')
    return this.#kept
      .filter((row) => !row.record && wasStored(row))
      .map(({ name }) => ({ field: REMOVE_ROW_PREFIX + name, message }))
  }

  /** The relation's whole value, as an operation takes it. */
  async value(): Promise<PlainRecord[] | PlainRecord | null> {
    const entries: PlainRecord[] = []
    for (const { record, form } of this.#kept) {
      const entry: PlainRecord = record ? this.#keyOf(record) : {}
      const { data = {} } = (await form?.changes()) ?? {}
      for (const [member, value] of Object.entries(data)) {
        const [name, inner] = member.split('.')
        entry[name] = inner ? { ...(entry[name] as object), [inner]: value } : value
      }
      entries.push(entry)
    }
    return this.relation.many ? entries : (entries[0] ?? null)
  }

  /**
   * Moves an operation's error about `lines.2.quantity` to that row's control.
   *
   * @param root The operation's name for the relation.
   */
  locate(error: FieldError, root = this.relation.name): FieldError {
    const { many, pivot } = this.relation
    const [first, ...path] = error.field.split('.')
    const row = this.#kept[many ? Number(path.shift()) : 0]
    if (first !== root) return error

    const place = error.field.slice(0, error.field.length - path.join('.').length)
    for (const { chooser } of row?.inputs ?? []) error = chooser?.claim(error, place) ?? error

    const problem = error.message.startsWith(error.field)
      ? error.message.slice(error.field.length)
      : `: ${error.message}`
    const member = error.field.slice(place.length) || (pivot ? this.#rows.blank![0].member : '')
    const input = row?.form && row.inputs.find((one) => `${member}.`.startsWith(`${one.member}.`))
    if (!input) return { ...error, field: '', message: (row?.title ?? this.#rows.label) + problem }

    const message = problem.startsWith(':') ? problem.slice(2) : input.label + problem
    return { ...error, field: input.name, message }
  }

  /** The members that name a stored record in its entry. */
  #keyOf(record: PlainRecord): PlainRecord {
    const { target, entryKey } = this.relation
    const parts = [originOf(record)!.key].flat()
    const partOf = (field: Field) => [field.name, parts[target.primaryKey.fields.indexOf(field)]]
    return Object.fromEntries(entryKey.fields.map(partOf))
  }

  /** A new row that is left as it was shown is ignored, unless its defaults make a whole record. */
  #isBlank(row: PostedRow): boolean {
    const { many, pivot } = this.relation
    const needsInput =
      !many || pivot || wasStored(row) || row.inputs.some(({ field }) => field?.required)
    return Boolean(needsInput) && !row.form.isTouched
  }
}

const wasStored = ({ name }: FormRow) => isStoredSlot(name.split('.').at(-1)!)

/** The form's values with one more row, for a browser without JavaScript. */
export function withNewRow(
  sent: URLSearchParams,
  rows: FormRows,
  multipart: boolean
): URLSearchParams {
  const { name, inputs } = rows.newRow(newSlot())
  const values = new URLSearchParams(sent)
  values.set(ADD_ROW, name)
  values.set(ROW_PREFIX + name, writeBaseline(baselineOf(inputs, multipart)))
  for (const input of inputs) resetIn(values, input)
  return values
}
