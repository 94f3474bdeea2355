import type { LucidModel } from '@adonisjs/lucid/types/model'
import { E_INVALID_DECLARATION } from '../config/index.js'
import { linkOf, type LucidRelation, primaryKeyOf } from '../lucid/index.js'
import { ActionDescription } from './action_description.js'
import { withMeasuredType } from './declarations/aggregate.js'
import {
  type Docs,
  docsOf,
  type RelationOptions,
  type ResourcefulOptions,
} from './declarations/options.js'
import { bootRelation, type RelationKind } from './declarations/relations.js'
import { fieldsFor } from './declarations/values.js'
import { isResourceful, type ResourcefulModel } from './declarations/with_resourceful.js'
import { Field } from './field.js'
import { Key } from './key.js'
import { compact } from './kinds/kind.js'

/** A public name must be usable in a filter, a path and a comma-separated list. */
const PUBLIC_NAME = /^(?!__proto__$)[\p{L}_$][\p{L}\p{N}_$-]*$/u

/**
 * A model's fields, relations and options, regardless of the caller.
 * @example const { name, fields, relations }: ModelDescription = describeModel(Ticket)
 */
export class ModelDescription {
  readonly name: string
  readonly description?: string
  readonly table: string
  readonly options: ResourcefulOptions
  /** The fields that identify a record. */
  readonly primaryKey: Key
  /** The first field of `primaryKey` or, without a key, of the model. */
  readonly key: Field
  /** The fields whose values, joined by spaces, are a record's name. */
  readonly labels: Field[]
  /** The first of `labels`. */
  readonly label: Field
  /** The public fields and relations, by their public names. */
  readonly fields = new Map<string, Field>()
  readonly relations = new Map<string, Relation>()
  /** The public fields that have a column. */
  readonly storedFields: Field[]
  /** Every field, including hidden ones. */
  readonly allFields: Field[]
  /** The file columns, including hidden ones. */
  readonly fileFields: Field[]
  /** Every belongs-to that leads to a resourceful model, even one declared with plain Lucid. */
  readonly references: Relation[]
  /** The belongs-to whose scopes this model inherits. */
  readonly parent?: Relation
  /** The column of `softDelete`. */
  readonly deletedColumn?: string
  /** The relations that are written together with the record. */
  readonly nestedRelations: Relation[]
  /** For each aggregate field, the relation whose rows it measures. */
  readonly aggregated = new Map<Field, Relation>()
  readonly actions = new Map<string, ActionDescription>()

