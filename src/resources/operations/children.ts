import type { TransactionClientContract } from '@adonisjs/lucid/types/database'
import type { LucidRow } from '@adonisjs/lucid/types/model'
import { settings } from '../../config/index.js'
import { type FieldError, isPlainObject } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import { limit, OnQuery, type Row, sql, withRowIn } from '../../lucid/index.js'
import { operationThrough } from '../access/model_access.js'
import { holdsFor } from '../access/verdict.js'
import type { Caller } from '../caller.js'
import type { Field } from '../field.js'
import { checkLimit, fieldError, refuseIfAny } from '../input_checks.js'
import { keyText, parseKey } from '../key.js'
import type { Relation } from '../model_description.js'
import { keyOfId, keyOfRow, linkText, linkValues } from '../query/keys.js'
import { orderBy, resolveOrder } from '../query/order.js'
import type { Table } from '../query/tables.js'
import { hydrate } from '../records/instances.js'
import { visibleState } from '../records/serializer.js'
import { allColumns } from '../records/shape.js'
import { Draft, type LockedRow, type NestedWrite } from './draft.js'
import { requireDistinctKeys, rowsByKeys } from './read.js'
import { requireFollowing } from './related.js'
import { storeDrafts, verifyDrafts, yieldAfter } from './store.js'

/** One parent's children: those that it will have, in the order sent, and those that it loses. */
interface Family {
  kept: Draft[]
  removed: Draft[]
}

/** The write to a nested has-many or has-one, for all the parents of one level. */
export class ChildrenWrite implements NestedWrite {
  #caller: Caller
  #families = new Map<Draft, Family>()

  constructor(
    caller: Caller,
    readonly relation: Relation
  ) {
    this.#caller = caller
  }

  /** The children that were sent. */
  get drafts(): Draft[] {
    return [...this.#families.values()].flatMap(({ kept }) => kept)
  }

  get #changed(): Draft[] {
    return this.drafts.filter(({ isChanged }) => isChanged)
  }

  get #removed(): Draft[] {
    return [...this.#families.values()].flatMap(({ removed }) => removed)
  }

