import { readFile } from 'node:fs/promises'
import type { HttpContext } from '@adonisjs/core/http'
import type { Field, PlainRecord } from '../../resources/internal.js'
import { readTyped } from '../../views/internal.js'
import { isSecret, takesFile } from '../records/text.js'
import {
  BASELINE,
  type Baseline,
  baselineOf,
  digestsOf,
  digestTexts,
  readBaseline,
} from './baseline.js'
import { chosenBlank, REMOVE_PREFIX } from './clear_controls.js'
import { takesEmptyText } from './field_props.js'
import { type FormInput, hasFixedDefault } from './inputs.js'
import { ROW_PREFIX } from './rows.js'
import { UPLOAD_PREFIX } from './uploads.js'

/** The submitted inputs of a form or of one of its rows, compared with the record's current state. */
export class PostedForm {
  readonly sent: URLSearchParams
  /** The name of the row, if these are the inputs of one. */
  readonly row?: string
  readonly baselineName: string
  readonly baseline: Baseline
  /** The inputs that the form had, and that the viewer may write. */
  readonly inputs: FormInput[]
  readonly multipart: boolean
  #ctx: HttpContext
  #isNew: boolean

  constructor(
    ctx: HttpContext,
    { inputs, record }: { inputs: FormInput[]; record?: PlainRecord },
    { sent = ctx.form.sent(), row }: { sent?: URLSearchParams; row?: string } = {}
  ) {
    this.#ctx = ctx
    this.#isNew = !record
    this.sent = sent
    this.row = row
    this.baselineName = row ? ROW_PREFIX + row : BASELINE
    this.multipart = ctx.request.bodyType === 'multipart'

    // A hand-written form has no baseline, and covers only the fields that it sends.
    const text = this.sent.get(this.baselineName)
    const named = inputs.filter(
      ({ name }) => this.sent.has(name) || this.sent.has(UPLOAD_PREFIX + name)
    )
    this.baseline = text === null ? baselineOf(named, this.multipart) : readBaseline(text)
    this.inputs = inputs.filter(({ member }) => this.baseline.has(member))
  }

  /** Whether any control holds something else than it was shown with. */
  get isTouched(): boolean {
    return this.inputs.some((input) => {
      if (!this.#isNew || takesFile(input.field)) return this.isEdited(input)
      const texts = this.#textsOf(input) ?? input.texts
      return digestTexts(input, texts, this.multipart) !== this.baseline.get(input.member)![0]
    })
  }

  /** Whether the submitted value differs from both the rendered value and the stored one. */
  isEdited(input: FormInput): boolean {
    const { name, field } = input
    if (takesFile(field)) {
      const isChosen = this.#ctx.request.file(name) ?? this.sent.get(UPLOAD_PREFIX + name)
      return Boolean(isChosen) || this.sent.has(REMOVE_PREFIX + name)
    }

    const blank = chosenBlank(this.sent, input)
    if (blank !== undefined) return this.#isNew || blank !== input.value

    const texts = this.#textsOf(input)
    if (!texts || this.#isNew) return Boolean(texts)

    const digest = digestTexts(input, texts, this.multipart)
    return (
      digest !== this.baseline.get(input.member)![0] &&
      digest !== digestsOf(input, this.multipart)[0]
    )
  }

  /** The inputs whose values somebody else has changed since the form was shown. */
  get changedByOthers(): FormInput[] {
    if (this.#isNew) return []
    return this.inputs.filter(
      (input) => digestsOf(input, this.multipart)[1] !== this.baseline.get(input.member)![1]
    )
  }

  /** The edited fields as JSON values, and the keys of each edited many-to-many. */
  async changes(): Promise<{ data: Record<string, unknown>; links: Map<string, string[]> }> {
    const data: Record<string, unknown> = {}
    const links = new Map<string, string[]>()
    const choices: [FormInput, unknown][] = []

    for (const input of this.inputs.filter((one) => this.isEdited(one))) {
      const { name, member, field, chooser } = input
      const texts = this.#textsOf(input)!
      const blank = chosenBlank(this.sent, input)
      if (chooser) choices.push([input, await this.#valueOf(name, field!, texts[0])])
      else if (blank !== undefined) data[member] = blank
      else if (field) data[member] = await this.#valueOf(name, field, texts?.[0])
      else if (texts.length > 0 || !this.#isNew) links.set(name, texts)
    }
    for (const [input, choice] of choices) input.chooser!.write(data, choice, input)
    return { data, links }
  }

  /** A browser sends nothing for a box that is not ticked. */
  #textsOf({ name, field }: FormInput): string[] | undefined {
    if (!field) return this.sent.getAll(name).filter(Boolean)
    const text = this.sent.get(name) ?? (field.kind === 'boolean' ? 'false' : undefined)
    return text === undefined ? undefined : [readTyped(this.sent, name, text)]
  }

  async #valueOf(name: string, field: Field, text: string): Promise<unknown> {
    if (field.kind === 'file') {
      const upload = this.sent.get(UPLOAD_PREFIX + name)
      return upload ? { upload } : null
    }
    if (field.kind === 'binary') {
      const file = this.#ctx.request.file(name)
      return file ? readFile(file.tmpPath!, 'base64') : null
    }

    const typed = field.kind === 'string' ? text : text.trim()
    if (typed !== '') return field.fromText(typed)

    const isPrefilled = hasFixedDefault(field) && !isSecret(field)
    if (this.#isNew && !field.required && !isPrefilled) return undefined
    if (field.nullable) return null
    if (takesEmptyText(field)) return ''
    return this.#isNew ? undefined : null
  }
}