  constructor(readonly Model: ResourcefulModel) {
    const { options, fields, relations, actions } = Model.$resourceful
    this.name = options.name ?? Model.name
    this.description = options.description
    this.table = Model.table
    this.options = options
    this.deletedColumn = options.softDelete && Model.$getColumn(options.softDelete)?.columnName

    this.allFields = [...fields].map(
      ([property, declared]) =>
        new Field(Model, property, withMeasuredType(Model, property, declared))
    )
    for (const field of this.allFields) {
      if (field.defaultProblem) this.#fail(field.property, field.defaultProblem)
      if (field.isPublic) this.fields.set(this.#checkName(field), field)
    }
    this.storedFields = [...this.fields.values()].filter(({ computed }) => !computed)
    this.fileFields = this.allFields.filter(({ kind }) => kind === 'file')
    this.primaryKey = this.#findKey()
    this.key = this.primaryKey.fields[0] ?? this.allFields[0]
    this.labels = this.#findLabels()
    this.label = this.labels[0]

    for (const [property, declared] of relations) {
      const relation = new Relation(this, property, declared)
      if (relation.lucid.serializeAs !== null)
        this.relations.set(this.#checkName(relation), relation)
      for (const field of this.allFields) {
        if (field.declaration.aggregate?.relation === property) this.aggregated.set(field, relation)
      }
    }
    this.references = [...Model.$relationsDefinitions]
      .filter(([, lucid]) => lucid.type === 'belongsTo' && isResourceful(lucid.relatedModel()))
      .map(([property]) => new Relation(this, property, {}))
    this.nestedRelations = [...this.relations.values()].filter(({ isNested }) => isNested)
    this.parent = this.#findParent()
    for (const [name, declared] of actions)
      this.actions.set(name, new ActionDescription(Model, name, declared))
    if (options.readOnly) this.#checkReadOnly()
  }

  /** Only a read-only model may lack one. */
  get hasKey(): boolean {
    return this.primaryKey.fields.length > 0
  }

  /** Whether some visible rows may not be writable, by its own `writeScope` or by a parent's. */
  get hasWriteScope(): boolean {
    return Boolean(this.options.writeScope ?? this.parent?.target.hasWriteScope)
  }

  /** The field, public or hidden, that is stored in a column. */
  fieldAt(column: string): Field | undefined {
    return this.allFields.find((field) => field.column === column)
  }

  #fail(property: string | undefined, problem: string): never {
    const subject = property ? `${this.Model.name}.${property}` : this.Model.name
    throw new E_INVALID_DECLARATION(subject, problem)
  }

  #checkName({ name, property }: Field | Relation): string {
    if (!PUBLIC_NAME.test(name)) {
      this.#fail(
        property,
        `"${name}" cannot be a public name. Use letters, digits, _ and - in serializeAs`
      )
    }
    const existing = this.fields.get(name) ?? this.relations.get(name)
    if (existing) {
      this.#fail(
        property,
        `${existing.property} has the public name "${name}" too. Change one's serializeAs`
      )
    }
    return name
  }

  #findParent(): Relation | undefined {
    const { parent } = this.options
    if (!parent) return undefined

    const found = this.references.find(({ name, property }) => [name, property].includes(parent))
    if (!found) {
      const names = this.references.map(({ property }) => property).join(', ')
      const fix = names ? `Use one of ${names}` : 'Declare it with @resourcefulBelongsTo'
      this.#fail(
        undefined,
        `the parent "${parent}" is no belongs-to of a resourceful model. ${fix}`
      )
    }

    const ancestors = new Set<LucidModel>()
    for (let Model: LucidModel | undefined = this.Model; Model; Model = parentModelOf(Model)) {
      if (ancestors.has(Model))
        this.#fail(
          undefined,
          `its parents lead in a circle, at ${Model.name}. Use a scope for a tree`
        )
      ancestors.add(Model)
    }
    return found
  }

  #findKey(): Key {
    // Lucid takes any `id` for the key, but that of a view may repeat.
    const isDeclared =
      this.Model.primaryKey !== 'id' || this.allFields.some((field) => field.declaration.isPrimary)
    if (this.options.readOnly && !isDeclared && this.allFields.length > 0) return new Key([])

    const fieldOf = (property: string) =>
      this.allFields.find((field) => field.property === property) ??
      this.#fail(
        property,
        'the primary key is not resourceful. Declare it with @resourcefulColumn and isPrimary: true'
      )
    return new Key(primaryKeyOf(this.Model).properties.map(fieldOf))
  }

  #findLabels(): Field[] {
    const readable = [...this.fields.values()].filter(({ writeOnly }) => !writeOnly)
    const named = (name: string) =>
      readable.find((field) => [field.name, field.property].includes(name))

    const { label } = this.options
    if (label) {
      const names = readable.map(({ name }) => name).join(', ')
      const unknown = (name: string) => `the label "${name}" is no field. Use one of ${names}`
      return [label].flat().map((name) => named(name) ?? this.#fail(undefined, unknown(name)))
    }
    const text = readable.find(
      (field) =>
        field.kind === 'string' &&
        !field.type.enum &&
        !field.isAggregate &&
        !this.primaryKey.has(field)
    )
    const found = named('name') ?? named('title') ?? text
    if (found) return [found]
    return this.hasKey ? this.primaryKey.fields : [this.key]
  }

  #checkReadOnly(): void {
    const changing = this.actions.values().find(({ isStatic }) => !isStatic)
    if (changing)
      this.#fail(changing.name, 'a read-only record has no actions. Make the method static')

    const { history, softDelete } = this.options
    const needsKey =
      (history && 'history') || (softDelete && 'softDelete') || this.fileFields[0]?.name
    if (needsKey && !this.hasKey)
      this.#fail(undefined, `${needsKey} needs a key. Give its columns isPrimary: true`)
  }
}

/** From the declarations alone, since describing models that are each other's parents would never end. */
function parentModelOf(Model: LucidModel): LucidModel | undefined {
  const name = isResourceful(Model) && Model.$resourceful.options.parent
  return Model.$relationsDefinitions
    .values()
    .find(({ relationName, serializeAs }) => relationName === name || serializeAs === name)
    ?.relatedModel()
}

const descriptions = new WeakMap<LucidModel, ModelDescription>()

/**
 * A model's public fields, relations and key. A wrong declaration throws.
 *
 * @example
 * describeModel(Ticket).fields.get('title')?.jsonSchema
 */
