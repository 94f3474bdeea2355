import string from '@adonisjs/core/helpers/string'
import { BaseModel } from '@adonisjs/lucid/orm'
import { OPERATIONS, type RelationKind, type resourcefulColumn } from '../../resources/internal.js'
import { entriesOf, Imports, indent, literal } from './code.js'
import { pascalCase, type UniqueNames } from './names.js'

export type ColumnVariant = keyof typeof resourcefulColumn

export interface ModelReference {
  className: string
  importPath: string
}

interface MemberPlan {
  /** Its public name. */
  name: string
  property: string
  options: Record<string, unknown>
}

export interface FieldPlan extends MemberPlan {
  column: string
  variant: ColumnVariant
  /** Written as a comment above the field. */
  comment?: string
}

export interface RelationPlan extends MemberPlan {
  kind: RelationKind
  target: ModelReference
  /** Callers cannot follow it, because the target is not resourceful. */
  isPlain?: boolean
}

/** The description from which `modelSource` generates a model file. */
export interface ModelPlan extends ModelReference {
  options: {
    name: string
    label?: string | string[]
    description?: string
    parent?: string
    readOnly?: true
  }
  /** The access rule for all operations. Without one, every operation is denied. */
  rule?: { name: string; importPath: string }
  /** The operations that the database denies, and that the rule is not given for. */
  denied?: readonly string[]
  statics: { connection?: string; table?: string; selfAssignPrimaryKey?: true }
  fields: FieldPlan[]
  relations: RelationPlan[]
}

/** Imports and globals that a model file uses, which a class of the same name would shadow. */
const RESERVED_CLASS_NAMES = new Set([
  ...['BaseModel', 'BelongsTo', 'DateTime', 'HasMany', 'HasOne', 'LocalTrial', 'ManyToMany'],
  ...['Array', 'BigInt', 'Boolean', 'Buffer', 'Number', 'Object', 'Record', 'Reflect', 'String'],
])

export function classNameFor(name: string): string {
  const className = pascalCase(name)
  return RESERVED_CLASS_NAMES.has(className) ? `${className}Model` : className
}

/** Appends `Value` to a name that Lucid's `BaseModel` uses, such as `save` or `related`. */
export function propertyFor(name: string, names: UniqueNames): string {
  const isReserved = name in BaseModel.prototype || Object.hasOwn(new BaseModel(), name)
  return isReserved ? names.claim(`${name}Value`) : name
}

const RESOURCES = 'adonis-anemone/resources'
const LOCKED = '// An empty list refuses everybody. Add rules, such as signedIn or your own.'
const DENIED = "// The connection's role may not do this."

const TYPES: Record<ColumnVariant, string> = {
  string: 'string',
  number: 'number',
  integer: 'number',
  unsignedint: 'number',
  bigint: 'bigint',
  decimal: 'string',
  boolean: 'boolean',
  date: 'DateTime',
  dateTime: 'DateTime',
  binary: 'Buffer',
  file: 'StoredFile',
  object: 'Record<string, unknown>',
  array: 'unknown[]',
  json: 'unknown',
  native: 'string',
}

const KIND_ORDER = ['belongsTo', 'hasOne', 'hasMany', 'manyToMany']
const byKind = (a: RelationPlan, b: RelationPlan) =>
  KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind)

export function modelSource(model: ModelPlan): string {
  const imports = new Imports()
  const compose = imports.named('compose', '@adonisjs/core/helpers')
  const base = imports.named('BaseModel', '@adonisjs/lucid/orm')
  const mixin = imports.named('withResourceful', RESOURCES)

  const options = [...entriesOf(model.options).map((entry) => `${entry},`), rules(model, imports)]
  const members = [
    statics(model),
    publicNames(model),
    ...model.fields.map((field) => fieldSource(field, imports)),
    ...model.relations.toSorted(byKind).map((relation) => relationSource(relation, model, imports)),
  ]

  return `${imports}

export default class ${model.className} extends ${compose}(
  ${base},
  ${mixin}({
${indent(options.join('\n'), 2)}
  })
) {
${indent(members.filter(Boolean).join('\n\n'))}
}
`
}

function rules({ rule, denied = [], options, fields }: ModelPlan, imports: Imports): string {
  const filter = rule ? imports.named(rule.name, rule.importPath) : ''
  const reads = fields.some((field) => field.options.isPrimary) ? ['list', 'read'] : ['list']
  const lines = (options.readOnly ? reads : OPERATIONS).map((operation) =>
    denied.includes(operation) ? `${operation}: [], ${DENIED}` : `${operation}: [${filter}],`
  )
  return `${rule ? '' : `${LOCKED}\n`}accessControlFilters: {\n${indent(lines.join('\n'))}\n},`
}

function statics(model: ModelPlan): string {
  return Object.entries(model.statics)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `static ${name} = ${literal(value)}`)
    .join('\n')
}

/** Tells the compiler the public names that differ from those of the properties. */
function publicNames({ fields, relations }: ModelPlan): string {
  const renamed = [...fields, ...relations]
    .map(({ name, property, options }) => [property, options.serializeAs === null ? null : name])
    .filter(([property, name]) => name !== property)
  const names = entriesOf(Object.fromEntries(renamed))
  return names.length > 0 ? `declare $serializeAs: { ${names.join('; ')} }` : ''
}

function fieldSource(field: FieldPlan, imports: Imports): string {
  const { name, property, column, variant, comment } = field
  const decorator = `${imports.named('resourcefulColumn', RESOURCES)}.${variant}`
  const options = {
    columnName: unlessDefault(column, string.snakeCase(property)),
    serializeAs: unlessDefault(name, string.camelCase(property)),
    ...field.options,
  }

  return [
    ...(comment ? [`// ${comment}`] : []),
    `@${decorator}(${argumentsOf(options)})`,
    `declare ${property}: ${typeOf(field, imports)}`,
  ].join('\n')
}

function typeOf({ variant, options }: FieldPlan, imports: Imports): string {
  if (TYPES[variant] === 'DateTime') imports.named('DateTime', 'luxon', 'import type')

  const types = Array.isArray(options.enum) ? options.enum.map(literal) : [TYPES[variant]]
  return [...types, ...(options.nullable && variant !== 'json' ? ['null'] : [])].join(' | ')
}

function relationSource(relation: RelationPlan, model: ModelPlan, imports: Imports): string {
  const { kind, name, property, target } = relation
  const type = imports.named(pascalCase(kind), '@adonisjs/lucid/types/relations', 'import type')
  const decorator = relation.isPlain
    ? imports.named(kind, '@adonisjs/lucid/orm')
    : imports.named(`resourceful${type}`, RESOURCES)
  if (target.importPath !== model.importPath) imports.default(target.className, target.importPath)

  const options = { serializeAs: unlessDefault(name, property), ...relation.options }
  return [
    `@${decorator}(${argumentsOf(options, `() => ${target.className}`)})`,
    `declare ${property}: ${type}<typeof ${target.className}>`,
  ].join('\n')
}

function argumentsOf(options: object, ...before: string[]): string {
  return [...before, ...(entriesOf(options).length > 0 ? [literal(options)] : [])].join(', ')
}

/** Omits an option whose value equals Lucid's default. */
export function unlessDefault(value: string, implied: string): string | undefined {
  return value === implied ? undefined : value
}
