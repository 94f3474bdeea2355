import type { LucidModel } from '@adonisjs/lucid/types/model'
import type { RelationshipsContract } from '@adonisjs/lucid/types/relations'

/** A model's relations, with their keys worked out. */
export function relationsOf(Model: LucidModel): RelationshipsContract[] {
  return [...Model.$relationsDefinitions.values()].filter((relation) => {
    try {
      relation.boot()
      return true
    } catch {
      // A base class may declare a relation whose column only its subclasses have.
      return false
    }
  })
}