export function describeModel(Model: LucidModel): ModelDescription {
  const known = descriptions.get(Model)
  if (known) return known

  if (!isResourceful(Model)) {
    throw new E_INVALID_DECLARATION(
      Model?.name ?? String(Model),
      'it is not a resourceful model. Make it extend compose(BaseModel, withResourceful({ … }))'
    )
  }
  Model.boot()
  const description = new ModelDescription(Model)
  descriptions.set(Model, description)
  return description
}

/** The pivot table of a many-to-many, and its columns that refer to each side. */
interface Pivot {
  table: string
  ownColumns: string[]
  targetColumns: string[]
  /** The first of each list. */
  ownColumn: string
  targetColumn: string
  /** The values of a link that callers read and write. */
  fields: Field[]
}

/**
 * A relation from one resourceful model to another.
 * @example const project: RelationDescription = describeModel(Ticket).relations.get('project')!
 */
export class Relation {
  /** The name that callers use. */
  readonly name: string
  readonly kind: RelationKind
  /** True for a has-many or a many-to-many. */
  readonly many: boolean
  /** The columns of this model, and those of the target, whose values link the rows. */
  readonly ownColumns: string[]
  readonly targetColumns: string[]
  /** The first of each list. */
  readonly ownColumn: string
  readonly targetColumn: string
  readonly pivot?: Pivot
  /** Whether it is written together with its record. */
  readonly isNested: boolean
  readonly docs: Docs
  readonly lucid: LucidRelation
  #linkFields?: Field[]

  constructor(
    readonly owner: ModelDescription,
    readonly property: string,
    readonly declaration: RelationOptions
  ) {
    const lucid = bootRelation(owner.Model, property)
    this.lucid = lucid
    this.name = lucid.serializeAs ?? property
    this.kind = lucid.type as RelationKind
    this.many = this.kind === 'hasMany' || this.kind === 'manyToMany'
    this.isNested = declaration.nested ?? false
    this.docs = compact(docsOf(declaration))
    if (this.isNested && lucid.serializeAs === null) {
      throw new E_INVALID_DECLARATION(
        `${owner.Model.name}.${property}`,
        'a hidden relation cannot be nested. Remove serializeAs: null'
      )
    }

    const { own, target, pivot } = linkOf(lucid)
    this.ownColumns = own.columns
    this.targetColumns = target.columns
    this.ownColumn = own.columns[0]
    this.targetColumn = target.columns[0]
    if (pivot) {
      this.pivot = {
        table: lucid.pivotTable,
        ownColumns: pivot.own,
        targetColumns: pivot.target,
        ownColumn: pivot.own[0],
        targetColumn: pivot.target[0],
        fields: fieldsFor(owner.Model, `${property}.pivot`, declaration.pivot),
      }
    }
  }

  get target(): ModelDescription {
    return describeModel(this.lucid.relatedModel())
  }

  /** Whether a write of its record creates, changes and deletes the related rows themselves. */
  get hasNestedChildren(): boolean {
    return this.isNested && !this.pivot
  }

  /** The fields, at either end, that hold the foreign key. A many-to-many has none. */
  get linkFields(): Field[] {
    if (this.pivot) return []
    const [holder, columns] =
      this.kind === 'belongsTo' ? [this.owner, this.ownColumns] : [this.target, this.targetColumns]
    return (this.#linkFields ??= columns.flatMap((name) => holder.fieldAt(name) ?? []))
  }

  /** The column of this model that one of `targetColumns` pairs up with. Not for a many-to-many. */
  ownColumnFor(targetColumn: string): string {
    return this.ownColumns[this.targetColumns.indexOf(targetColumn)]
  }

  /** What names an entry in a write: the target's key, without the parts that a child has from its parent. */
  get entryKey(): Key {
    const { primaryKey } = this.target
    const inherited = this.kind === 'belongsTo' ? [] : this.linkFields
    const own = primaryKey.fields.filter((field) => !inherited.includes(field))
    return own.length > 0 ? new Key(own) : primaryKey
  }

  /** For a belongs-to, those of `linkFields` that are public. */
  get foreignKeys(): Field[] {
    return this.kind === 'belongsTo' ? this.linkFields.filter(({ isPublic }) => isPublic) : []
  }

  /** The field that holds a foreign key of one column. */
  get linkField(): Field | undefined {
    return this.ownColumns.length === 1 ? this.linkFields[0] : undefined
  }

  /** For a belongs-to with a foreign key of one column, the public field that holds it. */
  get foreignKey(): Field | undefined {
    return this.ownColumns.length === 1 ? this.foreignKeys[0] : undefined
  }
}
