import type { HttpContext } from '@adonisjs/core/http'
import type { LucidRow } from '@adonisjs/lucid/types/model'
import type Joi from 'joi'
import {
  type Dialect,
  primaryKeyOf,
  type Row,
  storedJson,
  type StoredType,
} from '../lucid/index.js'
import { type Docs, docsOf, type FieldDeclaration } from './declarations/options.js'
import type { ResourcefulModel } from './declarations/with_resourceful.js'
import { fileRecord } from './files/file_record.js'
import { jsonSchemaOf, KINDS } from './kinds/data_types.js'
import {
  compact,
  type DataType,
  isJsonKind,
  type JsonSchema,
  type Kind,
  type KindName,
} from './kinds/kind.js'
import { type Comparison, StoredForm } from './kinds/stored_form.js'
import { idOfInstance } from './records/instance_id.js'

/**
 * One resourceful column, computed property or aggregate of a model.
 * @example const title: FieldDescription | undefined = describeModel(Ticket).fields.get('title')
 */
export class Field {
  /** The name that callers use. */
  readonly name: string
  /** False with `serializeAs: null`, which hides the field from every caller. */
  readonly isPublic: boolean
  /** Its column in the table; empty if it is computed. */
  readonly column: string
  readonly computed: boolean
  readonly kind: KindName
  readonly type: DataType
  readonly nullable: boolean
  readonly readOnly: boolean
  readonly writeOnly: boolean
  /** Whether a caller who creates a record has to send it. */
  readonly required: boolean
  readonly docs: Docs
  /** Whether reading it needs a model instance, because it runs the model's own code. */
  readonly needsInstance: boolean
  /**
   * Whether SQL may filter and sort by it. Not if a getter or `serialize` may mask the stored
   * value.
   */
  readonly queryable: boolean
  readonly schema: Joi.Schema

  #kind: Kind
  #storedForm?: StoredForm

