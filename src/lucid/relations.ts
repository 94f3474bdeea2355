import type { LucidModel } from '@adonisjs/lucid/types/model'
import type { RelationshipsContract } from '@adonisjs/lucid/types/relations'
import { singleton } from '../config/index.js'
import { columnsOf, primaryKeyOf } from './keys/values.js'
import { patch } from './patch.js'

/** A booted relation, with the members that Lucid's public types leave out. */
export type LucidRelation = RelationshipsContract &
  Record<`${'local' | 'foreign' | 'related'}KeyColumnName`, string> &
  Record<'pivotTable' | 'pivotForeignKey' | 'pivotRelatedForeignKey', string> & {
    model: LucidModel
    pivotColumns: string[]
    pivotTimestamps: string[]
    pivotAlias(column: string): string
  }

/** The columns that link one model to the other, in the order in which they pair up. */
export interface LinkEnd {
  properties: string[]
  columns: string[]
}

/** How a relation links its rows. In a many-to-many, each end pairs up with columns of the pivot table. */
export interface Link {
  own: LinkEnd
  target: LinkEnd
  pivot?: Record<'own' | 'target', string[]>
}

const KEY_OPTIONS = [
  'localKey',
  'foreignKey',
  'relatedKey',
  'pivotForeignKey',
  'pivotRelatedForeignKey',
] as const

export type KeyOption = (typeof KEY_OPTIONS)[number]

type KeyLists = Partial<Record<KeyOption, string[]>>

/** On a relation that has several pairs of columns: all the names of each option. */
const KEY_LISTS = Symbol('key lists')

interface DeclaredRelation {
  model: LucidModel
  options: Partial<Record<KeyOption, string>>
  [KEY_LISTS]?: KeyLists
}

/**
 * Adds a relation whose keys may be lists and column names, where Lucid wants one property name. Lucid
 * reads the keys right after it asks for the related model. Both models are complete by then, so that
 * is when the names are translated. Of a list, Lucid gets the last.
 */
export function addRelation(
  Model: LucidModel,
  property: string,
  type: RelationshipsContract['type'],
  related: () => LucidModel,
  options: object
): void {
  // Lucid calls it as a method of the relation, of which each subclass has a copy.
  function relatedModel(this: DeclaredRelation & { booted: boolean }): LucidModel {
    const Related = related()
    if (this.booted) return Related

    const lists = keyListsOf(type, options, this.model, Related)
    const given = KEY_OPTIONS.filter((name) => lists[name])
    for (const name of given) this.options[name] = lists[name]!.at(-1)
    if (given.some((name) => lists[name]!.length > 1)) this[KEY_LISTS] = lists
    return Related
  }
  Model.$addRelation(property, type, relatedModel, { ...options })
}

function keyListsOf(
  type: RelationshipsContract['type'],
  options: Partial<Record<KeyOption, string | readonly string[]>>,
  Owner: LucidModel,
  Related: LucidModel
): KeyLists {
  const [foreignKey, localKey] = type === 'belongsTo' ? [Owner, Related] : [Related, Owner]
  const holders: Partial<Record<KeyOption, LucidModel>> = {
    foreignKey,
    localKey,
    relatedKey: Related,
  }
  const lists: KeyLists = {}
  for (const name of KEY_OPTIONS.filter((one) => options[one])) {
    const holder = holders[name]
    lists[name] = [options[name]!]
      .flat()
      .map((key) =>
        !holder || holder.$hasColumn(key) ? key : holder.$keys.columnsToAttributes.get(key, key)
      )
  }

  // Lucid would look for the owner's primary key on the related model.
  if (type === 'manyToMany') lists.relatedKey ??= primaryKeyOf(Related).properties
  const { properties } = primaryKeyOf(localKey)
  if (properties.length > 1) lists.localKey ??= properties
  return lists
}

export const isComposite = (relation: RelationshipsContract): boolean => KEY_LISTS in relation

/** The names that one of a booted relation's options stands for. */
export function keysNamed(relation: RelationshipsContract, option: KeyOption): string[] {
  return Reflect.get(relation, KEY_LISTS)?.[option] ?? [Reflect.get(relation, option)]
}

/** For a relation that is booted. */
export function linkOf(relation: RelationshipsContract): Link {
  const { type, model: Owner } = relation as LucidRelation
  const Related = relation.relatedModel()
  const end = (Model: LucidModel, option: KeyOption): LinkEnd => {
    const properties = keysNamed(relation, option)
    return { properties, columns: columnsOf(Model, properties) }
  }

  if (type === 'belongsTo')
    return { own: end(Owner, 'foreignKey'), target: end(Related, 'localKey') }
  const own = end(Owner, 'localKey')
  if (type !== 'manyToMany') return { own, target: end(Related, 'foreignKey') }
  const pivot = {
    own: keysNamed(relation, 'pivotForeignKey'),
    target: keysNamed(relation, 'pivotRelatedForeignKey'),
  }
  return { own, target: end(Related, 'relatedKey'), pivot }
}

/** The model classes that the app has declared so far. Lucid keeps no list. */
class Models extends Set<LucidModel> {}

export const bootedModels = (): ReadonlySet<LucidModel> => singleton(Models)

export function patchModels(): void {
  const models = singleton(Models)
  patch(
    'BaseModel',
    'boot',
    (original: () => void) =>
      function (this: LucidModel) {
        models.add(this)
        original.call(this)
      }
  )
}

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
