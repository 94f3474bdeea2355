import type { LucidRow } from '@adonisjs/lucid/types/model'
import { type FieldError, isPlainObject } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import { type LinkRow, OnQuery, type Row, valuesAt } from '../../lucid/index.js'
import { holdsFor } from '../access/verdict.js'
import type { Caller } from '../caller.js'
import { checkLimit, fieldError, invalidField } from '../input_checks.js'
import type { Relation } from '../model_description.js'
import { keyOfId, keyOfRow } from '../query/keys.js'
import { hydrate } from '../records/instances.js'
import { pivotValue } from '../records/shape.js'
import { type Draft, type FieldValues, valueIn } from './draft.js'
import { noSuchTarget, sameValue } from './input.js'
import { idIn, type LinkReads } from './link_reads.js'
import { requireFollowing } from './related.js'
import { errorAt } from './write_errors.js'

/** One entry that was sent. */
interface Link {
  /** Its place in the data, such as `ids.2`. */
  path: string
  /** The row that it leads to. */
  target: Row
  /** The pivot values to write. */
  values: FieldValues
}

/** A link to write. */
export interface LinkChange extends LinkRow {
  /** The place of its list in the data, such as `lines.0.tags`. */
  listPath: string
  /** The place of its entry. A link that is removed has only that of the list. */
  path: string
}

/** The changes to one record's many-to-many. Links to rows that the caller cannot see are left alone. */
export class LinkPlan {
  readonly relation: Relation
  #caller: Caller
  #reads: LinkReads
  #parent: Draft
  #path: string
  /** By the key of the row that they lead to. */
  #wanted = new Map<string, Link>()
  #added: Link[] = []
  #updated: Link[] = []
  #removed: Row[] = []
  #addedInstances: LucidRow[] = []

  constructor(caller: Caller, reads: LinkReads, parent: Draft, path: string) {
    this.relation = reads.relation
    this.#caller = caller
    this.#reads = reads
    this.#parent = parent
    this.#path = path
  }

