import { ManyToManyQueryClient } from '@adonisjs/lucid/orm/relations'
import type { QueryClientContract, TransactionClientContract } from '@adonisjs/lucid/types/database'
import type { LucidRow, ModelObject } from '@adonisjs/lucid/types/model'
import { linkOf, type LucidRelation } from '../relations.js'
import { dialectOf } from '../sql/dialect_of.js'
import { valuesAt } from '../sql/tuple.js'
import { inTransaction } from '../transactions.js'
import { attachingTo } from '../writes.js'
import { joinKey, splitKey } from './text.js'
import { byColumn, storedValues } from './values.js'

/** Keys, or the pivot values for each key in its text form. */
type Ids = unknown[] | Record<string, ModelObject>

interface Target {
  stored: unknown[]
  values: ModelObject
}

/** `related(…)` for a many-to-many with several columns at one end, or at both. */
export class CompositePivotClient extends ManyToManyQueryClient {
  #relation: LucidRelation
  #parent: LucidRow
  #client: QueryClientContract

  constructor(relation: LucidRelation, parent: LucidRow, client: QueryClientContract) {
    // `save` and `create` pass this to `attach` or `sync`, as a key of an object.
    const getPivotRelatedPair = (row: LucidRow) => {
      const { properties } = linkOf(relation).target
      return [undefined, joinKey(storedValues(row, properties))]
    }
    const derived = Object.create(relation, { getPivotRelatedPair: { value: getPivotRelatedPair } })
    super(derived, parent, client)
    this.#relation = relation
    this.#parent = parent
    this.#client = client
  }

  async attach(ids: Ids, trx?: TransactionClientContract): Promise<void> {
    await this.#insert(this.#targetsIn(ids), trx ?? this.#client)
  }

  async detach(ids: unknown[] = [], trx?: TransactionClientContract): Promise<void> {
    const query = ids.length > 0 ? this.#linksTo(this.#targetsIn(ids)) : this.pivotQuery()
    await (trx ? query.useTransaction(trx) : query).del()
  }

  async sync(ids: Ids, detach = true, trx?: TransactionClientContract): Promise<void> {
    const targets = this.#targetsIn(ids)
    const columns = linkOf(this.#relation).pivot!.target

    await inTransaction(trx ?? this.#client, async (client) => {
      const query = this.#linksTo(targets).useTransaction(client)
      query.knexQuery.options(dialectOf(client).readOptions)
      const rows = (await query.exec()) as ModelObject[]
      const linked = new Set(rows.map((row) => joinKey(valuesAt(row, columns))))
      const { kept = [], added = [] } = Object.groupBy(targets, ({ stored }) =>
        linked.has(joinKey(stored)) ? 'kept' : 'added'
      )

      await this.#insert(added, client)
      for (const target of kept.filter(({ values }) => Object.keys(values).length > 0)) {
        const changes = { ...this.#timestamps(true), ...target.values }
        await this.#linksTo([target]).useTransaction(client).update(changes)
      }
      if (!detach) return
      const wanted = targets.map(({ stored }) => stored) as string[][]
      await this.pivotQuery().useTransaction(client).whereNotIn(columns, wanted).del()
    })
  }

  #targetsIn(ids: Ids): Target[] {
    const { properties } = linkOf(this.#relation).target
    const Related = this.#relation.relatedModel()
    const storedParts = (id: unknown) => {
      const parts = typeof id === 'string' ? splitKey(id, properties.length) : [id].flat()
      if (parts?.length !== properties.length)
        throw new TypeError(
          `${Related.name} is linked by [${properties.join(', ')}]. Give each part`
        )
      return storedValues(new Related(), properties, (one) => parts[properties.indexOf(one)])
    }
    const entries = Array.isArray(ids) ? ids.map((id) => [id, {}] as const) : Object.entries(ids)
    const targets = entries.map(([id, values]) => ({ stored: storedParts(id), values }))
    return [...new Map(targets.map((target) => [joinKey(target.stored), target])).values()]
  }

  #linksTo(targets: Target[]) {
    const rows = targets.map(({ stored }) => stored) as string[][]
    return this.pivotQuery().whereIn(linkOf(this.#relation).pivot!.target, rows)
  }

  async #insert(targets: Target[], client: QueryClientContract): Promise<void> {
    if (targets.length === 0) return
    const relation = this.#relation
    const { own, pivot } = linkOf(relation)
    const owner = byColumn(pivot!.own, storedValues(this.#parent, own.properties))

    const rows = targets.map(({ stored, values }) => {
      const target = byColumn(pivot!.target, stored)
      const differing = pivot!.own.find(
        (one) => one in target && `${target[one]}` !== `${owner[one]}`
      )
      if (differing) throw new TypeError(`The two rows of a link must have the same ${differing}`)
      return { ...this.#timestamps(false), ...values, ...target, ...owner }
    })
    await attachingTo(relation, () => client.table(relation.pivotTable).multiInsert(rows).exec())
  }

  #timestamps(isUpdate: boolean): ModelObject {
    return Reflect.get(this, 'getPivotTimestamps').call(this, isUpdate)
  }
}
