import type { HttpContext } from '@adonisjs/core/http'
import type {
  ColumnOptions,
  LucidModel,
  ModelQueryBuilderContract,
} from '@adonisjs/lucid/types/model'
import type Joi from 'joi'
import type { ResourcefulAccessControlFilter as Filter } from '../access/filters.js'
import type { CommonTypeOptions, DataType } from './data_types.js'

export const OPERATIONS = ['list', 'read', 'create', 'update', 'delete'] as const
export type Operation = (typeof OPERATIONS)[number]

/** Narrows a query on the model's table to the rows that this caller may reach. It may be async. */
export type ResourcefulScope = (
  query: ModelQueryBuilderContract<LucidModel>,
  ctx: HttpContext
) => unknown

export interface ResourcefulOptions {
  /** The model's public name. Defaults to the name of the class. */
  name?: string
  description?: string
  /** The field that names a record for people. Defaults to `name`, `title` or the first text. */
  label?: string
  /** The rows that exist for a caller. */
  scope?: ResourcefulScope
  /** Of those, the rows that they may create, change and delete. */
  writeScope?: ResourcefulScope
  /** Who may do what. All of an operation's filters must hold; one without any is refused. */
  accessControlFilters?: Partial<Record<Operation, Filter[]>>
}

/** What OpenAPI and generated pages say of a field or a relation. */
export interface Docs {
  description?: string
  deprecated?: boolean
  example?: unknown
  externalDocs?: { url: string; description?: string }
}

export interface ComputedOptions extends Docs {
  type: DataType
  nullable?: boolean
  serializeAs?: string | null
  meta?: unknown
  /** Any one of them lets a caller read the field. */
  readAccessControlFilters?: Filter[]
}

type Value = string | number | bigint | boolean | object | null

/** The options do not know their field's kind, so its schema has the methods of each. */
export type FieldSchema = Joi.StringSchema &
  Joi.NumberSchema &
  Joi.BooleanSchema &
  Joi.ArraySchema &
  Joi.ObjectSchema

export interface FieldOptions extends Partial<ColumnOptions>, CommonTypeOptions, Docs {
  type?: DataType
  /** What a new record gets when the caller sends nothing: a value, or a function of the request. */
  default?: ((ctx: HttpContext) => unknown) | Value
  /** Any one of them lets a caller read the field. */
  readAccessControlFilters?: Filter[]
  /** Any one of them lets a caller write the field. */
  writeAccessControlFilters?: Filter[]
  /** Adjusts the field's Joi schema for one request. */
  validationScoper?(
    schema: FieldSchema,
    ctx: HttpContext,
    operation: 'create' | 'update'
  ): Joi.Schema
  /** Sets a date or date-time when the record is created. */
  autoCreate?: boolean
  /** Sets a date or date-time whenever the record is saved. */
  autoUpdate?: boolean
}

export interface RelationOptions extends Omit<Docs, 'example'> {
  /** All of them must hold for a caller to follow the relation. They are given the parent row. */
  readAccessControlFilters?: Filter[]
  /** All of them must hold, with the model's `update`, for a caller to set a many-to-many. */
  writeAccessControlFilters?: Filter[]
}

export function docsOf({ description, deprecated, example, externalDocs }: Docs): Docs {
  return { description, deprecated, example, externalDocs }
}
