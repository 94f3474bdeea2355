import type { LucidModel } from '@adonisjs/lucid/types/model'
import type { BelongsToRelationContract } from '@adonisjs/lucid/types/relations'

type BelongsTo = BelongsToRelationContract<LucidModel, LucidModel>

/** A model's belongs-to relations, with their keys worked out. */
export function belongsTosOf(Model: LucidModel): BelongsTo[] {
  return [...Model.$relationsDefinitions.values()].filter((relation): relation is BelongsTo => {
    if (relation.type !== 'belongsTo') return false
    try {
      relation.boot()
      return true
    } catch {
      // A base class may declare a relation whose column only its subclasses have.
      return false
    }
  })
}
