import type { Row } from '../sql/dialect.js'
import type { ModelDescription } from '../description/model.js'
import type { PlainRecord } from './types.js'

/** Which row a record was made from. */
export interface Origin {
  model: ModelDescription
  /** Its primary key as JSON, even if the record does not show it. */
  key: unknown
  /** Set on a record that was read or written by itself. */
  version?: string
}

const origins = new WeakMap<object, Origin>()

export function noteOrigin(record: PlainRecord, model: ModelDescription, row: Row): void {
  origins.set(record, { model, key: model.key.toJson(row[model.key.column]) })
}

export function originOf(record: object): Origin | undefined {
  return origins.get(record)
}

/**
 * The version of a record that `read`, `create`, `update` or `replace` returned. A later write that
 * is given it fails if the record has changed since, in any way that the caller can see.
 *
 * @example
 * await tickets.update(ticket.id, { status: 'done' }, { version: versionOf(ticket) })
 */
export function versionOf(record: object): string {
  const version = origins.get(record)?.version
  if (version) return version
  throw new TypeError(
    'versionOf takes a record just as read, create, update or replace returned it'
  )
}
