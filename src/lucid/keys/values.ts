import type { LucidModel, LucidRow, ModelObject } from '@adonisjs/lucid/types/model'
import type { Row } from '../sql/dialect.js'

/** Holds a function that gives the properties which a model declares as its key. */
export const DECLARED_KEY = Symbol('declared key')

interface ModelKey {
  properties: string[]
  columns: string[]
  /** Those of its properties that are dates or date-times. */
  times: string[]
  /** Whether Lucid can find a row by itself: the key is one column, and not a date. */
  isPlain: boolean
}

const keys = new WeakMap<LucidModel, ModelKey>()

export const modelOf = (row: LucidRow): LucidModel => row.constructor as LucidModel

export const columnsOf = (Model: LucidModel, properties: string[]): string[] =>
  properties.map((property) => Model.$keys.attributesToColumns.resolve(property))

/** A model's primary key. Lucid itself knows only the last column that is marked `isPrimary`. */
export function primaryKeyOf(Model: LucidModel): ModelKey {
  let key = keys.get(Model)
  if (!key) {
    const declared: string[] = Reflect.get(Model, DECLARED_KEY)?.(Model) ?? []
    const properties = declared.length > 1 ? declared : [Model.primaryKey]
    const isTime = (property: string) => Model.$getColumn(property)?.meta?.type?.startsWith('date')
    const times = properties.filter(isTime)
    const isPlain = properties.length === 1 && times.length === 0
    key = { properties, columns: columnsOf(Model, properties), times, isPlain }
    keys.set(Model, key)
  }
  return key
}

/** The dates in a row's key as the database gave them. A model drops microseconds and the notation. */
const storedTimes = new WeakMap<LucidRow, Map<string, { time: number; stored: unknown }>>()

/** Call it once a row has taken these values from the database. */
export function noteStoredTimes(row: LucidRow, values: ModelObject): void {
  const Model = modelOf(row)
  for (const property of primaryKeyOf(Model).times) {
    const stored = values[Model.$getColumn(property)!.columnName]
    if (stored == null || typeof stored === 'object') continue
    const noted = storedTimes.get(row) ?? new Map()
    storedTimes.set(row, noted.set(property, { time: Number(row.$attributes[property]), stored }))
  }
}

/** A key as it is stored, if `prepare` and `consume` convert it to another form and back. */
export function convertedKey(row: LucidRow, property: string, key: unknown): unknown {
  const { prepare, consume } = modelOf(row).$getColumn(property) ?? {}
  if (!prepare || !consume || key == null) return undefined

  const stored = prepare(key, property, row)
  const isKey = (value: unknown) => String(value) === String(key)
  return !isKey(stored) && isKey(consume(stored, property, row)) ? stored : undefined
}

/** A value of a key or a foreign key, in the form that finds it in its column. */
export function storedValue(row: LucidRow, property: string, value: unknown): unknown {
  if (typeof value !== 'object' || !value) return convertedKey(row, property, value) ?? value

  const noted = storedTimes.get(row)?.get(property)
  if (noted?.time === Number(value)) return noted.stored
  return modelOf(row).$getColumn(property)?.prepare?.(value, property, row) ?? value
}

/** Throws if one is undefined, as when its column was not selected. */
export function storedValues(
  row: LucidRow,
  properties: string[],
  valueOf = (property: string): unknown => Reflect.get(row, property)
): unknown[] {
  return properties.map((property) => {
    const value = valueOf(property)
    if (value !== undefined) return storedValue(row, property, value)
    throw new TypeError(
      `${modelOf(row).name}.${property} is undefined. Select or set each of ${properties.join(', ')}`
    )
  })
}

/** The key that a row has in the database, by column, even if its instance has been given another. */
export function storedKey(row: LucidRow): Row {
  const { properties, columns } = primaryKeyOf(modelOf(row))
  const values = storedValues(row, properties, (one) => row.$original[one] ?? row.$attributes[one])
  return byColumn(columns, values)
}

export const byColumn = (columns: readonly string[], values: readonly unknown[]): Row =>
  Object.fromEntries(columns.map((column, index) => [column, values[index]]))
