import type { LucidModel, ModelObject } from '@adonisjs/lucid/types/model'
import { linkOf, primaryKeyOf, relationsOf, type Rows } from '../../lucid/index.js'
import { describeModel, isResourceful, keyText } from '../../resources/internal.js'
import { E_INVALID_LIVE_TARGET } from '../errors.js'
import { digest } from '../signing.js'
import type { Values } from './change.js'

/** Rows by the values of their columns. A list stands for any of its values. */
export type Where = Record<string, unknown>

export const NULL = '\0'

const keysByModel = new WeakMap<LucidModel, Set<string>>()

/** The properties that hold the model's primary key and those of its parents. */
export function keyProperties(Model: LucidModel): Set<string> {
  return keysByModel.get(Model) ?? findKeys(Model)
}

function findKeys(Model: LucidModel): Set<string> {
  const keys = new Set(primaryKeyOf(Model).properties)
  for (const relation of relationsOf(Model)) {
    if (relation.type === 'belongsTo')
      linkOf(relation).own.properties.forEach((one) => keys.add(one))
  }
  keysByModel.set(Model, keys)
  return keys
}

/** Stands for a column. The values of several do not say which belong together, and dates have none. */
const WHOLE_KEY = '(key)'

/** The name under which a change lists the keys of its rows, each as one text. */
export function keyNameOf(Model: LucidModel): string {
  const { columns, isPlain } = primaryKeyOf(Model)
  return isPlain ? columns[0] : WHOLE_KEY
}

/** Spells alike what a database may call equal: `3` and `"3.0"`, or text in another case. */
export function comparable(text: string): string {
  const number = Number(text)
  return text === '' || Number.isNaN(number) ? text.toLowerCase().trimEnd() : String(number)
}

/** Dates, JSON, binary and raw SQL have no one spelling, so they are unknown. */
function spell(value: unknown, isKey: boolean): string | undefined {
  if (value === null) return NULL
  if (typeof value === 'object' || value === undefined) return undefined

  const text = String(typeof value === 'boolean' ? Number(value) : value)
  return isKey ? text : digest(10, comparable(text))
}

function toValues(Model: LucidModel, valuesOf: (property: string) => unknown[]): Values {
  const keys = keyProperties(Model)
  const values: Values = {}

  for (const [property, { columnName }] of Model.$columnsDefinitions) {
    const spelled = [...new Set(valuesOf(property))].map((one) => spell(one, keys.has(property)))
    if (spelled.every((text) => text !== undefined)) values[columnName] = spelled
  }
  return values
}

/** The values in some versions of rows, each given by its attributes. */
export function valuesOfRows(Model: LucidModel, rows: ModelObject[]): Values {
  const values = toValues(Model, (property) => rows.map((row) => row[property]))
  if (keyNameOf(Model) !== WHOLE_KEY || !isResourceful(Model)) return values

  const key = describeModel(Model).primaryKey
  if (rows.some((row) => key.fields.some(({ property }) => row[property] == null))) return values
  const ids = rows.map((row) => key.idFrom((field) => field.toJson(row[field.property])))
  return { ...values, [WHOLE_KEY]: [...new Set(ids.map(keyText))] }
}

/** The values of the key columns, which are not hashed, as a statement would describe them. */
export function keysIn(Model: LucidModel, values: Values): Rows['values'] {
  const columns = [...keyProperties(Model)].map((key) => Model.$getColumn(key)?.columnName ?? key)
  const known = columns.filter((column) => column in values)
  return Object.fromEntries(
    known.map((column) => [column.toLowerCase(), values[column].filter((key) => key !== NULL)])
  )
}

/** Finds a column's property by that name, its name in the table or its public name. */
export function propertyOf(Model: LucidModel, name: string): string | undefined {
  const columns = [...Model.$columnsDefinitions]
  const [property] =
    columns.find(([candidate]) => candidate === name) ??
    columns.find(([, { columnName, serializeAs }]) => [columnName, serializeAs].includes(name)) ??
    []
  return property
}

export function valuesOfWhere(Model: LucidModel, where: Where): Values {
  const wanted = new Map<string, unknown[]>()

  for (const [name, value] of Object.entries(where)) {
    const property = propertyOf(Model, name)
    if (!property) {
      const columns = [...Model.$columnsDefinitions.keys()].join(', ')
      throw new E_INVALID_LIVE_TARGET([
        `${Model.name} has no column "${name}". Use one of ${columns}`,
      ])
    }
    if (value === undefined) {
      throw new E_INVALID_LIVE_TARGET([
        `"${name}" is undefined. Give a value or null, or leave it out`,
      ])
    }
    wanted.set(property, [value].flat())
  }
  return toValues(Model, (property) => wanted.get(property) ?? [undefined])
}
