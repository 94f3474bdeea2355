import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import {
  dialectOf,
  linkOf,
  type LucidRelation,
  pendingTransaction,
  type QueryWrite,
  type Transaction,
  Tuple,
} from '../../lucid/index.js'
import { linkValues } from '../../resources/internal.js'
import { type Change, MAX_VALUES, type Values } from './change.js'
import { type Reference, referencesTo } from './references.js'
import { NULL, valuesOfRows } from './values.js'

/** Past this many steps down, as in a deep tree, keys are no longer followed. */
const MAX_STEPS = 50

/** Past this many in one transaction, a delete is announced without the keys of its children. */
const MAX_CHILD_LOOKUPS = 50

const childLookups = new WeakMap<Transaction, number>()

/**
 * A link belongs to the rows at both of its ends. Call this before the write, and its result after,
 * with the number of links that were written.
 */
export async function changesAtLinkEnds(
  write: QueryWrite,
  relation: LucidRelation
): Promise<(count?: number) => Change[]> {
  const { own, target, pivot } = linkOf(relation)
  const ends = [
    [relation.model, own.columns, pivot!.own],
    [relation.relatedModel(), target.columns, pivot!.target],
  ] as const
  const links = await write.rows([...new Set([...pivot!.own, ...pivot!.target])], MAX_VALUES + 1)
  const wholeTables = ends.map(([{ table }]) => ({ table, values: {} }))
  if (links.length > MAX_VALUES) return () => wholeTables

  const changes: Change[] = []
  const dialect = dialectOf(write.client)
  for (const [Model, key, columns] of links.length > 0 ? ends : []) {
    const { text, bindings } = Tuple.of(dialect, key).isAmong(dialect, linkValues(links, columns))
    const rows = await Model.query({ client: write.client }).whereRaw(text, bindings as string[])
    const versions = rows.map((row) => row.$attributes)
    changes.push({ table: Model.table, values: valuesOfRows(Model, versions) })
  }
  // Another writer may have added links since they were read.
  return (count = 0) => (count > links.length ? wholeTables : changes)
}

/**
 * The database deletes or detaches the children of a deleted row without telling Lucid. This says
 * which they may be, and has to be called before the delete.
 */
export async function cascadesOf(deleted: Change, client: QueryClientContract): Promise<Change[]> {
  const changes: Change[] = []
  const parents = [deleted]
  const steps = new Set<string>()

  for (const parent of parents) {
    for (const reference of referencesTo(parent.table)) {
      const keys: Values = {}
      for (const { column, parentColumn } of steps.size < MAX_STEPS ? reference.columns : []) {
        if (parentColumn && parent.values[parentColumn]) keys[column] = parent.values[parentColumn]
      }
      const step = JSON.stringify([reference.table, reference.columns, keys])
      if (steps.has(step)) continue
      steps.add(step)

      const { children, concurrent } = await childrenOf(reference, keys, client)
      if (children) parents.push(children)
      if (concurrent) changes.push(concurrent)
    }
  }
  return [...changes, ...parents.slice(1)]
}

/** `concurrent` stands for the children that another writer attaches before the delete runs. */
async function childrenOf(
  reference: Reference,
  keys: Values,
  client: QueryClientContract
): Promise<{ children?: Change; concurrent?: Change }> {
  const { table, columns, isNullable, childKey } = reference
  if (!isNullable) return { children: { table, values: keys, cascade: true } }

  // After the delete, a detached row looks like one that never had a parent, so their keys are read now.
  const known = Object.entries(keys)
  const values = Object.fromEntries(known.map(([column, given]) => [column, [...given, NULL]]))
  const looksUp = childKey && known.length === columns.length && takeLookup(client)
  const own = looksUp ? await keysOfChildren(reference, keys, client) : undefined
  if (!own) return { children: { table, values } }
  return {
    children: own.length > 0 ? { table, values: { ...values, [childKey!]: own } } : undefined,
    concurrent: { table, values, cascade: true },
  }
}

/** Counts a lookup, and says whether the client's transaction may still make it. */
function takeLookup(client: QueryClientContract): boolean {
  const transaction = pendingTransaction(client)
  if (!transaction) return true
  const count = (childLookups.get(transaction) ?? 0) + 1
  childLookups.set(transaction, count)
  return count <= MAX_CHILD_LOOKUPS
}

/** Returns nothing if there are too many, or if their table does not exist yet, as in a migration. */
async function keysOfChildren(
  { table, columns, childKey }: Reference,
  keys: Values,
  client: QueryClientContract
): Promise<string[] | undefined> {
  // MySQL throws if the table is missing. A failed select would abort PostgreSQL's transaction.
  const exists = await client.schema.hasColumn(table, columns[0].column).catch(() => false)
  if (!exists) return undefined

  const query = client.from(table).select({ key: childKey! })
  for (const { column } of columns)
    query.whereIn(
      column,
      keys[column].filter((key) => key !== NULL)
    )
  const rows = await query.limit(MAX_VALUES + 1)
  return rows.length > MAX_VALUES ? undefined : rows.map(({ key }) => String(key))
}
