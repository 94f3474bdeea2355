import { bareName } from '../../lucid/index.js'
import { keyText, type ModelDescription } from '../../resources/internal.js'
import { type Change, ChangeSet, MAX_VALUES } from '../changes/change.js'
import { keyNameOf, keyProperties } from '../changes/values.js'
import type { KeySet } from './key_set.js'
import type { VisibleRows } from './visible_rows.js'

/** What a subscriber has been told so far, or could have listed when it subscribed. */
export interface SubscriberState {
  keys: KeySet
  /** What `VisibleRows.totals` gave. */
  totals: Map<string, string>
  fingerprint: string
  dependencies: Set<string>
  /** The keys of a snapshot that are yet to be sent. */
  unsent: string[]
}

interface RowEvent {
  op: 'created' | 'updated' | 'deleted'
  key: string
  record: object | null
}

/** Either events for single rows, or a reset with the keys of all visible rows. */
export type FeedBatch = Pick<SubscriberState, 'totals'> &
  ({ events: RowEvent[]; unsent: string[] } | { keys: KeySet })

const SNAPSHOT_BATCH_SIZE = 200

/** What has happened since a subscriber's last batch, in bounded memory. */
export class Backlog {
  /** Every table that was written to. */
  readonly tables = new Set<string>()

  /** Whether changes may be missing, so that the subscriber needs a reset. */
  needsReset = false

  #model: ModelDescription
  #keyColumns: string[]
  #own = new ChangeSet()

  constructor(model: ModelDescription) {
    const { Model } = model
    this.#model = model
    const columns = [...keyProperties(Model)].map((key) => Model.$getColumn(key)!.columnName)
    this.#keyColumns = [...new Set([keyNameOf(Model), ...columns])]
  }

  /** The changes to the subscriber's own table, with the values of their keys only. */
  get changes(): Change[] {
    return this.#own.list()
  }

  add(change: Change): void {
    this.tables.add(bareName(change.table))
    if (change.table !== this.#model.table) return

    const known = this.#keyColumns.filter((column) => column in change.values)
    const values = Object.fromEntries(known.map((column) => [column, change.values[column]]))
    this.#own.add({ ...change, values })
  }

  /** Takes back a backlog that could not be delivered. */
  merge(other: Backlog): void {
    other.tables.forEach((table) => this.tables.add(table))
    other.changes.forEach((change) => this.add(change))
    this.needsReset ||= other.needsReset
  }
}

/**
 * Computes a subscriber's next events. A change only identifies rows: each record is read again under
 * the subscriber's rules, and only a row that they knew of is ever reported as deleted.
 */
export async function nextBatch(
  model: ModelDescription,
  visible: VisibleRows,
  known: SubscriberState,
  backlog: Backlog
): Promise<FeedBatch> {
  const reset = async () => ({ totals: await visible.totals(), keys: await visible.keys() })
  if (backlog.needsReset) return reset()

  const touched = new Set<string>()
  let mayHaveShifted =
    visible.fingerprint !== known.fingerprint || !backlog.tables.isDisjointFrom(known.dependencies)

  for (const { values, cascade } of backlog.changes) {
    const keys = values[keyNameOf(model.Model)]
    if (!keys && !cascade) {
      // A query may give each part of a key by itself. With less, it does not name its rows.
      const namesRows = model.primaryKey.isWithin(Object.keys(values))
      const named = await visible.keysWith(values, namesRows ? MAX_VALUES : 0)
      if (!named) return reset()
      named.forEach((key) => touched.add(key))
    }
    keys?.forEach((key) => touched.add(keyText(model.primaryKey.toJson(key))))
    mayHaveShifted ||= !keys
  }

  // A new row's totals are noted too, and so any other change that they show must be sent now.
  mayHaveShifted ||= touched.size > 0 && visible.hasAggregates
  const totals = mayHaveShifted ? await visible.totals() : known.totals
  if (mayHaveShifted) {
    const inView = await visible.keys()
    const recounted = totals.keys().filter((key) => totals.get(key) !== known.totals.get(key))
    const shifted = new Set([
      ...known.keys.symmetricDifference(inView).take(MAX_VALUES + 1),
      ...recounted.take(MAX_VALUES + 1),
    ])
    if (shifted.size > MAX_VALUES) return { keys: inView, totals }
    shifted.forEach((key) => touched.add(key))
  }

  const introduced = new Set(known.unsent.slice(0, SNAPSHOT_BATCH_SIZE))
  const keys = [...introduced.union(touched)]
  const records = await visible.records(keys)

  const events = keys.flatMap((key): RowEvent[] => {
    const record = records.get(key)
    const isKnown = known.keys.has(key)
    if (!record) return isKnown ? [{ op: 'deleted', key, record: null }] : []
    return [{ op: isKnown && !introduced.has(key) ? 'updated' : 'created', key, record }]
  })
  return { events, totals, unsent: known.unsent.slice(introduced.size) }
}
