import type { EventEmitter } from 'node:events'
import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { LucidModel, LucidRow, ModelObject } from '@adonisjs/lucid/types/model'
import { convertedKey } from './keys/values.js'
import { storedJson } from './printed_forms.js'
import type { ModelQuery } from './queries.js'
import { dialectOf } from './sql/dialect_of.js'
import { narrowIntegers } from './sql/sqlite.js'

/** The properties of a model that hold JSON, and those of them whose `consume` takes `storedJson`. */
export type JsonProperties = (Model: LucidModel) => { all: string[]; untyped: string[] }

const EXACT = Symbol('exact values')

/** A read hook that has the driver return dates, date-times and big numbers unchanged. */
export function readExactly({ knexQuery, client, model: Model }: ModelQuery): void {
  const dialect = dialectOf(client)
  knexQuery.options(dialect.readOptions)

  // Lucid passes on the rows without the types of their columns, from which `rowsOf` makes its notes.
  const jsonPropertiesOf: JsonProperties = Reflect.get(Model, EXACT)
  if (jsonPropertiesOf(Model).untyped.length === 0) return
  const events = knexQuery as unknown as EventEmitter
  events.once('query-response', (_rows, { response }) => dialect.rowsOf(response))
}

export const hasExactValues = (Model: LucidModel): boolean => EXACT in Model

export const jsonPropertiesIn = (Model: LucidModel): string[] =>
  (Reflect.get(Model, EXACT) as JsonProperties)(Model).all

/** Overrides, in one subclass, the methods of a Lucid row that would lose a value. */
export function keepValuesExact(
  Subclass: { prototype: LucidRow },
  jsonPropertiesOf: JsonProperties
): void {
  Reflect.set(Subclass, EXACT, jsonPropertiesOf)
  const { prototype } = Subclass
  const inherited: LucidRow = Object.getPrototypeOf(prototype)

  prototype.$consumeAdapterResult = function (row: ModelObject, sideloaded?: ModelObject) {
    const Model = this.constructor as LucidModel
    let values = narrowIntegers(row)
    for (const property of jsonPropertiesOf(Model).untyped) {
      const column = Model.$keys.attributesToColumns.resolve(property)
      if (typeof row?.[column] === 'string')
        values = { ...values, [column]: storedJson(row, column) }
    }
    inherited.$consumeAdapterResult.call(this, values, sideloaded)
  }

  prototype.$getQueryFor = function (this: LucidRow, action: string, client: QueryClientContract) {
    const Model = this.constructor as LucidModel
    const key = Model.$keys.attributesToColumns.resolve(Model.primaryKey)
    const id = Model.selfAssignPrimaryKey ? this.$original[Model.primaryKey] : this.$primaryKeyValue
    const stored = action === 'insert' ? undefined : convertedKey(this, Model.primaryKey, id)
    // Lucid would look for the key without its `prepare`, and find no row or the wrong one.
    if (stored !== undefined) return client.modelQuery(Model).where(key, stored as string)

    const query = Reflect.apply(inherited.$getQueryFor, this, [action, client])
    const dialect = dialectOf(client)
    if (action === 'insert' && dialect.name === 'sqlite') {
      // Lucid would take SQLite's rowid for the key, even if the key is text, and round it.
      query.knexQuery.returning(key).options(dialect.readOptions)
    }
    return query
  }

  // Lucid copies with lodash's `merge`, which loses a key such as `valueOf`, so the value looks changed.
  prototype.$hydrateOriginals = function (this: LucidRow) {
    const json = jsonPropertiesOf(this.constructor as LucidModel).all.filter(
      (property) => this.$attributes[property]
    )
    if (json.length === 0) return inherited.$hydrateOriginals.call(this)

    const others = { $attributes: { ...this.$attributes }, $original: {} as ModelObject }
    for (const property of json) others.$attributes[property] = null
    inherited.$hydrateOriginals.call(others)
    for (const property of json) others.$original[property] = copyOf(this.$attributes[property])
    this.$original = others.$original
  }

  Object.defineProperty(prototype, '$dirty', {
    get(): ModelObject {
      return dirtyAttributes(this, inherited, jsonPropertiesOf(this.constructor).all)
    },
  })
}

/** A deep copy of JSON. Like Lucid's, it shares the instances of classes that a `consume` may make. */
function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf)
  if (!value || ![Object.prototype, null].includes(Object.getPrototypeOf(value))) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyOf(item)]))
}

/**
 * Lucid's `$dirty`, with JSON fields compared as text. Lucid itself takes a key named `isDirty`,
 * `valueOf` or `toString` in such a value for its own, and then drops the change or throws.
 */
function dirtyAttributes(row: LucidRow, inherited: LucidRow, json: string[]): ModelObject {
  if (json.length === 0 || !row.$isPersisted) return Reflect.get(inherited, '$dirty', row)

  const withText = (attributes: ModelObject) => {
    const copy = { ...attributes }
    for (const property of json) if (copy[property]) copy[property] = JSON.stringify(copy[property])
    return { value: copy }
  }
  const twin = Object.create(row, {
    $attributes: withText(row.$attributes),
    $original: withText(row.$original),
  })

  const dirty: ModelObject = Reflect.get(inherited, '$dirty', twin)
  for (const property of json) if (dirty[property]) dirty[property] = row.$attributes[property]
  return dirty
}
