import type { LucidModel } from '@adonisjs/lucid/types/model'
import type { RelationshipsContract } from '@adonisjs/lucid/types/relations'
import { bootedModels, type LinkEnd, linkOf, primaryKeyOf, relationsOf } from '../../lucid/index.js'
import { isResourceful } from '../../resources/internal.js'
import { keyProperties } from './values.js'

/** A foreign key, as a relation declares it. */
export interface Reference {
  table: string
  parentTable: string
  columns: {
    column: string
    /** Set only if a change holds both columns unhashed, so that the values of one stand for the other. */
    parentColumn?: string
  }[]
  /** Whether the foreign key may be null. Such a child may outlive its parent. */
  isNullable?: boolean
  /** The child's own key column, unless a key is stored in another form than the one that a change holds. */
  childKey?: string
}

/** Worked out again whenever the app has declared more models. */
const cache = { modelCount: 0, references: [] as Reference[] }

/** The foreign keys that point at a table. One that both of its models declare is listed twice. */
export function referencesTo(table: string): Reference[] {
  const models = bootedModels()
  if (cache.modelCount !== models.size) {
    cache.modelCount = models.size
    cache.references = [...models]
      .filter(isResourceful)
      .flatMap((Model) => relationsOf(Model).flatMap((relation) => declaredBy(Model, relation)))
  }
  return cache.references.filter(({ parentTable }) => parentTable === table)
}

function declaredBy(Model: LucidModel, relation: RelationshipsContract): Reference[] {
  if (relation.type === 'hasManyThrough') return []
  const Related = relation.relatedModel()
  const { own, target, pivot } = linkOf(relation)
  if (relation.type === 'belongsTo') return [fromModel(Model, own, Related, target)]
  if (relation.type !== 'manyToMany') return [fromModel(Related, target, Model, own)]
  return [
    fromPivot(relation.pivotTable, pivot!.own, Model, own),
    fromPivot(relation.pivotTable, pivot!.target, Related, target),
  ]
}

function fromModel(Child: LucidModel, link: LinkEnd, Parent: LucidModel, key: LinkEnd): Reference {
  const fields = isResourceful(Child) ? Child.$resourceful.fields : undefined
  const own = primaryKeyOf(Child)
  const isConverted = [...link.properties, ...own.properties].some(
    (one) => fields?.get(one)?.prepare
  )
  return {
    table: Child.table,
    parentTable: Parent.table,
    columns: link.columns.map((column, at) => ({
      column,
      parentColumn: keyColumn(Child, link.properties[at]) && keyColumn(Parent, key.properties[at]),
    })),
    isNullable: link.properties.some((property) => fields?.get(property)?.type.nullable),
    childKey: own.isPlain && !isConverted ? own.columns[0] : undefined,
  }
}

function fromPivot(table: string, names: string[], Parent: LucidModel, key: LinkEnd): Reference {
  const columns = names.map((column, at) => ({
    column,
    parentColumn: keyColumn(Parent, key.properties[at]),
  }))
  return { table, parentTable: Parent.table, columns }
}

function keyColumn(Model: LucidModel, property: string): string | undefined {
  return keyProperties(Model).has(property) ? Model.$getColumn(property)?.columnName : undefined
}
