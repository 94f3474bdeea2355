import type { QueryClientContract, TransactionClientContract } from '@adonisjs/lucid/types/database'
import db from '@adonisjs/lucid/services/db'
import { bus } from '../bus/bus.js'
import { type Change, ChangeSet } from './change.js'

type KnexTransaction = TransactionClientContract['knexClient']

const held = new WeakMap<KnexTransaction, ChangeSet>()

/** Announces a change when the client's outermost transaction commits, or now if it is in none. */
export function announce(change: Change, client?: QueryClientContract): void {
  const transaction = client?.isTransaction ? (client as TransactionClientContract) : undefined
  announceAfter(transaction?.knexClient, change)
}

function announceAfter(transaction: KnexTransaction | undefined, change: Change): void {
  if (!transaction || transaction.isCompleted() || isGlobal(transaction))
    return bus.sendChange(change)
  const changes = held.get(transaction) ?? holdChanges(transaction)
  changes.add(change)
}

/** Lucid's global transaction, which wraps a test, never commits. */
function isGlobal(transaction: KnexTransaction): boolean {
  return db.connectionGlobalTransactions.values().some((open) => open.knexClient === transaction)
}

/**
 * Lucid reports a savepoint's release as a commit, and links it to no parent. Knex knows the
 * parent, but settles alike on commit and rollback.
 */
function holdChanges(transaction: KnexTransaction): ChangeSet {
  const changes = new ChangeSet()
  const { commit, rollback, parentTransaction } = transaction

  transaction.rollback = (error) => {
    if (!transaction.isCompleted()) changes.take()
    return rollback(error)
  }

  // A commit that fails may have been carried out, when all that was lost is the answer.
  const passOn = () => changes.take().forEach((change) => announceAfter(parentTransaction, change))
  transaction.commit = (value) => commit(value).finally(passOn) as ReturnType<typeof commit>

  held.set(transaction, changes)
  return changes
}
