import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { LucidRow } from '@adonisjs/lucid/types/model'
import { DateTime } from 'luxon'
import { byColumn, modelOf, storedValues } from '../keys/values.js'
import type { ModelQuery } from '../queries.js'
import { bootedModels, linkOf } from '../relations.js'
import { atomically } from '../transactions.js'
import { DELETION_OPTIONS, deletionOf, type DeletionOptions, hasBin } from './deletion.js'
import { withDeleted } from './queries.js'

const CHILDREN_PER_QUERY = 200

const purging = new WeakSet<LucidRow>()

/**
 * Deletes a record for good, with the children that name it as their `parent`. No rule is checked.
 * @example await purge(await withDeleted(Ticket.query()).where('id', 7).firstOrFail())
 */
export async function purge(row: LucidRow): Promise<void> {
  purging.add(row)
  await row.delete().finally(() => purging.delete(row))
}

/** Overrides, in one subclass, the methods of a Lucid row that delete it or look it up. */
export function deleteSoftly(Subclass: { prototype: LucidRow }, options: DeletionOptions): void {
  Reflect.set(Subclass, DELETION_OPTIONS, options)
  const { prototype } = Subclass
  const { $getQueryFor } = prototype

  prototype.$getQueryFor = function (this: LucidRow, action: string, client: QueryClientContract) {
    const query = Reflect.apply($getQueryFor, this, [action, client])
    return action === 'insert' ? query : withDeleted(query)
  }

  for (const method of ['delete', 'deleteQuietly'] as const) {
    const original = prototype[method]
    prototype[method] = function (this: LucidRow) {
      const { own } = deletionOf(modelOf(this))
      return own && !purging.has(this) && !this.$isDeleted
        ? moveToBin(this, own.property, method === 'delete')
        : deleteForGood(this, () => original.call(this))
    }
  }
}

async function moveToBin(row: LucidRow, property: string, runsHooks: boolean): Promise<void> {
  const { $hooks } = modelOf(row)
  if (runsHooks) await $hooks.runner('before:delete').run(row)
  Reflect.set(row, property, Reflect.get(row, property) ?? DateTime.utc())
  await row.saveQuietly()
  row.$isDeleted = true
  if (runsHooks) await $hooks.runner('after:delete').run(row)
}

/**
 * A purge takes all children with it. Any other delete takes those in the bin, which would otherwise
 * hold it back through a foreign key that nobody can see. Each is deleted by itself, and so reported.
 */
async function deleteForGood(row: LucidRow, remove: () => Promise<void>): Promise<void> {
  const takesAll = purging.has(row)
  const children = [...bootedModels()].filter((Child) => {
    const { own, parent } = deletionOf(Child)
    return parent && (own || (takesAll && hasBin(Child))) && row instanceof parent.relatedModel()
  })
  if (children.length === 0) return remove()

  await atomically(row, async (client) => {
    for (const Child of children) {
      const { own, parent } = deletionOf(Child)
      const link = linkOf(parent!)
      const key = storedValues(row, link.target.properties, (one) => row.$attributes[one])
      const query = withDeleted(Child.query({ client }))
        .where(byColumn(link.own.columns, key))
        .if(!takesAll, (binned) => binned.whereNotNull(own!.column))
      await purgeAll(query)
    }
    await remove()
  })
}

async function purgeAll(query: ModelQuery): Promise<void> {
  for (let count = CHILDREN_PER_QUERY; count === CHILDREN_PER_QUERY;) {
    const rows = await query.clone().limit(CHILDREN_PER_QUERY)
    for (const child of rows) await purge(child)
    count = rows.length
  }
}