  /** Throws unless the caller may set these links. A new record has no row for a rule to read. */
  async authorize(): Promise<void> {
    const { name, owner, target } = this.relation
    const access = this.#caller.access(owner)
    const maySet = await holdsFor(await access.set(this.relation), this.#parent.existing?.instance)
    const mayFollow = (await access.follow(this.relation)) !== false
    if (maySet && mayFollow && (await this.#caller.access(target).rules('list'))) return
    throw this.#parent.refusal(access.refusal('update', `set ${name} of this ${owner.name}`))
  }

  /** Works out the changes from entries that are keys, or `{ id, pivot }`. Returns what is invalid. */
  async plan(entries: unknown): Promise<FieldError[]> {
    const { existing } = this.#parent
    const { target } = this.relation
    if (!Array.isArray(entries)) return [fieldError(this.#path, 'type', 'must be an array')]
    checkLimit('includedRows', entries.length, (max) => `There are more than ${max} ids`)
    if (!existing && entries.length === 0) return []

    const linked = () => this.#reads.linked(this.#parent, 'shown')
    const load = async () => {
      const rows = await linked()
      return hydrate(this.#caller, target, [...rows.values()], 'fetch')
    }
    if (existing) await requireFollowing(this.#caller, this.relation, existing, load)
    if (!(await this.#caller.access(target).rules('list'))) await this.authorize()
    const shown = await linked()
    const present = OnQuery.isOn(this.relation.lucid)
      ? await this.#reads.linked(this.#parent, 'present')
      : shown
    const errors = await this.#read(entries, present)

    for (const [key, link] of this.#wanted) {
      if (!present.has(key)) this.#added.push(link)
      else if (link.values.size > 0) this.#updated.push(link)
    }
    this.#removed = [...shown].filter(([key]) => !this.#wanted.has(key)).map(([, row]) => row)
    if (this.changes() || errors.length > 0) await this.authorize()

    const rows = this.relation.owner.options.validate ? this.#added.map((link) => link.target) : []
    const sources = rows.length > 0 ? await hydrate(this.#caller, target, rows, 'fetch') : []
    this.#addedInstances = sources.map(({ instance }) => instance)
    return errors
  }

  changes(): boolean {
    return this.#added.length + this.#updated.length + this.#removed.length > 0
  }

  /** Pivot values are in each row's `$extras`, where Lucid puts them. */
  preview(stored: LucidRow[]): LucidRow[] {
    const { target, lucid } = this.relation
    const keyOf = (row: LucidRow) => keyOfId(target, row.$primaryKeyValue)!
    const removed = new Set(this.#removed.map((row) => keyOfRow(target, row)))
    const rows = [...stored.filter((row) => !removed.has(keyOf(row))), ...this.#addedInstances]

    for (const row of rows) {
      const link = this.#wanted.get(keyOf(row))
      for (const [column, value] of Object.entries(link ? this.#columnsOf(link) : {}))
        row.$extras[lucid.pivotAlias(column)] = value
    }
    return rows
  }

  /** Call it once the record is saved, since a new one has no key before. */
  toWrite(): Record<'removed' | 'updated' | 'added', LinkChange[]> {
    const changeOf = (link: Link): LinkChange => ({
      owner: this.#parent.instance,
      target: valuesAt(link.target, this.relation.targetColumns),
      values: this.#columnsOf(link),
      listPath: this.#path,
      path: link.path,
    })
    return {
      removed: this.#removed.map((target) =>
        changeOf({ path: this.#path, target, values: new Map() })
      ),
      updated: this.#updated.map(changeOf),
      added: this.#added.map(changeOf),
    }
  }

  /** `onQuery` may refer to pivot columns, so a link can be checked only after it is stored. */
  async verify(): Promise<void> {
    const { lucid, name } = this.relation
    if (!OnQuery.isOn(lucid)) return
    const linked = await this.#reads.linked(this.#parent, 'written')
    const [, lost] = [...this.#wanted].find(([key]) => !linked.has(key)) ?? []
    if (lost)
      throw invalidField(lost.path, 'relation', t('problems.conditions', { relation: name }))
  }

  async #read(entries: unknown[], present: Map<string, Row>): Promise<FieldError[]> {
    const { relation } = this
    const { target } = relation
    const targets = await this.#reads.targets()
    const keys = entries.map((entry) => keyOfId(target, idIn(target, entry))!)
    const pathAt = (index: number) => `${this.#path}.${index}`

    const missing = keys.findIndex((key) => !targets.has(key) || !this.#fits(targets.get(key)!))
    if (missing >= 0) return [noSuchTarget(pathAt(missing), relation)]

    const problem = `differs from what a read gives. Write the ${target.name} by itself`
    const changed = await this.#reads.changedEntries()
    const errors = entries.flatMap((entry, index) =>
      changed.has(entry) ? fieldError(pathAt(index), 'relation', problem) : []
    )

    for (const [index, key] of keys.entries()) {
      const link: Link = { path: pathAt(index), target: targets.get(key)!, values: new Map() }
      const sent = valueIn(entries[index], 'pivot')
      if (this.#wanted.has(key)) {
        if (sent !== undefined) errors.push(fieldError(link.path, 'unique', t('problems.twice')))
        continue
      }
      const found = await this.#readValues(link, sent, present.get(key))
      errors.push(...found.map((error) => errorAt(`${link.path}.pivot`, error)))
      this.#wanted.set(key, link)
    }
    return errors
  }

  /** A column of the pivot table that both ends use, such as a tenant's, needs one value from both. */
  #fits(row: Row): boolean {
    const { owner, target, pivot, ownColumns, targetColumns } = this.relation
    return pivot!.ownColumns.every((shared, index) => {
      const column = targetColumns[pivot!.targetColumns.indexOf(shared)]
      const [ours, theirs] = [owner.fieldAt(ownColumns[index]), target.fieldAt(column)]
      const value = ours && this.#parent.plannedValue(ours)
      if (!theirs || value === undefined) return true
      return String(ours!.toJson(value)) === String(theirs.fromDatabase(row[column]))
    })
  }

  /** A link that stays keeps the values that were not sent. A new one gets their defaults. */
  async #readValues(link: Link, sent: unknown = {}, stored?: Row): Promise<FieldError[]> {
    const { fields } = this.relation.pivot!
    const isUnchanged = (name: string, value: unknown) => {
      const field = fields.find((one) => one.name === name && !one.writeOnly)
      return stored && field && sameValue(field, value, pivotValue(field, stored))
    }
    const edits = isPlainObject(sent)
      ? Object.fromEntries(Object.entries(sent).filter((entry) => !isUnchanged(...entry)))
      : sent

    const { values, errors } = this.#caller.validator('update').checkAll(fields, edits)
    for (const field of fields) {
      const value =
        values.has(field) || stored ? values.get(field) : await field.defaultFor(this.#caller.ctx)
      if (value !== undefined) link.values.set(field, value)
    }
    return errors
  }

  #columnsOf({ values }: Link): Row {
    const { dialect } = this.#caller
    return Object.fromEntries(
      [...values].map(([field, value]) => [
        field.column,
        value === null ? null : field.toDatabase(value, dialect),
      ])
    )
  }
}
