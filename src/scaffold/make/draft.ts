import string from '@adonisjs/core/helpers/string'
import { describeModel, isResourceful, type ModelDescription } from '../../resources/internal.js'
import type { AppModel } from '../app_models.js'
import {
  classNameFor,
  type ColumnVariant,
  type FieldPlan,
  type ModelPlan,
  propertyFor,
  unlessDefault,
} from '../codegen/model.js'
import {
  camelCase,
  pascalCase,
  plural,
  singular,
  snakeCase,
  UniqueNames,
} from '../codegen/names.js'
import { CommandError } from '../errors.js'

interface ColumnDefinition {
  variant: ColumnVariant
  options?: Record<string, unknown>
  /** The schema builder's method for the column, and its arguments after the column name. */
  column: [method: string, ...sizes: number[]]
}

export const TYPES = {
  string: { variant: 'string', options: { maxLength: 255 }, column: ['string', 255] },
  text: { variant: 'string', column: ['text'] },
  uuid: { variant: 'string', options: { format: 'uuid' }, column: ['uuid'] },
  integer: { variant: 'integer', column: ['integer'] },
  bigint: { variant: 'bigint', column: ['bigInteger'] },
  number: { variant: 'number', column: ['double'] },
  decimal: { variant: 'decimal', options: { precision: 12, scale: 2 }, column: ['decimal', 12, 2] },
  boolean: { variant: 'boolean', column: ['boolean'] },
  date: { variant: 'date', column: ['date'] },
  dateTime: { variant: 'dateTime', column: ['datetime'] },
  binary: { variant: 'binary', column: ['binary'] },
  object: { variant: 'object', column: ['json'] },
  array: { variant: 'array', column: ['json'] },
  json: { variant: 'json', column: ['json'] },
} satisfies Record<string, ColumnDefinition>

const TYPE_NAMES = [...Object.keys(TYPES), 'belongsTo'] as FieldArgument['type'][]
const SYNTAX = /^([a-z][\w-]*):(\w+)(?::(\w+))?(\?)?$/i

/** One argument of `make:resource`, such as `paidOn:date?` or `author:belongsTo:User`. */
export interface FieldArgument {
  name: string
  type: keyof typeof TYPES | 'belongsTo'
  /** The related model of a belongs-to. */
  target: string
  nullable: boolean
}

export function parseField(text: string): FieldArgument {
  const [, name, typeName, target, optional] = SYNTAX.exec(text) ?? []
  if (!name) throw new CommandError(`Cannot read "${text}". Write name:type, as in paidOn:date?`)

  const type = TYPE_NAMES.find((known) => known.toLowerCase() === typeName.toLowerCase())
  if (!type) {
    throw new CommandError(
      `"${typeName}" in ${text} is no type. Use one of ${TYPE_NAMES.join(', ')}`
    )
  }
  if (target && type !== 'belongsTo') {
    throw new CommandError(`Only a belongsTo names a model. Remove ":${target}" from ${text}`)
  }
  return { name: camelCase(name), type, target: target ?? name, nullable: Boolean(optional) }
}

const UNSIGNED: ColumnDefinition = { variant: 'unsignedint', column: ['integer'] }

const ID = fixedField('id', 'unsignedint', { isPrimary: true, readOnly: true })
const TIMESTAMPS = [
  fixedField('createdAt', 'dateTime', { autoCreate: true }),
  fixedField('updatedAt', 'dateTime', { autoCreate: true, autoUpdate: true }),
]

function fixedField(name: string, variant: FieldPlan['variant'], options: FieldPlan['options']) {
  return { name, property: name, column: snakeCase(name), variant, options }
}

/** A field that the user asked for, with what its migration and its test need to know. */
export interface DraftField extends FieldPlan {
  type: ColumnDefinition
  references?: { table: string; column: string }
  /** The referenced model. Absent for a self-reference. */
  parent?: AppModel
}

