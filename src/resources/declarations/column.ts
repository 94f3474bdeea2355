import { column } from '@adonisjs/lucid/orm'
import type { ColumnOptions, LucidModel, LucidRow } from '@adonisjs/lucid/types/model'
import { E_INVALID_DECLARATION } from '../../config/index.js'
import { dialectOf } from '../../lucid/index.js'
import * as types from '../kinds/data_types.js'
import { compact, type DataType, type FileOptions } from '../kinds/kind.js'
import {
  checkOptions,
  type ComputedOptions,
  type FieldDeclaration,
  type FieldOptions,
  OPTIONS,
} from './options.js'
import { decoratedModel, type Decorator } from './with_resourceful.js'

const RANGES = [
  ['minimum', 'maximum'],
  ['minLength', 'maxLength'],
  ['minItems', 'maxItems'],
  ['minProperties', 'maxProperties'],
  ['scale', 'precision'],
] as const

const KEY_KINDS = ['integer', 'bigint', 'string', 'date', 'dateTime', 'decimal', 'boolean']

const FOREIGN_TO_FILES = ['default', 'prepare', 'consume', 'serialize'] as const

function checkType(subject: string, { kind, ...options }: DataType): void {
  checkOptions(subject, options, { ...OPTIONS.type, ...types.KINDS[kind].options })

  for (const [low, high] of RANGES) {
    if (Number(options[low]) > Number(options[high])) {
      throw new E_INVALID_DECLARATION(subject, `"${low}" is above "${high}". Lower it`)
    }
  }
}

function checkDisplay(subject: string, type: DataType, options: FieldOptions): void {
  if (options.currency && !['integer', 'number', 'bigint', 'decimal'].includes(type.kind))
    throw new E_INVALID_DECLARATION(subject, `currency is for a number, but this is a ${type.kind}`)

  const stray = Object.keys(options.choiceTitles ?? {}).find((value) => !type.enum?.includes(value))
  if (stray !== undefined)
    throw new E_INVALID_DECLARATION(
      subject,
      `choiceTitles has "${stray}", which is not in its enum`
    )
}

export function typeOf(
  subject: string,
  { type, nullable, readOnly, writeOnly, ...options }: FieldOptions
): DataType {
  if (!types.isDataType(type)) {
    throw new E_INVALID_DECLARATION(
      subject,
      'it has no type. Pass one, as in { type: ResourcefulStringType() }'
    )
  }
  const complete = { ...type, ...compact({ nullable, readOnly, writeOnly }) }
  checkType(subject, complete)
  checkDisplay(subject, complete, options)
  return complete
}

function checkColumn(subject: string, { type, ...options }: FieldDeclaration): void {
  const fail = (problem: string) => {
    throw new E_INVALID_DECLARATION(subject, problem)
  }
  if (type.readOnly && type.writeOnly) {
    fail('it is both readOnly and writeOnly. To hide it from callers, use serializeAs: null')
  }
  if ((options.autoCreate || options.autoUpdate) && !type.kind.startsWith('date')) {
    fail('autoCreate and autoUpdate need a date or a dateTime. Use a default instead')
  }
  if (options.comparisons && !options.prepare && !options.consume) {
    fail('comparisons is for a column with prepare or consume. Remove it')
  }
  if (type.kind === 'file' && FOREIGN_TO_FILES.some((name) => options[name] !== undefined)) {
    fail(`a file takes none of ${FOREIGN_TO_FILES.join(', ')}. Remove them`)
  }
  if (options.isPrimary && !KEY_KINDS.includes(type.kind)) {
    fail(`a primary key cannot be of the type ${type.kind}. Use one of ${KEY_KINDS.join(', ')}`)
  }
}

/** A caller who could write it would get round the rules for `delete` and `restore`. */
function deletionTime(subject: string, type: DataType): DataType {
  if (type.kind === 'dateTime') return { ...type, nullable: true, readOnly: true }
  throw new E_INVALID_DECLARATION(
    subject,
    'softDelete needs a dateTime. Use resourcefulColumn.dateTime'
  )
}