  /** Locks the children that the caller can see, and pairs them with the entries that were sent. */
  async match(parents: Draft[]): Promise<FieldError[]> {
    const { relation } = this
    const stored = await this.#lockChildren(parents)
    const errors: FieldError[] = []

    for (const parent of parents) {
      const children = stored.get(linkText(parent.existing?.row, relation.ownColumns)) ?? []
      const visible = relation.many ? children : children.slice(0, 1)
      await this.#requireFollowing(parent, visible)
      this.#families.set(parent, this.#pair(parent, visible, errors))
    }
    return [...errors, ...(await this.#takenKeys())]
  }

  /** Throws unless the caller may make each change. A child that is sent back as it is needs no rule. */
  async authorize(): Promise<void> {
    const { relation } = this
    const owner = this.#caller.access(relation.owner)
    for (const parent of this.#families.keys()) {
      if (!this.changes(parent)) continue
      if (await holdsFor(await owner.set(relation), parent.existing?.instance)) continue
      throw parent.refusal(
        owner.refusal('update', `set ${relation.name} of this ${relation.owner.name}`)
      )
    }

    const changed = this.#changed
    const created = changed.find(({ existing }) => !existing)
    await created?.attempt(() => this.#requireCreating())
    await this.#requireWriting(
      'update',
      changed.filter(({ existing }) => existing)
    )
    await this.#requireWriting('delete', this.#removed)
  }

  changes(parent: Draft): boolean {
    const { kept, removed } = this.#families.get(parent)!
    return removed.length > 0 || kept.some(({ isChanged }) => isChanged)
  }

  preview(parent: Draft, stored: LucidRow[]): LucidRow[] {
    const { kept, removed } = this.#families.get(parent)!
    const keyOf = (row: LucidRow) => keyOfId(this.relation.target, row.$primaryKeyValue)
    const visible = new Set([...kept, ...removed].map(({ instance }) => keyOf(instance)))
    const hidden = stored.filter((row) => !visible.has(keyOf(row)))
    return [...kept.map((child) => child.apply()), ...hidden]
  }

  /** Deletes come first and creates last, so that a child can take a unique value that another gives up. */
  async store(): Promise<void> {
    const { target, lucid } = this.relation
    const trx = this.#caller.client as TransactionClientContract
    for (const [index, child] of this.#removed.entries()) {
      await child.attempt(() => withRowIn(trx, child.instance, () => child.instance.delete()))
      await yieldAfter(index + 1)
    }

    const created = []
    for (const [parent, { kept }] of this.#families) {
      for (const child of kept.filter(({ existing }) => !existing)) {
        if (lucid.type === 'hasMany' || lucid.type === 'hasOne')
          lucid.hydrateForPersistance(parent.instance, child.instance)
        created.push(child)
      }
    }
    const updated = this.#changed.filter(({ existing }) => existing)
    await storeDrafts(this.#caller, target, [...updated, ...created])
  }

  async verify(): Promise<void> {
    const { target, lucid, name } = this.relation
    await verifyDrafts(this.#caller, target, this.drafts)
    if (!OnQuery.isOn(lucid)) return

    const changed = this.#changed
    const { table } = await this.#caller.tables.linked(this.relation, true)
    const shown = await this.#keysAmong(table, changed)
    const lost = changed.filter(({ row }) => !shown.has(keyOfRow(target, row!)))
    refuseIfAny(
      lost.map(({ path }) =>
        fieldError(path, 'relation', t('problems.conditions', { relation: name }))
      )
    )
  }

  /** The visible children of the existing parents, by their parent's value. */
  async #lockChildren(parents: Draft[]): Promise<Map<unknown, LockedRow[]>> {
    const { relation } = this
    const caller = this.#caller
    const { target, ownColumns, targetColumns } = relation
    const links = linkValues(
      parents.map(({ existing }) => existing?.row),
      ownColumns
    )
    if (links.length === 0 || !(await caller.access(target).operation(operationThrough(relation))))
      return new Map()

    const { dialect, tables } = caller
    const { table, from, link, rank } = await tables.linked(relation)
    const order = orderBy(await resolveOrder(caller, table, undefined, rank), dialect)
    const visible = await caller.select(
      sql`select ${allColumns(table)} from ${from} where ${link.isAmong(dialect, links)}
        ${order} ${limit(settings().limits.includedRows + 1)}`
    )
    const tooMany = (max: number) => `There are more than ${max} ${relation.name} to write at once`
    checkLimit('includedRows', visible.length, tooMany)

    const keyOf = (row: Row) => keyOfRow(target, row)
    const ids = visible.map(keyOf)
    const lockedRows = await rowsByKeys(caller, tables.unscoped(target), ids, dialect.forUpdate)
    requireDistinctKeys(target, lockedRows)
    const locked = new Map(lockedRows.map((row) => [keyOf(row), row]))
    // While the lock was awaited, a child may have been changed, moved or deleted.
    const rows = visible
      .filter(
        (row) => linkText(locked.get(keyOf(row)), targetColumns) === linkText(row, targetColumns)
      )
      .map((row) => ({ ...row, ...locked.get(keyOf(row)) }))

    const mayRead = await caller.access(target).operation('read')
    const children: LockedRow[] = []
    for (const source of await hydrate(caller, target, rows, 'fetch')) {
      const state = await visibleState(caller, table, source.instance)
      const shown = mayRead ? undefined : await visibleState(caller, table, source.instance, 'list')
      children.push({ ...source, state, shown })
    }
    return Map.groupBy(children, ({ row }) => linkText(row, targetColumns))
  }

  async #requireFollowing(parent: Draft, children: LockedRow[]): Promise<void> {
    const { existing } = parent
    if (!existing) return
    await parent.attempt(() =>
      requireFollowing(this.#caller, this.relation, existing, async () => children)
    )
  }

  #pair(parent: Draft, children: LockedRow[], errors: FieldError[]): Family {
    const { name, many, target, entryKey } = this.relation
    const sent = parent.sent(this.relation)
    const place = parent.pathOf(name)
    if (many ? !Array.isArray(sent) : sent !== null && !isPlainObject(sent)) {
      errors.push(
        fieldError(place, 'type', many ? 'must be an array' : 'must be an object or null')
      )
      return { kept: [], removed: [] }
    }

    const textOf = (id: unknown) => keyText(entryKey.toJson(id))
    const idOf = ({ row }: LockedRow) => entryKey.idFrom((one) => one.fromDatabase(row[one.column]))
    const byKey = new Map(children.map((child) => [textOf(idOf(child)), child]))
    const unclaimed = new Set(children)
    const kept: Draft[] = []
    for (const [index, data] of [sent ?? []].flat().entries()) {
      const path = many ? `${place}.${index}` : place
      const id = isPlainObject(data) ? entryKey.idIn(data) : undefined
      // A has-one has only one child, so it needs no key.
      const unnamed = many ? undefined : children[0]
      const existing = id === undefined ? unnamed : entryKey.parse(id) && byKey.get(textOf(id))
      const child = new Draft(target, data, { existing, path })
      this.#inherit(parent, child)

      const missing = id === undefined && many ? this.#missingPart(child, children) : undefined
      if (missing) {
        errors.push(fieldError(child.pathOf(missing.name), 'required', t('rules.required')))
      } else if (existing && !unclaimed.delete(existing)) {
        errors.push(fieldError(child.pathOf(entryKey.names.at(-1)!), 'unique', t('problems.twice')))
      } else if (id !== undefined && !existing && !this.#callersChooseKeys) {
        errors.push(this.#unknownKey(child))
      } else {
        errors.push(...child.locate(this.#otherParent(parent, child)))
        kept.push(child)
      }
    }
    const removed = [...unclaimed].map(
      (existing) => new Draft(target, {}, { existing, path: place })
    )
    return { kept, removed }
  }

  /** An entry with only some parts of a child's key would replace that child, where a change was meant. */
  #missingPart(entry: Draft, children: LockedRow[]): Field | undefined {
    const { given = [], missing = [] } = Object.groupBy(this.relation.entryKey.fields, (field) =>
      entry.sent(field) == null ? 'missing' : 'given'
    )
    const parts = given.map((field) => parseKey(field, entry.sent(field)))
    const fits = ({ row }: LockedRow) =>
      given.every((field, index) => parts[index] === field.fromDatabase(row[field.column]))
    return given.length > 0 && children.some(fits) ? missing[0] : undefined
  }

  #inherit(parent: Draft, child: Draft): void {
    const { owner, linkFields } = this.relation
    for (const field of linkFields) {
      const source = owner.fieldAt(this.relation.ownColumnFor(field.column))
      const value = source && parent.plannedValue(source)
      if (value != null) child.inherited.set(field, value)
    }
  }

  /** Then an entry with an unknown key is a new child. */
  get #callersChooseKeys(): boolean {
    return this.relation.entryKey.fields.every((field) => !field.readOnly && !field.isAutoIncrement)
  }

  #unknownKey(child: Draft): FieldError {
    const { name, owner, entryKey } = this.relation
    const problem = `must refer to one of the ${name} of this ${owner.name}`
    return fieldError(child.pathOf(entryKey.names.at(-1)!), 'exists', problem)
  }

  /** Errors for the new children whose chosen keys belong to other rows. */
  async #takenKeys(): Promise<FieldError[]> {
    const { target, entryKey } = this.relation
    const added = this.drafts.filter(({ existing }) => !existing)
    const ids = added.map((child) =>
      target.primaryKey.idFrom((one) =>
        entryKey.has(one) ? child.sent(one) : child.inherited.get(one)
      )
    )
    const named = ids.filter((id) => target.primaryKey.parse(id))
    const rows = await rowsByKeys(this.#caller, this.#caller.tables.unscoped(target), named)
    // A key that is held in the bin is refused when it is saved, with an error that says so.
    const present = rows.filter((row) => !target.deletedColumn || row[target.deletedColumn] == null)
    const taken = new Set(present.map((row) => keyOfRow(target, row)))
    return added
      .filter((_, index) => taken.has(keyOfId(target, ids[index])!))
      .map((child) => this.#unknownKey(child))
  }

  /** A child may repeat its foreign key, as a read gives it, but cannot name another parent. */
  #otherParent({ existing }: Draft, child: Draft): FieldError[] {
    const { linkFields, owner } = this.relation
    const differs = (link: Field) => {
      const sent = link.isPublic && !link.readOnly ? child.sent(link) : undefined
      const stored = existing?.row[this.relation.ownColumnFor(link.column)]
      const own = existing ? link.fromDatabase(stored) : link.toJson(child.inherited.get(link))
      return sent != null && String(sent) !== String(own)
    }
    const problem = `is set from the ${owner.name}. Leave it out`
    return linkFields.filter(differs).map(({ name }) => fieldError(name, 'immutable', problem))
  }

  /** The parent sets the foreign key, but that field's own rule still decides who may. */
  async #requireCreating(): Promise<void> {
    const { target, linkFields } = this.relation
    const access = this.#caller.access(target)
    await access.require('create')
    for (const link of linkFields) {
      if (link.readOnly || (await access.write(link)) === true) continue
      throw access.refusal('create', `write ${link.name} of this ${target.name}`)
    }
  }

  async #requireWriting(operation: 'update' | 'delete', children: Draft[]): Promise<void> {
    if (children.length === 0) return
    const { target } = this.relation
    const access = this.#caller.access(target)
    const verdict = await access.operation(operation)
    const writable = target.hasWriteScope
      ? await this.#keysAmong(await this.#caller.tables.writable(target), children)
      : undefined

    for (const child of children) {
      const isWritable = writable?.has(keyOfRow(target, child.existing!.row)) ?? true
      if (isWritable && (await holdsFor(verdict, child.instance))) continue
      throw child.refusal(access.refusal(operation, `${operation} this ${target.name}`))
    }
  }

  async #keysAmong(table: Table, children: Draft[]): Promise<Set<string>> {
    const ids = children.map(({ instance }) => instance.$primaryKeyValue)
    const rows = await rowsByKeys(this.#caller, table, ids)
    return new Set(rows.map((row) => keyOfRow(table.model, row)))
  }
}
