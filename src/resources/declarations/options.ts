import type { HttpContext } from '@adonisjs/core/http'
import type {
  ColumnOptions,
  LucidModel,
  ModelObject,
  ModelQueryBuilderContract,
} from '@adonisjs/lucid/types/model'
import Joi from 'joi'
import { E_INVALID_DECLARATION } from '../../config/index.js'
import type { AccessFilter } from '../access/filters.js'
import type { FilterOptions } from '../filter/options.js'
import { nestedSchemaOptions } from '../kinds/json.js'
import type { CommonTypeOptions, DataType } from '../kinds/kind.js'
import { type Comparison, COMPARISONS } from '../kinds/stored_form.js'
import type { Statistic } from '../query/statistics.js'

export const OPERATIONS = ['list', 'read', 'create', 'update', 'delete'] as const
export type OperationName = (typeof OPERATIONS)[number]

const RULES = [...OPERATIONS, 'restore', 'purge', 'history'] as const
export type RuleName = (typeof RULES)[number]

/**
 * Restricts a query on the model's table to the rows that the caller may access. It may be async.
 * @example const own: ResourcefulScope = (query, ctx) => query.where('user_id', ctx.auth.user!.id)
 */
export type ResourcefulScope = (
  query: ModelQueryBuilderContract<LucidModel>,
  ctx: HttpContext
) => unknown

type Message = string | false | null | undefined

/**
 * What `validate` returns: nothing, a message about the whole record, or messages by field.
 * @example const problems: ValidationMessages = { dueOn: 'is before the issue date' }
 */
export type ValidationMessages = Message | void | Record<string, Message | string[]>

/**
 * The options of `withResourceful`.
 * @example const options: ResourcefulOptions = { accessControlFilters: { list: [anyone] } }
 */
export interface ResourcefulOptions {
  /** The model's public name. Defaults to the name of the class. */
  name?: string
  description?: string
  /** The field or fields shown as a record's name. Defaults to `name`, `title` or the first string field. */
  label?: string | readonly string[]
  /** Refuses every write, as for a view. Such a model needs no key, but without one is only listed. */
  readOnly?: boolean
  /** The rows that a caller can see. */
  scope?: ResourcefulScope
  /** The visible rows that the caller may create, update and delete. */
  writeScope?: ResourcefulScope
  /** A belongs-to. A row is visible only if that parent is, and writable only if that parent is. */
  parent?: string
  /** Checks a whole record, with the values and nested relations that it is about to have. */
  validate?(row: ModelObject, ctx: HttpContext): ValidationMessages | Promise<ValidationMessages>
  /** A nullable date-time property. A delete sets it, which hides the record until it is restored. */
  softDelete?: string
  /** Records who changed what and when, in the table `anemone_history`. */
  history?: boolean
  /** All of an operation's filters must pass. An operation without filters is refused. */
  accessControlFilters?: Partial<Record<RuleName, AccessFilter[]>>
}

/** The documentation of a field or a relation, for OpenAPI and the generated pages. */
export interface Docs {
  /** What the pages call it. Defaults to its name, humanized. */
  title?: string
  description?: string
  deprecated?: boolean
  example?: unknown
  externalDocs?: { url: string; description?: string }
}

/** How the pages show a field's value. */
interface Display {
  /** For a number: the ISO 4217 code of the currency that it is an amount of, such as `EUR`. */
  currency?: string
  /** What the pages call the values of its `enum`. Each defaults to the value, humanized. */
  choiceTitles?: Record<string, string>
}

export interface ComputedOptions extends Docs, Display {
  type: DataType
  nullable?: boolean
  serializeAs?: string | null
  meta?: unknown
  /** Any one of them lets a caller read the field. */
  readAccessControlFilters?: AccessFilter[]
}

type Value = string | number | bigint | boolean | object | null

/** The options' type does not depend on the field's kind, so this has the methods of every kind. */
export type FieldSchema = Joi.StringSchema &
  Joi.NumberSchema &
  Joi.BooleanSchema &
  Joi.ArraySchema &
  Joi.ObjectSchema

export interface FieldOptions extends Partial<ColumnOptions>, CommonTypeOptions, Docs, Display {
  type?: DataType
  /** The value for a new record if none is sent: a constant, or a function of the request. */
  default?: ((ctx: HttpContext) => unknown) | Value
  /** Any one of them lets a caller read the field. */
  readAccessControlFilters?: AccessFilter[]
  /** Any one of them lets a caller write the field. */
  writeAccessControlFilters?: AccessFilter[]
  /** Adjusts the field's Joi schema for one request. */
  validationScoper?(
    schema: FieldSchema,
    ctx: HttpContext,
    operation: 'create' | 'update'
  ): Joi.Schema
  /** What a query may ask of a column with `prepare` or `consume`. Detected if it is omitted. */
  comparisons?: readonly Comparison[]
  /** Sets a date or date-time when the record is created. */
  autoCreate?: boolean
  /** Sets a date or date-time whenever the record is saved. */
  autoUpdate?: boolean
}

export interface AggregateFieldOptions
  extends Omit<ComputedOptions, 'type' | 'nullable'>, Omit<FilterOptions, 'timeZone'> {}

export interface AggregateDeclaration {
  /** The property of a has-many or a many-to-many. */
  relation: string
  /** Absent for a count. */
  measured?: { statistic: Statistic; name: string }
  conditions: FilterOptions
}

