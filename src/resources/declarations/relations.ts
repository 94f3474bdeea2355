import type { LucidModel } from '@adonisjs/lucid/types/model'
import type * as lucid from '@adonisjs/lucid/types/relations'
import { E_INVALID_DECLARATION } from '../../config/index.js'
import {
  addRelation,
  type KeyOption,
  keysNamed,
  linkOf,
  type LucidRelation,
} from '../../lucid/index.js'
import { checkOptions, OPTIONS, type RelationOptions } from './options.js'
import { fieldsFor } from './values.js'
import { decoratedModel, type Decorator, isResourceful } from './with_resourceful.js'

export type RelationKind = 'belongsTo' | 'hasOne' | 'hasMany' | 'manyToMany'

/** Lucid's options, in which each key may be a list of columns. */
type WithKeyLists<Options> = Omit<Options, KeyOption> & {
  [Name in keyof Options & KeyOption]?: string | readonly string[]
}

type DecoratorOptions<
  Related extends LucidModel,
  Relation extends lucid.ModelRelations<Related, LucidModel>,
> = Omit<RelationOptions, 'pivot'> &
  WithKeyLists<lucid.RelationOptions<Related, LucidModel, Relation>>

function declareRelation(
  kind: RelationKind,
  related: () => LucidModel,
  options: RelationOptions & { pivotColumns?: string[] }
): Decorator {
  return (prototype, property) => {
    const Model = decoratedModel(prototype, property)
    const subject = `${Model.name}.${property}`
    checkOptions(subject, options, OPTIONS[kind])
    if (typeof related !== 'function' || 'boot' in related) {
      throw new E_INVALID_DECLARATION(
        subject,
        'give the related model in a function, as () => User'
      )
    }

    if (kind !== 'manyToMany' && options.writeAccessControlFilters && !options.nested) {
      throw new E_INVALID_DECLARATION(
        subject,
        '"writeAccessControlFilters" is not allowed without nested: true. Add that, or put the rule on the related model'
      )
    }

    // Plain Lucid then loads the declared values too.
    const declared = fieldsFor(Model, `${property}.pivot`, options.pivot).map(
      ({ column }) => column
    )
    const pivotColumns = [...new Set([...(options.pivotColumns ?? []), ...declared])]
    addRelation(
      Model,
      property,
      kind,
      related,
      options.pivot ? { ...options, pivotColumns } : options
    )
    Model.$resourceful.relations.set(property, options)
  }
}

/**
 * Declares a belongs-to relation and exposes it to callers.
 *
 * @example
 * \@resourcefulBelongsTo(() => User, { foreignKey: 'author_id' })
 * declare author: BelongsTo<typeof User>
 */
export function resourcefulBelongsTo<Related extends LucidModel>(
  related: () => Related,
  options: Omit<
    DecoratorOptions<Related, lucid.BelongsTo<Related>>,
    'nested' | 'writeAccessControlFilters'
  > = {}
): Decorator {
  return declareRelation('belongsTo', related, options)
}

/**
 * Declares a has-one relation and exposes it to callers.
 *
 * @example
 * \@resourcefulHasOne(() => Profile)
 * declare profile: HasOne<typeof Profile>
 */
export function resourcefulHasOne<Related extends LucidModel>(
  related: () => Related,
  options: DecoratorOptions<Related, lucid.HasOne<Related>> = {}
): Decorator {
  return declareRelation('hasOne', related, options)
}

/**
 * Declares a has-many relation and exposes it to callers.
 *
 * @example
 * \@resourcefulHasMany(() => Comment, { onQuery: (query) => query.orderBy('created_at') })
 * declare comments: HasMany<typeof Comment>
 */
export function resourcefulHasMany<Related extends LucidModel>(
  related: () => Related,
  options: DecoratorOptions<Related, lucid.HasMany<Related>> = {}
): Decorator {
  return declareRelation('hasMany', related, options)
}

/**
 * Declares a many-to-many relation and exposes it to callers.
 *
 * @example
 * \@resourcefulManyToMany(() => User, { pivotTable: 'members', writeAccessControlFilters: [isAdmin] })
 * declare members: ManyToMany<typeof User>
 */
export function resourcefulManyToMany<Related extends LucidModel>(
  related: () => Related,
  options: RelationOptions &
    WithKeyLists<lucid.ManyToManyRelationOptions<lucid.ManyToMany<Related>>> = {}
): Decorator {
  return declareRelation('manyToMany', related, options)
}

/** Boots the Lucid relation, and reports a failure as an invalid declaration. */
export function bootRelation(Model: LucidModel, property: string): LucidRelation {
  const subject = `${Model.name}.${property}`
  const relation = Model.$getRelation(property)!
  const Related: LucidModel = relation.relatedModel()
  if (!isResourceful(Related)) {
    throw new E_INVALID_DECLARATION(
      subject,
      `${Related.name} is not resourceful, so it has no rules. Compose it with withResourceful()`
    )
  }

  try {
    relation.boot()
    checkColumnsExist(relation as LucidRelation)
  } catch (error) {
    throw new E_INVALID_DECLARATION(
      subject,
      `${(error as Error).message}. Declare that column, or name another in foreignKey or localKey`
    )
  }

  for (const pair of relation.type === 'manyToMany' ? PIVOT_PAIRS : PAIRS) {
    const [keys, references] = pair.map((option) => keysNamed(relation, option))
    if (keys.length === references.length) continue
    throw new E_INVALID_DECLARATION(
      subject,
      `${pair[0]} is [${keys.join(', ')}], but ${pair[1]} is [${references.join(', ')}]. Give both as many columns, in the same order`
    )
  }
  return relation as LucidRelation
}

/** The options whose columns pair up. */
const PAIRS = [['localKey', 'foreignKey']] as const
const PIVOT_PAIRS = [
  ['localKey', 'pivotForeignKey'],
  ['relatedKey', 'pivotRelatedForeignKey'],
] as const

/** Lucid checks only the last column of a list. */
function checkColumnsExist(relation: LucidRelation): void {
  const { own, target } = linkOf(relation)
  const ends = [
    [relation.model, own],
    [relation.relatedModel(), target],
  ] as const
  for (const [Model, { properties }] of ends) {
    const missing = properties.find((property) => !Model.$hasColumn(property))
    if (missing) throw new Error(`${Model.name} has no column "${missing}"`)
  }
}
