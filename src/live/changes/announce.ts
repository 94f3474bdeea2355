import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import {
  deletionOf,
  pendingTransaction,
  type Transaction,
  type Write,
  type WriteListener,
} from '../../lucid/index.js'
import { isResourceful } from '../../resources/internal.js'
import { bus } from '../bus/bus.js'
import { cascadesOf, changesAtLinkEnds } from './related_changes.js'
import { type Change, ChangeSet } from './change.js'
import { propertyOf, valuesOfRows, valuesOfWhere } from './values.js'

const heldBy = new WeakMap<Transaction, ChangeSet>()

/** Announces a change when the client's outermost transaction commits, or now if it is in none. */
export function announce(change: Change, client?: QueryClientContract): void {
  const transaction = pendingTransaction(client)
  if (!transaction) return bus().sendChange(change)

  const earlier = heldBy.get(transaction)
  if (earlier) return earlier.add(change)

  const held = new ChangeSet()
  held.add(change)
  heldBy.set(transaction, held)
  transaction.onEnd((outcome) => {
    if (outcome === 'rolledBack') return
    const changes = [...held.take()]
    const announceAll = () => changes.forEach((kept) => announce(kept, transaction.parent?.client))
    announceAll()
    // Pages that refresh now may read the rows before a stalled server has run the commit.
    if (outcome === 'unknown') transaction.onceDecided(announceAll)
  })
}

/** Turns each write to a resourceful model, or to a pivot table of one, into changes. */
export const writeAnnouncer: WriteListener = {
  covers: ({ Model, relation }) =>
    [Model, relation?.model, relation?.relatedModel()].some(isResourceful),

  async onWrite(write) {
    // The other processes must know of this one first, to notice if it dies before it announces.
    await bus().join()
    const { op, Model, client } = write
    const takesChildren = Model && (op === 'delete' || mayUseBin(write, Model))
    const cascades = takesChildren ? await cascadesOf(changeOf(write), client) : []
    const linkEnds =
      write.relation && 'rows' in write ? await changesAtLinkEnds(write, write.relation) : () => []

    return (count) => {
      for (const change of [changeOf(write), ...cascades, ...linkEnds(count)])
        announce(change, client)
    }
  },
}

/** Whether a write may move rows into the bin or out of it, which hides or shows their children. */
function mayUseBin(write: Write, Model: LucidModel): boolean {
  const property = deletionOf(Model).own?.property
  if (!property || write.op !== 'update') return false
  return 'where' in write || !write.before?.[property] !== !write.after?.[property]
}

function changeOf(write: Write): Change {
  const { table, Model } = write
  if (!Model) return { table, values: {} }
  if ('where' in write) {
    const where = Object.entries(write.where).filter(([column]) => propertyOf(Model, column))
    return { table, values: valuesOfWhere(Model, Object.fromEntries(where)) }
  }
  const versions = [write.before, write.after].filter((values) => values !== undefined)
  return { table, values: valuesOfRows(Model, versions) }
}
