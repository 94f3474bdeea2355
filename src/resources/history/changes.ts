import { isDeepStrictEqual } from 'node:util'
import type { LucidRow, ModelObject } from '@adonisjs/lucid/types/model'
import type { Field } from '../field.js'
import type { ModelDescription } from '../model_description.js'

/** Has no values if they are secret. */
export interface Change {
  from?: unknown
  to?: unknown
  /** The values are as the field's `prepare` gave them, so what it encrypts stays encrypted. */
  isPrepared?: true
  /** The lists of a many-to-many leave out the links that stayed. */
  isPartial?: true
}

/** By the property of a field or a many-to-many. */
export type Changes = Record<string, Change>

const isSecret = (field: Field) => field.writeOnly || field.type.format === 'password'

/** The entry itself says when it was made, and whether it is a delete. */
function isRecorded({ primaryKey, options }: ModelDescription, field: Field): boolean {
  const { autoCreate, autoUpdate } = field.declaration
  return !(
    autoCreate ||
    autoUpdate ||
    primaryKey.has(field) ||
    field.property === options.softDelete
  )
}

/** What differs between two versions of a row. A version that does not exist is all nulls. */
export function changesBetween(
  model: ModelDescription,
  before: ModelObject = {},
  after: ModelObject = {}
): Changes {
  const changes: Changes = {}
  for (const field of model.storedFields) {
    const [from, to] = [before[field.property] ?? null, after[field.property] ?? null]
    if (from === to || !isRecorded(model, field)) continue

    const isOpaque = field.needsInstance || field.kind === 'file'
    const comparable = (value: unknown) => (isOpaque ? value : field.toJson(value))
    if (isDeepStrictEqual(comparable(from), comparable(to))) continue
    const change = changeOf(model, field, [from, to])
    if (change.from !== change.to) changes[field.property] = isSecret(field) ? {} : change
  }
  return changes
}

function changeOf({ Model }: ModelDescription, field: Field, values: unknown[]): Change {
  const { prepare, consume } = field.declaration
  if (prepare && consume) {
    const [from, to] = values.map((value) =>
      value === null ? null : prepare(value, field.property, new Model())
    )
    if ([from, to].every(survivesJson)) return { from, to, isPrepared: true }
  }
  const [from, to] = values.map((value) => field.toJson(value))
  return { from, to }
}

const survivesJson = (value: unknown) =>
  value === null || ['string', 'number', 'boolean'].includes(typeof value)

/** One change in place of two that followed each other, unless they cannot be told as one. */
export function mergeChanges(earlier: Changes, later: Changes): Changes | undefined {
  const merged = { ...earlier, ...later }
  for (const [property, change] of Object.entries(later)) {
    if (!('to' in change) || !Object.hasOwn(earlier, property)) continue
    const { from, isPartial, isPrepared } = earlier[property]
    if (isPartial || change.isPartial || isPrepared !== change.isPrepared) return undefined
    if (isDeepStrictEqual(from, change.to)) delete merged[property]
    else merged[property] = { ...change, from }
  }
  return merged
}

/** A change as callers see it. The field's getter and `serialize` mask old values as they do new ones. */
export function presentChange(
  field: Field,
  { from, to, isPrepared }: Change,
  instance: LucidRow
): { from: unknown; to: unknown } {
  if (!field.needsInstance) return { from, to }

  const { property, declaration } = field
  const present = (stored: unknown) => {
    if (stored === null) return null
    const value = isPrepared
      ? declaration.consume?.(stored, property, instance)
      : field.toModel(stored)
    const version = new (instance.constructor as new () => LucidRow)()
    version.$attributes = { ...instance.$attributes, [property]: value }
    return field.readFrom(version)
  }
  return { from: present(from), to: present(to) }
}
