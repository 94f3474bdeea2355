import { BaseModel } from '@adonisjs/lucid/orm'
import type { LucidModel, LucidRow, ModelAdapterOptions } from '@adonisjs/lucid/types/model'
import type { Row } from './sql/dialect.js'

export type LightRowMaker = (row: Row, options: ModelAdapterOptions) => LucidRow

/** A class with any of these may depend on having been constructed and filled by Lucid. */
const NEEDS_CONSTRUCTING =
  /#[\p{L}_$]|\bconstructor\s*\(|\$(consumeAdapterResult|createFromAdapterResult|getAttribute)\s*\([^)]*\)\s*\{/u

function needsConstructing(Class: object): boolean {
  if (Class === BaseModel || Class === Function.prototype) return false
  return (
    NEEDS_CONSTRUCTING.test(Function.prototype.toString.call(Class)) ||
    needsConstructing(Object.getPrototypeOf(Class))
  )
}

const SOURCE = Symbol('source')

interface LightRow {
  [SOURCE]: { row: Row; options: ModelAdapterOptions; instance?: LucidRow }
}

/**
 * Makes stand-ins for a model's instances, for getters and rules that read a column or two. One has the
 * model's prototype and reads such columns from its row. For anything else, it builds the real instance,
 * which costs many times as much, and uses that one's state from then on.
 *
 * @param readers For each property that can be read from a row alone, how to read it.
 */
export function lightRowsOf(
  Model: LucidModel,
  readers: Map<string, (row: Row) => unknown>
): LightRowMaker {
  const build: LightRowMaker = (row, options) =>
    Model.$createFromAdapterResult(row, undefined, options)!
  if (needsConstructing(Model)) return build

  const real = ({ [SOURCE]: source }: LightRow) =>
    (source.instance ??= build(source.row, source.options))
  const prototype = Object.create(Model.prototype)
  const columns = [...Model.$columnsDefinitions.keys()]

  for (const key of new Set([
    ...Reflect.ownKeys(new Model()),
    ...columns,
    ...Model.$relationsDefinitions.keys(),
  ])) {
    const read = readers.get(key as string)
    Object.defineProperty(prototype, key, {
      get(this: LightRow): unknown {
        const { row, instance } = this[SOURCE]
        return read && !instance ? read(row) : Reflect.get(real(this), key)
      },
      set(this: LightRow, value: unknown) {
        Reflect.set(real(this), key, value)
      },
    })
  }

  return (row, options) => {
    const light = Object.create(prototype)
    light[SOURCE] = { row, options, instance: undefined }
    return light
  }
}
