import type { ModelDescription } from '../../resources/description/model.js'
import { MOST_VALUES } from '../changes/change.js'
import type { Backlog } from './backlog.js'
import type { KeySet } from './key_set.js'
import { jsonKey, type View } from './view.js'

/** What a subscriber has been told so far, or could have listed when it subscribed. */
export interface Knowledge {
  keys: KeySet
  definition: string
  dependencies: Set<string>
}

export interface RowEvent {
  op: 'created' | 'updated' | 'deleted'
  key: string
  record: object | null
}

/** Either events for single rows, or all keys anew, which calls for a reset. */
export type Batch = { events: RowEvent[] } | { keys: KeySet }

/**
 * Works out what to tell a subscriber. A change only says where to look: each record is read now,
 * under the subscriber's rules, and only a row that they knew of is ever reported as gone.
 */
export async function nextBatch(
  model: ModelDescription,
  view: View,
  known: Knowledge,
  backlog: Backlog
): Promise<Batch> {
  const reset = async () => ({ keys: await view.keys() })
  if (backlog.isLost) return reset()

  const touched = new Set<string>()
  let mayHaveShifted =
    view.definition !== known.definition || !backlog.tables.isDisjointFrom(known.dependencies)

  for (const { values, cascade } of backlog.changes) {
    const keys = values[model.key.column]
    if (!keys && !cascade && (await view.includesAny(values))) return reset()
    keys?.forEach((key) => touched.add(String(jsonKey(model, key))))
    mayHaveShifted ||= !keys
  }

  if (mayHaveShifted) {
    const keys = await view.keys()
    const shifted = [known.keys.without(keys), keys.without(known.keys)].flatMap((some) => [
      ...some.take(MOST_VALUES + 1),
    ])
    if (shifted.length > MOST_VALUES) return { keys }
    shifted.forEach((key) => touched.add(key))
  }

  const records = await view.records([...touched])
  return { events: [...touched].flatMap((key) => eventFor(key, records.get(key), known.keys)) }
}

function eventFor(key: string, record: object | undefined, known: KeySet): RowEvent[] {
  if (record) return [{ op: known.has(key) ? 'updated' : 'created', key, record }]
  return known.has(key) ? [{ op: 'deleted', key, record: null }] : []
}