/** Lucid's options for the column. Its own conversions override those of its type. */
function lucidOptions({ type, ...options }: FieldDeclaration): Partial<ColumnOptions> {
  const kind = types.KINDS[type.kind]
  const { autoCreate, autoUpdate } = options
  const dialect = (row: LucidRow) =>
    dialectOf((row.constructor as LucidModel).$adapter.modelClient(row))

  return {
    prepare: (value, _, row) =>
      value == null ? value : kind.toDatabase(value, dialect(row), type),
    consume: (value) => (value == null ? value : (kind.fromStored ?? kind.toModel)(value, type)),
    serialize: (value) => (value == null ? value : kind.toJson(value, type)),
    ...compact(options),
    // Also hides the value from the model's own `toJSON()`.
    ...(type.writeOnly && { serializeAs: null }),
    ...(type.kind.startsWith('date') && {
      meta: { ...options.meta, type: type.kind.toLowerCase(), autoCreate, autoUpdate },
    }),
  }
}

function declareColumn(optionsFor: (subject: string) => FieldOptions): Decorator {
  return (prototype, property) => {
    const Model = decoratedModel(prototype, property)
    const subject = `${Model.name}.${property}`
    const options = optionsFor(subject)
    checkOptions(subject, options, OPTIONS.column)

    const declaration = { ...options, type: typeOf(subject, options) }
    if (property === Model.$resourceful.options.softDelete)
      declaration.type = deletionTime(subject, declaration.type)
    checkColumn(subject, declaration)
    column(lucidOptions(declaration))(prototype, property)
    Model.$resourceful.fields.set(property, declaration)
  }
}

/** A decorator that implies its type, and takes that type's options beside its own. */
function variant<TypeOptions>(define: (options?: TypeOptions) => DataType) {
  return (options?: FieldOptions & TypeOptions): Decorator =>
    declareColumn((subject) => {
      const { own = [], ofType = [] } = Object.groupBy(Object.entries(options ?? {}), ([name]) =>
        Object.hasOwn(OPTIONS.column, name) ? 'own' : 'ofType'
      )
      const implied = define()
      const given = options?.type ? typeOf(subject, options) : implied
      if (given.kind !== implied.kind) {
        throw new E_INVALID_DECLARATION(
          subject,
          `the decorator is for the type ${implied.kind}, but its type is ${given.kind}. Change either`
        )
      }

      const { kind, ...direct } = types.defineType(implied.kind, Object.fromEntries(ofType))
      checkOptions(subject, direct, { ...OPTIONS.column, ...types.KINDS[kind].options })
      return { ...Object.fromEntries(own), type: { ...implied, ...given, ...direct } }
    })
}

/**
 * Declares a Lucid column and exposes it to callers. Its variants imply the type.
 *
 * @example
 * \@resourcefulColumn.string({ maxLength: 200, description: 'What the ticket is about' })
 * declare title: string
 */
export const resourcefulColumn = Object.assign(
  (options: FieldOptions & { type: DataType }): Decorator => declareColumn(() => options ?? {}),
  {
    string: variant(types.ResourcefulStringType),
    number: variant(types.ResourcefulNumberType),
    integer: variant(types.ResourcefulIntegerType),
    unsignedint: variant(types.ResourcefulUnsignedIntegerType),
    bigint: variant(types.ResourcefulBigintType),
    decimal: variant(types.ResourcefulDecimalType),
    boolean: variant(types.ResourcefulBooleanType),
    date: variant(types.ResourcefulDateType),
    dateTime: variant(types.ResourcefulDateTimeType),
    binary: variant(types.ResourcefulBinaryType),
    file: variant((options?: FileOptions) => types.defineType('file', options)),
    object: variant(types.ResourcefulObjectType),
    array: variant(types.ResourcefulArrayType),
    json: variant(types.ResourcefulJsonType),
    native: variant(types.ResourcefulNativeType),
  }
)

/**
 * Declares a getter as a read-only field. It cannot be filtered or sorted by.
 *
 * @example
 * \@resourcefulComputed({ type: ResourcefulStringType() })
 * get reference() {
 *   return `T-${this.id}`
 * }
 */
export function resourcefulComputed(options: ComputedOptions): Decorator {
  return (prototype, property) => {
    const Model = decoratedModel(prototype, property)
    const subject = `${Model.name}.${property}`
    checkOptions(subject, options, OPTIONS.computed)
    if (!Object.getOwnPropertyDescriptor(prototype, property)?.get) {
      throw new E_INVALID_DECLARATION(subject, `it is not a getter. Write get ${property}() { … }`)
    }

    const type = typeOf(subject, { ...options, readOnly: true })
    Model.$addComputed(property, options)
    Model.$resourceful.fields.set(property, { ...options, type })
  }
}
