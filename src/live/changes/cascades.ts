import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import { onResourcefulModel, type ResourcefulModel } from '../../resources/declarations/registry.js'
import { announce } from './announce.js'
import { belongsTosOf } from './belongs_tos.js'
import type { Change } from './change.js'
import { NULL } from './values.js'

/** A foreign key, as a belongs-to declares it. */
interface Reference {
  table: string
  column: string
  nullable: boolean
  parentTable: string
  parentColumn: string
}

const models: ResourcefulModel[] = []
let references: Reference[] | undefined

onResourcefulModel((Model) => {
  models.push(Model)
  references = undefined
})

/** The database deletes or detaches the children of a deleted row without a word to Lucid. */
export function announceCascades(deleted: Change, client: QueryClientContract): void {
  references ??= models.flatMap(referencesOf)
  const parents = [deleted]
  const followed = new Set<Reference>()

  for (const parent of parents) {
    for (const reference of references) {
      const { table, column, nullable, parentTable, parentColumn } = reference
      if (parentTable !== parent.table || followed.has(reference)) continue
      // Only the first step down knows keys, so one further visit says all that can be said.
      if (parent !== deleted) followed.add(reference)

      const keys = parent.values[parentColumn]
      const values = keys ? { [column]: nullable ? [...keys, NULL] : keys } : {}
      announce({ table, values, cascade: !nullable }, client)
      if (!nullable) parents.push({ table, values })
    }
  }
}

function referencesOf(Model: ResourcefulModel): Reference[] {
  return belongsTosOf(Model).map((relation) => {
    const Parent = relation.relatedModel()
    return {
      table: Model.table,
      column: Model.$getColumn(relation.foreignKey)!.columnName,
      nullable: Boolean(Model.$resourceful.fields.get(relation.foreignKey)?.type.nullable),
      parentTable: Parent.table,
      parentColumn: Parent.$getColumn(relation.localKey)!.columnName,
    }
  })
}
