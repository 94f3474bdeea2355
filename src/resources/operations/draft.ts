import type { LucidRow } from '@adonisjs/lucid/types/model'
import { type FieldError, isPlainObject } from '../../http/index.js'
import type { Row } from '../../lucid/index.js'
import type { Field } from '../field.js'
import type { ModelDescription, Relation } from '../model_description.js'
import type { HydratedRow } from '../records/instances.js'
import type { PlainRecord } from '../records/types.js'
import { errorAt, explainWriteErrorAt } from './write_errors.js'

/** A row that no other transaction can change, and what the caller can see of it. */
export type LockedRow = HydratedRow & {
  state: PlainRecord
  /** For a caller who may not read the row, and so has no `state`: what a list shows them of it. */
  shown?: PlainRecord
}

/** The model values to set. */
export type FieldValues = Map<Field, unknown>

/** What a write does to one nested relation of some records. */
export interface NestedWrite {
  readonly relation: Relation
  /** Whether it changes anything for this record. */
  changes(parent: Draft): boolean
  /** The record's related rows as they will be, given those that it has now. */
  preview(parent: Draft, stored: LucidRow[]): LucidRow[]
  /** Runs once the records themselves are saved. */
  store(): Promise<void>
  /** Runs once the whole write is stored. */
  verify(): Promise<void>
}

interface DraftOptions {
  /** Absent for a new record. */
  existing?: LockedRow
  /** For a record that other code has written already. */
  instance?: LucidRow
  /** Whether fields that were not sent go back to their defaults. */
  resetsOmitted?: boolean
  /** For a child: its place in the data, such as `lines.2`. */
  path?: string
}

/** One record of a write, from the data that was sent to the row that is stored. */
export class Draft {
  readonly existing?: LockedRow
  readonly resetsOmitted: boolean
  readonly path: string
  readonly instance: LucidRow
  /** The values that the caller sent, where they differ. */
  readonly changes: FieldValues = new Map()
  readonly defaults: FieldValues = new Map()
  /** For a child: its foreign key, as far as its parent's key is known before that is saved. */
  readonly inherited: FieldValues = new Map()
  /** The writes to those of its nested relations that were sent. */
  readonly nested: NestedWrite[] = []
  /** Relations that were sent with their foreign key, and must match it after the write. */
  readonly unconfirmed: Relation[] = []
  /** Stays false for a child that was sent back as it is. */
  isSaved = false
  /** As it was read back after the write. */
  row?: Row
  #isApplied = false

  constructor(
    readonly model: ModelDescription,
    readonly data: unknown,
    { existing, instance, resetsOmitted = false, path = '' }: DraftOptions = {}
  ) {
    this.existing = existing
    this.resetsOmitted = resetsOmitted
    this.path = path
    this.instance = instance ?? existing?.instance ?? new model.Model()
  }

  /** False for an existing record that was sent back as it is. */
  get isChanged(): boolean {
    return !this.existing || this.changes.size > 0 || this.nested.some((one) => one.changes(this))
  }

  /** The value that was sent for a field or relation. */
  sent({ name }: { name: string }): unknown {
    return valueIn(this.data, name)
  }

  /** The model value that a field is about to have, or `undefined` if a hook or the database sets it. */
  plannedValue(field: Field): unknown {
    const values = [this.changes, this.defaults, this.inherited].find((one) => one.has(field))
    return values ? values.get(field) : this.instance.$attributes[field.property]
  }

  /** The place of one of its members in the data. */
  pathOf(name: string): string {
    return this.path ? `${this.path}.${name}` : name
  }

  /** Turns errors about its own fields into errors about their place in the data. */
  locate(errors: FieldError[]): FieldError[] {
    return errors.map((error) => errorAt(this.path, error))
  }

  /** Runs a step for this record, so that a refusal names its place. */
  async attempt<Result>(step: () => Promise<Result>): Promise<Result> {
    try {
      return await step()
    } catch (error) {
      throw this.refusal(error)
    }
  }

  refusal(error: unknown): unknown {
    return this.path ? explainWriteErrorAt(this.path, error, this.model) : error
  }

  /** Sets the changes on the instance. Rules are asked first, since they get the row as it was. */
  apply(): LucidRow {
    const values = this.#isApplied ? [] : [...this.changes, ...this.defaults]
    for (const [field, value] of values) Reflect.set(this.instance, field.property, value)
    this.#isApplied = true
    return this.instance
  }
}

export const valueIn = (record: unknown, name: string): unknown =>
  isPlainObject(record) && Object.hasOwn(record, name) ? record[name] : undefined
