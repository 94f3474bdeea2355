import { createHash } from 'node:crypto'
import type { Row } from '../../lucid/index.js'
import type { ModelDescription } from '../model_description.js'
import type { PlainRecord } from './types.js'

/** The row that a record was made from. */
interface Origin {
  model: ModelDescription
  /** Its primary key as JSON, even if the record does not show it. Several parts are an array. */
  key: unknown
  /** Set only on a single record, not on those of a list. */
  version?: string
  /** On a record that is included in a single one: what that one's version covers of it. */
  state?: unknown
}

/** When a constructor returns an object, that object becomes `this` in the subclass. */
class ReturnsArgument {
  constructor(object: object) {
    return object
  }
}

/**
 * Adds a private field to a record, which remains a plain object. A `WeakMap` would also work, but
 * costs a tenth of a list's time.
 */
class OriginHolder extends ReturnsArgument {
  #origin: Origin

  constructor(record: object, origin: Origin) {
    super(record)
    this.#origin = origin
  }

  static originOf(record: object): Origin | undefined {
    return #origin in record ? record.#origin : undefined
  }
}

export function setOrigin(record: PlainRecord, model: ModelDescription, row: Row): void {
  new OriginHolder(record, { model, key: model.primaryKey.idOf(row) })
}

export const { originOf } = OriginHolder

/**
 * The version of a record that `read`, `create`, `update` or `replace` returned. A later write that
 * is given it fails if the record has changed since, in any way that the caller can see.
 *
 * @example
 * await tickets.update(ticket.id, { status: 'done' }, { version: versionOf(ticket) })
 */
export function versionOf(record: object): string {
  const version = originOf(record)?.version
  if (version) return version
  throw new TypeError(
    'versionOf takes a record just as read, create, update or replace returned it'
  )
}

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 22)
}