/** The resource that `make:resource` builds up from its arguments, before anything is written. */
export class Draft {
  readonly name: string
  readonly table: string
  readonly fields: DraftField[] = []

  #model: ModelPlan
  /** The required belongs-to relations that lead to a resource. */
  #parents: { property: string; isScoped: boolean }[] = []
  #names = new UniqueNames([ID, ...TIMESTAMPS].map(({ name }) => name))

  constructor(name: string) {
    if (!/^[a-z][\w-]*$/i.test(name)) {
      throw new CommandError(`"${name}" cannot name a model. Begin with its name, as in Invoice`)
    }
    this.name = pascalCase(singular(name))
    this.table = plural(this.name)

    const className = classNameFor(this.name)
    this.#model = {
      className,
      importPath: `#models/${snakeCase(className)}`,
      options: { name: this.name },
      rule: { name: 'signedIn', importPath: 'adonis-anemone/resources' },
      statics: { table: unlessDefault(this.table, string.pluralize(string.snakeCase(className))) },
      fields: [],
      relations: [],
    }
  }

  get model(): ModelPlan {
    // A row has one parent. One whose scope hides rows matters more than one that everybody sees.
    const parent = this.#parents.find(({ isScoped }) => isScoped) ?? this.#parents.at(0)
    const options = { ...this.#model.options, parent: parent?.property }
    return { ...this.#model, options, fields: [ID, ...this.fields, ...TIMESTAMPS] }
  }

  addField({ name, nullable }: FieldArgument, type: ColumnDefinition): DraftField {
    const options = { ...type.options, nullable: nullable || undefined }
    const column = string.snakeCase(name)
    if (column in Object.prototype) {
      throw new CommandError(`Lucid cannot load a row that has a column named ${column}. Rename it`)
    }
    const field = { ...this.#member(name), column, variant: type.variant, options, type }
    this.fields.push(field)
    return field
  }

  /** Adds a foreign key and its belongs-to. Without `parent`, the model references itself. */
  addReference(argument: FieldArgument, parent?: AppModel, keyType = UNSIGNED): void {
    if (!parent && !argument.nullable) {
      throw new CommandError(
        `The first ${this.name} has no ${argument.name}. End that field with "?"`
      )
    }
    const key = parent?.Model.primaryKey ?? ID.property
    const field = this.addField({ ...argument, name: `${argument.name}Id` }, keyType)
    field.parent = parent
    field.references = {
      table: parent?.Model.table ?? this.table,
      column: parent?.Model.$getColumn(key)?.columnName ?? key,
    }

    const target = parent ?? this.#model
    const member = this.#member(argument.name)
    if (!argument.nullable && isResourceful(parent?.Model)) {
      this.#parents.push({
        property: member.property,
        isScoped: hasScope(describeModel(parent.Model)),
      })
    }
    this.#model.relations.push({
      ...member,
      kind: 'belongsTo',
      target,
      isPlain: parent && !isResourceful(parent.Model),
      options: {
        foreignKey: unlessDefault(field.property, camelCase(`${target.className}_${key}`)),
      },
    })
  }

  #member(name: string): { name: string; property: string } {
    if (this.#names.has(name)) {
      throw new CommandError(
        `${this.name} has a field "${name}" already. Leave it out, or rename it`
      )
    }
    return { name: this.#names.claim(name), property: propertyFor(name, this.#names) }
  }
}

function hasScope({ options, parent }: ModelDescription): boolean {
  return Boolean(options.scope ?? options.writeScope) || (parent ? hasScope(parent.target) : false)
}

/** The column type of a foreign key to `key`, or undefined for the default unsigned integer. */
export function foreignKeyType(key?: FieldPlan): ColumnDefinition | undefined {
  if (key?.variant === 'bigint') return TYPES.bigint
  if (key?.variant !== 'string') return undefined
  return key.options.format === 'uuid' ? TYPES.uuid : TYPES.string
}
