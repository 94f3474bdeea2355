import type { LucidRow } from '@adonisjs/lucid/types/model'
import { type LightRowMaker, lightRowsOf, type Row } from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import type { ModelDescription } from '../model_description.js'
import type { ReadEvent } from '../query/tables.js'

/** A database row, with its model instance if one was needed. */
export interface FetchedRow {
  row: Row
  instance?: LucidRow
  /** Set if no hook can have changed the instance, so that the row still has its values. */
  isUntouched?: true
}

export type HydratedRow = FetchedRow & { instance: LucidRow }

/** Builds a model instance for each row, and runs the model's after-read hooks on them. */
export async function hydrate(
  caller: Caller,
  { Model }: ModelDescription,
  rows: Row[],
  event: ReadEvent
): Promise<HydratedRow[]> {
  const options = { connection: caller.client.connectionName }
  const instances = rows.map((row) => Model.$createFromAdapterResult(row, undefined, options)!)

  if (event === 'fetch') await Model.$hooks.runner('after:fetch').run([...instances])
  else for (const instance of instances) await Model.$hooks.runner('after:find').run(instance)

  return rows.map((row, index) => ({ row, instance: instances[index] }))
}

/** The kinds whose model values cannot be changed in place, so that each read may make a new one. */
const IMMUTABLE = [
  'string',
  'number',
  'integer',
  'bigint',
  'decimal',
  'boolean',
  'date',
  'dateTime',
]

const makers = new WeakMap<ModelDescription, LightRowMaker>()

/** Like `hydrate`, and much quicker, for instances that only getters and rules will look at. */
export async function hydrateForReading(
  caller: Caller,
  model: ModelDescription,
  rows: Row[]
): Promise<HydratedRow[]> {
  if (model.Model.$hooks.has('after:fetch')) return hydrate(caller, model, rows, 'fetch')

  if (!makers.has(model)) {
    const readers = model.allFields
      .filter((field) => !field.computed && !field.needsInstance && IMMUTABLE.includes(field.kind))
      .map((field) => [field.property, (row: Row) => field.toModel(row[field.column])] as const)
    makers.set(model, lightRowsOf(model.Model, new Map(readers)))
  }
  const make = makers.get(model)!
  const options = { connection: caller.client.connectionName }
  return rows.map((row) => ({ row, instance: make(row, options), isUntouched: true }))
}
