import type { LucidModel } from '@adonisjs/lucid/types/model'
import type { DataType } from './data_types.js'
import type { FieldOptions, RelationOptions, ResourcefulOptions } from './options.js'

/** A Lucid model that was composed with `withResourceful`. */
export type ResourcefulModel = LucidModel & { $resourceful: Declarations }

export type FieldDeclaration = FieldOptions & { type: DataType }

/** What a model's decorators said, by property name. */
export interface Declarations {
  options: ResourcefulOptions
  fields: Map<string, FieldDeclaration>
  relations: Map<string, RelationOptions>
}

type Listener = (Model: ResourcefulModel) => void

const models = new Set<ResourcefulModel>()
const listeners = new Set<Listener>()

export function isResourceful(value: unknown): value is ResourcefulModel {
  return typeof value === 'function' && '$resourceful' in value
}

export function register(Model: ResourcefulModel): void {
  models.add(Model)
  for (const listener of listeners) listener(Model)
}

/** Tells of each resourceful class that has booted, and of each later one as it does. */
export function onResourcefulModel(listener: Listener): () => void {
  listeners.add(listener)
  for (const Model of models) listener(Model)
  return () => void listeners.delete(listener)
}