  constructor(
    readonly Model: ResourcefulModel,
    readonly property: string,
    readonly declaration: FieldDeclaration,
    column: { columnName: string; hasGetter: boolean } | undefined = Model.$getColumn(property)
  ) {
    const { type, serializeAs, autoCreate, autoUpdate, isPrimary } = declaration
    this.#kind = KINDS[type.kind]

    this.name = serializeAs ?? Model.namingStrategy.serializedName(Model, property)
    this.isPublic = serializeAs !== null
    this.column = column?.columnName ?? ''
    this.computed = !column
    this.kind = type.kind
    this.type = type
    this.nullable = type.nullable ?? false
    this.readOnly = type.readOnly ?? Boolean(autoCreate || autoUpdate)
    this.writeOnly = type.writeOnly ?? false
    this.docs = compact({ ...docsOf(declaration), example: this.#exampleAsJson() })

    const isGenerated = autoCreate || autoUpdate || (isPrimary && this.isAutoIncrement)
    this.required = !(this.readOnly || this.nullable || isGenerated || this.default !== undefined)

    const isMasked = column
      ? column.hasGetter || Boolean(declaration.serialize)
      : !declaration.aggregate
    this.needsInstance = isMasked || Boolean(column && declaration.consume)
    this.queryable = !isMasked && !this.writeOnly && type.kind !== 'file'

    const schema = this.#kind.schema(type).label(this.name)
    this.schema = this.nullable ? schema.allow(null) : schema
  }

  /** The example may be text or a model value, such as a bigint, which `JSON.stringify` rejects. */
  #exampleAsJson(): unknown {
    const { example } = this.declaration
    if (example === undefined) return undefined
    const isText = typeof example === 'string' && this.kind !== 'json'
    return isText ? this.fromText(example) : this.toJson(example)
  }

  /** A value, a function of the request, or `undefined`. */
  get default(): FieldDeclaration['default'] {
    return this.declaration.default
  }

  /** Why its constant default is invalid, if it is. */
  get defaultProblem(): string | undefined {
    if (typeof this.default === 'function') return undefined
    const { error } = this.schema.label('default').validate(this.fromInput(this.default))
    return error && `${error.message}. Change the default or the type`
  }

  /** Only for a column with `prepare` or `consume`. They are first called when a query needs this. */
  get storedForm(): StoredForm | undefined {
    const { prepare, consume } = this.declaration
    return prepare || consume ? (this.#storedForm ??= new StoredForm(this)) : undefined
  }

  /** The type of the values in its column. */
  get storedType(): StoredType {
    return this.storedForm?.type ?? this.type
  }

  /** Whether SQL gives the right result for this comparison. For JSON, bytes and native types it never does. */
  supports(comparison: Comparison): boolean {
    if (isJsonKind(this.kind) || ['binary', 'file', 'native'].includes(this.kind)) return false
    return this.storedForm?.comparisons.has(comparison) ?? true
  }

  /** Whether a query may look inside it. A `consume` may decrypt the value, or hide a part of it. */
  get holdsJson(): boolean {
    const { consume, comparisons } = this.declaration
    return isJsonKind(this.kind) && (comparisons?.includes('equality') ?? !consume)
  }

  /** Whether a filter or a sort may name a path in it. */
  get hasPaths(): boolean {
    return this.holdsJson && this.kind !== 'array'
  }

  /** Whether its column can be sorted. */
  get comparable(): boolean {
    return this.supports('order')
  }

  /** For a field of the key: whether the database numbers it, which is assumed of a lone integer. */
  get isAutoIncrement(): boolean {
    return (
      ['integer', 'bigint'].includes(this.kind) && primaryKeyOf(this.Model).columns.length === 1
    )
  }

  get isAggregate(): boolean {
    return this.declaration.aggregate !== undefined
  }

  get isNumeric(): boolean {
    return ['integer', 'number', 'bigint', 'decimal'].includes(this.kind)
  }

  /** Whether its column holds a date that SQL can find the day, month or year of. */
  get hasPeriods(): boolean {
    const { kind, declaration, storedType } = this
    return kind.startsWith('date') && !declaration.consume && storedType.kind === kind
  }

  get groupable(): boolean {
    return this.supports('equality') || this.comparable
  }

  get jsonSchema(): JsonSchema {
    const { example, ...docs } = this.docs
    const isFixed = this.default !== undefined && typeof this.default !== 'function'
    return compact({
      ...jsonSchemaOf(this.type),
      ...docs,
      examples: example === undefined ? undefined : [example],
      default: isFixed ? this.toJson(this.fromInput(this.default)) : undefined,
      readOnly: this.readOnly || undefined,
      writeOnly: this.writeOnly || undefined,
    })
  }

  /** Parses text from a form or a file. Malformed text is kept, for validation to report. */
  fromText(text: string): unknown {
    const value = this.#kind.fromText(text)
    return value === undefined ? (this.#kind.malformed ?? text) : value
  }

  /** A caller's value in the form that `schema` checks. */
  fromInput(value: unknown): unknown {
    return value != null && this.#kind.fromInput ? this.#kind.fromInput(value) : value
  }

  toJson(value: unknown): unknown {
    return value == null ? null : this.#kind.toJson(value, this.type)
  }

  toModel(value: unknown): unknown {
    return value == null ? null : this.#kind.toModel(value, this.type)
  }

  /** A value as the column holds it, for comparing in SQL. */
  toDatabase(value: unknown, dialect: Pick<Dialect, 'utcSuffix'>): unknown {
    const { prepare } = this.declaration
    return prepare
      ? prepare(this.toModel(value), this.property, new this.Model())
      : this.#kind.toDatabase(value, dialect, this.type)
  }

  /** The JSON value of a row's column, for a field that needs no model instance. */
  fromRow(row: Row, column = this.column): unknown {
    const kind = this.#kind
    return kind.fromStored ? kind.fromStored(storedJson(row, column)) : this.toJson(row[column])
  }

  /** Converts a stored value to JSON without its row, as in an aggregate. */
  fromDatabase(value: unknown): unknown {
    const { consume } = this.declaration
    return this.toJson(consume ? consume(value, this.property, new this.Model()) : value)
  }

  /** A stored key as callers name it. Without `prepare`, only the stored form finds the row again. */
  toId(stored: unknown): unknown {
    return this.declaration.prepare ? this.fromDatabase(stored) : this.toJson(stored)
  }

  /** Its JSON value on a model instance. */
  readFrom(instance: LucidRow): unknown {
    const value: unknown = Reflect.get(instance, this.property)
    if (this.kind === 'file') return fileRecord(this, value, idOfInstance(instance))
    const { serialize } = this.declaration
    return serialize ? (serialize(value, this.property, instance) ?? null) : this.toJson(value)
  }

  /** The model value of its default, or `undefined` if it has none. */
  async defaultFor(ctx: HttpContext): Promise<unknown> {
    const value = typeof this.default === 'function' ? await this.default(ctx) : this.default
    if (value === undefined) return undefined
    // Cloned, so that a hook that mutates the object does not affect the next record.
    return this.toModel(isJsonKind(this.kind) ? structuredClone(value) : this.fromInput(value))
  }
}
