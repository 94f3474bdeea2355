import type { NormalizeConstructor } from '@adonisjs/core/types/helpers'
import { type BaseModel, column } from '@adonisjs/lucid/orm'
import type { LucidModel, LucidRow } from '@adonisjs/lucid/types/model'
import { E_INVALID_DECLARATION } from '../../config/index.js'
import {
  deleteSoftly,
  type JsonProperties,
  keepValuesExact,
  readExactly,
  useWholeKey,
} from '../../lucid/index.js'
import { isJsonKind } from '../kinds/kind.js'
import {
  type ActionDeclaration,
  checkOptions,
  type FieldDeclaration,
  OPTIONS,
  type RelationOptions,
  type ResourcefulOptions,
} from './options.js'

/** A Lucid model that was composed with `withResourceful`. */
export type ResourcefulModel = LucidModel & { $resourceful: Declarations }

/** The options of a model and of its decorators, by property name. */
interface Declarations {
  options: ResourcefulOptions
  fields: Map<string, FieldDeclaration>
  relations: Map<string, RelationOptions>
  actions: Map<string, ActionDeclaration>
}

export function isResourceful(value: unknown): value is ResourcefulModel {
  return typeof value === 'function' && '$resourceful' in value
}

type Mixin = <Base extends NormalizeConstructor<typeof BaseModel>>(
  superclass: Base
) => Base & { $resourceful: Declarations }

/**
 * Makes a Lucid model a resource, with the rules that control access to its rows.
 *
 * @example
 * class Note extends compose(BaseModel, withResourceful({
 *   scope: (query, ctx) => query.where('owner_id', ctx.auth.user!.id),
 *   accessControlFilters: { list: [signedIn], read: [signedIn], create: [signedIn] },
 * })) {}
 */
export function withResourceful(options: ResourcefulOptions = {}): Mixin {
  return (superclass) => {
    class Resourceful extends superclass {
      static $resourceful: Declarations = {
        options,
        fields: new Map(),
        relations: new Map(),
        actions: new Map(),
      }

      static boot(): void {
        if (Object.hasOwn(this, 'booted') && this.booted) return
        super.boot()
        checkOptions(options.name ?? this.name, options, OPTIONS.model)

        // Each class gets its own copy, so that a subclass's fields stay out of its parent.
        const inherited = this.$resourceful
        this.$resourceful = {
          options: inherited.options,
          fields: new Map(inherited.fields),
          relations: new Map(inherited.relations),
          actions: new Map(inherited.actions),
        }
        this.before('find', readExactly)
        this.before('fetch', readExactly)

        // The model may declare it too, which shows it to callers.
        const { softDelete } = options
        if (softDelete && !this.$hasColumn(softDelete))
          column.dateTime({ serializeAs: null })(this.prototype as never, softDelete)
      }
    }

    keepValuesExact(Resourceful, jsonPropertiesOf)
    useWholeKey(Resourceful, keyPropertiesOf)
    deleteSoftly(Resourceful, options)
    return Resourceful
  }
}

/** A cache, since they are needed for each row that is read. */
const jsonProperties = new WeakMap<LucidModel, ReturnType<JsonProperties>>()

const jsonPropertiesOf: JsonProperties = (Model) => {
  if (!jsonProperties.has(Model)) {
    const { fields } = (Model as ResourcefulModel).$resourceful
    const where = (test: (field: FieldDeclaration) => boolean) =>
      [...fields].flatMap(([property, field]) => (test(field) ? property : []))
    jsonProperties.set(Model, {
      all: where(({ type }) => isJsonKind(type.kind)),
      untyped: where(({ type, consume }) => type.kind === 'json' && !consume),
    })
  }
  return jsonProperties.get(Model)!
}

function keyPropertiesOf(Model: LucidModel): string[] {
  return [...(Model as ResourcefulModel).$resourceful.fields]
    .filter(([, { isPrimary }]) => isPrimary)
    .map(([property]) => property)
}

export type Decorator = (prototype: LucidRow, property: string) => void

/** The booted model that a decorator was put on. */
export function decoratedModel(prototype: object, property: string): ResourcefulModel {
  const Model = prototype.constructor as LucidModel
  if (!isResourceful(Model)) {
    throw new E_INVALID_DECLARATION(
      `${Model.name}.${property}`,
      `the model is not resourceful. Make it extend compose(BaseModel, withResourceful({ … }))`
    )
  }
  Model.boot()
  jsonProperties.delete(Model)
  return Model
}