export type FieldDeclaration = FieldOptions & { type: DataType; aggregate?: AggregateDeclaration }

/** A value that is not a column of the model. It is required unless it is nullable or has a default. */
type ValueOptions = Pick<
  FieldOptions,
  'default' | 'nullable' | 'columnName' | keyof Docs | keyof Display
> & {
  type: DataType
}

export type ValueDeclarations = Record<string, DataType | ValueOptions>

/**
 * The options of `resourcefulAction`.
 * @example const options: ActionOptions = { accessControlFilters: [signedIn], confirm: 'Send it now?' }
 */
export interface ActionOptions extends Omit<Docs, 'example'> {
  /** All must pass. An action without filters is refused. */
  accessControlFilters?: AccessFilter[]
  /** Whether the record is in a state in which the action can run. */
  when?(row: ModelObject, ctx: HttpContext): boolean | Promise<boolean>
  /** The members of the method's first argument. */
  input?: ValueDeclarations
  /** The type of what the method returns, or of each of its members. Without it, callers get the record. */
  output?: DataType | ValueDeclarations
  /** A question that the pages ask before they run it. With `true`, they ask a general one. */
  confirm?: string | boolean
}

export type ActionDeclaration = ActionOptions & { isStatic: boolean }

export interface RelationOptions extends Omit<Docs, 'example'> {
  /** All must pass for a caller to read the relation. They receive the parent row. */
  readAccessControlFilters?: AccessFilter[]
  /** All must pass, as must the model's own rule, for a caller to set a many-to-many or a nested relation. */
  writeAccessControlFilters?: AccessFilter[]
  /** Lets callers write the relation together with its record. */
  nested?: boolean
  /** The columns of the pivot table that callers read and write. */
  pivot?: ValueDeclarations
}

export function docsOf({ title, description, deprecated, example, externalDocs }: Docs): Docs {
  return { title, description, deprecated, example, externalDocs }
}

const flag = Joi.boolean()
const text = Joi.string()
const callback = Joi.function()
const filters = Joi.array().items(callback)

const docs = {
  title: text,
  description: text,
  deprecated: flag,
  externalDocs: Joi.object({ url: text.required(), description: text }),
}

const member = {
  ...docs,
  serializeAs: text.allow(null),
  meta: Joi.any(),
  readAccessControlFilters: filters,
}

const display = {
  currency: text.pattern(/^[A-Z]{3}$/, 'ISO 4217 code'),
  choiceTitles: Joi.object().pattern(text.allow(''), text),
}

const computed = { ...member, ...display, type: Joi.any(), nullable: flag, example: Joi.any() }

const columns = Joi.alternatives(text, Joi.array().items(text).min(1).unique())

const relation = { ...member, localKey: columns, onQuery: callback }

const settable = { nested: flag, writeAccessControlFilters: filters }

/** The schemas of the options above, for each kind of declaration. */
export const OPTIONS = {
  model: {
    name: text,
    description: text,
    label: Joi.alternatives(text, Joi.array().items(text).min(1).unique()),
    scope: callback,
    writeScope: callback,
    parent: text,
    softDelete: text,
    history: flag,
    readOnly: flag,
    validate: callback,
    accessControlFilters: Joi.object(Object.fromEntries(RULES.map((name) => [name, filters]))),
  },
  type: { readOnly: flag, writeOnly: flag, nullable: flag },
  computed,
  aggregate: { ...member, ...display, example: Joi.any(), where: Joi.object(), filter: text },
  column: {
    ...computed,
    columnName: text,
    isPrimary: flag,
    prepare: callback,
    consume: callback,
    serialize: callback,
    comparisons: Joi.array().items(Joi.valid(...COMPARISONS)),
    default: Joi.any(),
    readOnly: flag,
    writeOnly: flag,
    writeAccessControlFilters: filters,
    validationScoper: callback,
    autoCreate: flag,
    autoUpdate: flag,
  },
  value: {
    ...docs,
    ...display,
    type: Joi.any(),
    nullable: flag,
    example: Joi.any(),
    default: Joi.any(),
    columnName: text,
  },
  action: {
    ...docs,
    accessControlFilters: filters,
    when: callback,
    input: Joi.object(),
    output: Joi.object(),
    confirm: Joi.alternatives(text, flag),
  },
  belongsTo: { ...relation, foreignKey: columns },
  hasOne: { ...relation, ...settable, foreignKey: columns },
  hasMany: { ...relation, ...settable, foreignKey: columns },
  manyToMany: {
    ...relation,
    ...settable,
    pivot: Joi.object(),
    relatedKey: columns,
    pivotTable: text,
    pivotForeignKey: columns,
    pivotRelatedForeignKey: columns,
    pivotColumns: Joi.array().items(text),
    pivotTimestamps: Joi.any(),
  },
} satisfies Record<string, Joi.SchemaMap>

/** Also rejects unknown options, since a misspelt rule would leave its field unprotected. */
export function checkOptions(subject: string, options: object, known: Joi.SchemaMap): void {
  const schema = Joi.object(known).shared(nestedSchemaOptions)
  const { error } = schema.validate(options, { convert: false })
  if (!error) return

  const [{ type, path, message }] = error.details
  const isUnknown = type === 'object.unknown' && path.length === 1
  const fix = isUnknown ? `. The options are ${Object.keys(known).sort().join(', ')}` : ''
  throw new E_INVALID_DECLARATION(subject, message + fix)
}
