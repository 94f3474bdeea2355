import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { LucidRow } from '@adonisjs/lucid/types/model'
import type { RelationshipsContract } from '@adonisjs/lucid/types/relations'
import { hasExactValues } from './exact_values.js'
import { joinKey } from './keys/text.js'
import { storedValues } from './keys/values.js'
import { patch } from './patch.js'
import { isComposite, linkOf } from './relations.js'

interface Preloader {
  preloads: Record<string, { relation: RelationshipsContract }>
}

type Preload = (
  this: Preloader,
  name: string,
  parents: LucidRow[],
  client: QueryClientContract
) => Promise<void>

type KeyOf = (row: LucidRow) => unknown

/**
 * Lucid matches preloaded rows to their parents with `===`. But one key can be a `bigint` on a
 * resourceful model, and a number or a string on a plain model or in a pivot table.
 */
export function patchPreloads(): void {
  patch('Preloader', 'processRelationForMany', (preload: Preload): Preload => {
    return async function (name, parents, client) {
      const { relation } = this.preloads[name]
      const isRelatedExact = hasExactValues(relation.relatedModel())
      if (!isRelatedExact && !hasExactValues(relation.model)) {
        return preload.call(this, name, parents, client)
      }

      const [parentKey, relatedKey] = keysOf(relation)
      // A plain model rounds a key past 2^53. Parents whose keys round alike need a query each.
      const isRounded = !isRelatedExact && parents.some((row) => isUnsafe(parentKey(row)))
      const comparable = isRounded ? Number : asText

      function setRelatedForMany(batch: LucidRow[], related: LucidRow[]): void {
        const groups = Map.groupBy(related, (row) => comparable(relatedKey(row)))
        const isToOne = relation.type === 'hasOne' || relation.type === 'belongsTo'
        for (const parent of batch) {
          const key = parentKey(parent)
          const rows = (key != null && groups.get(comparable(key))) || []
          parent.$setRelated(relation.relationName, isToOne ? (rows[0] ?? null) : [...rows])
        }
      }

      const matching = Object.create(relation, { setRelatedForMany: { value: setRelatedForMany } })
      const preloads = { [name]: { ...this.preloads[name], relation: matching } }
      const preloader = Object.create(this, { preloads: { value: preloads } })
      for (const batch of isRounded ? distinctWhenRounded(parents, parentKey) : [parents]) {
        await preload.call(preloader, name, batch, client)
      }
    }
  })
}

const asText = (key: unknown) =>
  typeof key === 'bigint' || typeof key === 'number' ? String(key) : key

const isUnsafe = (key: unknown) => typeof key === 'bigint' && !Number.isSafeInteger(Number(key))

/** How to read the linking value from a parent, and from a related row. */
function keysOf(relation: RelationshipsContract): [KeyOf, KeyOf] {
  if (isComposite(relation)) return compositeKeysOf(relation)
  const attribute =
    (name: string): KeyOf =>
    (row) =>
      Reflect.get(row, name)
  const extra =
    (name: string): KeyOf =>
    (row) =>
      row.$extras[name]
  const local = attribute(relation.localKey)

  switch (relation.type) {
    case 'belongsTo':
      return [attribute(relation.foreignKey), local]
    case 'manyToMany':
      return [local, extra(`pivot_${relation.pivotForeignKey}`)]
    case 'hasManyThrough':
      return [local, extra(`through_${Reflect.get(relation, 'foreignKeyColumnName')}`)]
    default:
      return [local, attribute(relation.foreignKey)]
  }
}

function compositeKeysOf(relation: RelationshipsContract): [KeyOf, KeyOf] {
  const { own, target, pivot } = linkOf(relation)
  const textOf = (parts: unknown[]) => (parts.includes(null) ? null : joinKey(parts))
  if (pivot) {
    return [
      (row) => textOf(storedValues(row, own.properties)),
      (row) => textOf(pivot.own.map((column) => row.$extras[`pivot_${column}`])),
    ]
  }
  const attributes =
    ({ properties }: typeof own): KeyOf =>
    (row) =>
      textOf(properties.map((property) => Reflect.get(row, property)?.valueOf() ?? null))
  return [attributes(own), attributes(target)]
}

/** The fewest batches in which no two different keys are the same number. */
function distinctWhenRounded(rows: LucidRow[], keyOf: KeyOf): LucidRow[][] {
  const batches: LucidRow[][] = []
  for (const alike of Map.groupBy(rows, (row) => Number(keyOf(row))).values()) {
    for (const [index, same] of [...Map.groupBy(alike, keyOf).values()].entries()) {
      for (const row of same) (batches[index] ??= []).push(row)
    }
  }
  return batches
}

/** Runs `work` while a relation is not loaded. Returns `undefined` if it uses that relation. */
export async function withoutRelation<Result>(
  row: LucidRow,
  name: string,
  work: () => Promise<Result>
): Promise<Result | undefined> {
  // A read hook may have loaded it, and later code may rely on that.
  const { $preloaded: loaded } = row
  let isUsed = false
  row.$preloaded = Object.defineProperty({ ...loaded }, name, {
    get: () => void (isUsed = true),
    // The work may load the relation itself.
    set: () => void (isUsed = true),
  })

  try {
    const result = await work()
    return isUsed ? undefined : result
  } catch (error) {
    if (isUsed) return undefined
    throw error
  } finally {
    row.$preloaded = loaded
  }
}
