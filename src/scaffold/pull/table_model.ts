import {
  type FieldPlan,
  type ModelPlan,
  type ModelReference,
  propertyFor,
  type RelationPlan,
} from '../codegen/model.js'
import { camelCase, startsWithLetter, UniqueNames } from '../codegen/names.js'
import { DATABASE_DEFAULT, planField } from '../schema/fields.js'
import { type DbColumn, type DbTable, fullNameOf, isRequired, WRITES } from '../schema/table.js'
import { inHexadecimal } from './keys.js'
import { labelOf } from './labels.js'
import { nameSkipReason, type Omissions } from './omissions.js'

/** A table and its model, which collects relations as the foreign keys are resolved. */
export class TableModel {
  readonly relations: RelationPlan[] = []
  readonly keys: FieldPlan[]
  readonly tableName: string

  #names: UniqueNames

  constructor(
    readonly table: DbTable,
    /** In the singular, from which its public name and its route are made. */
    readonly name: string,
    readonly reference: ModelReference,
    readonly fields: FieldPlan[],
    readonly isPlain: boolean
  ) {
    this.tableName = fullNameOf(table)
    this.keys = fields.filter(({ options }) => options.isPrimary)
    this.#names = new UniqueNames(fields.flatMap((field) => [field.name, field.property]))
  }

  /** Its key, if that is one field. */
  get key(): FieldPlan | undefined {
    return this.keys.length === 1 ? this.keys[0] : undefined
  }

  get readOnlyReason(): string | undefined {
    const { isView, readOnlyReason, isPartial, denied } = this.table
    if (isView) return 'it is a view'
    if (readOnlyReason) return readOnlyReason
    if (isPartial) return "the connection's role may read only some of its columns"
    if (denied?.length === WRITES.length) return "the connection's role may only read it"
    return this.keys.length === 0 ? 'it has no key that can name a row' : undefined
  }

  /** A line for each hidden column. */
  get secrets(): string[] {
    return this.table.columns
      .filter(({ name }) => this.fieldOf(name)?.options.serializeAs === null)
      .map((column) => {
        const blocksCreate = isRequired(column) && !this.readOnlyReason
        const consequence = blocksCreate
          ? '. It is required, so the model must set it in a new row'
          : ''
        return `${this.tableName}.${column.name}: it looks like a secret${consequence}`
      })
  }

  fieldOf(column: string): FieldPlan | undefined {
    return this.fields.find((field) => field.column === column)
  }

  /** Adds a relation under the first of these names that is free. */
  relate(choices: string[], relation: Omit<RelationPlan, 'name' | 'property'>): void {
    const name = this.#names.claim(...choices.map(memberName))
    this.relations.push({ ...relation, name, property: propertyFor(name, this.#names) })
  }

  plan(name: string, connection?: string): ModelPlan {
    const { table, reference, fields, relations, keys } = this
    const readOnly = this.readOnlyReason ? true : undefined
    // Unless the database generates the key, Lucid must not overwrite it with the insert's result.
    const isGenerated = keys.some(
      ({ options }) => options.readOnly || options.default === DATABASE_DEFAULT
    )

    return {
      ...reference,
      options: { name, description: table.comment, label: this.#label(), readOnly },
      denied: table.denied,
      statics: {
        connection,
        table: this.tableName,
        selfAssignPrimaryKey: isGenerated || readOnly ? undefined : true,
      },
      fields,
      relations,
    }
  }

  /** Left out where a model's default label is the same. */
  #label(): string | string[] | undefined {
    const { table, fields, keys } = this
    const chosen = labelOf(table, fields)
    const label = (chosen.length > 0 ? chosen : keys).map(({ name }) => name)

    const shown = fields.filter(({ options }) => options.serializeAs !== null)
    const text = shown.find(
      ({ variant, options }) => variant === 'string' && !options.enum && !options.isPrimary
    )
    const named = (name: string) => shown.find((field) => field.name === name)
    const implied = named('name') ?? named('title') ?? text
    const isImplied = String(label) === String((implied ? [implied] : keys).map(({ name }) => name))
    if (isImplied || keys.length === 0) return undefined
    return label.length > 1 ? label : label[0]
  }
}

interface FieldOptions {
  key: DbColumn[]
  secrets: ReadonlySet<DbColumn>
  byteKeys?: ReadonlySet<DbColumn>
  /** The names that its relations have had since an earlier pull. */
  reserved?: string[]
}

export function planFields(
  table: DbTable,
  { key, secrets, byteKeys, reserved = [] }: FieldOptions,
  omissions: Omissions
): FieldPlan[] {
  const names = fieldNames(table.columns, reserved)
  const taken = new UniqueNames(names.values())
  // The order of declaration is that of the key's parts in a URL, and in a sort.
  const first = table.columns.find((column) => key.includes(column))
  const columns = table.columns.flatMap((column) =>
    column === first ? key : key.includes(column) ? [] : [column]
  )

  return columns.flatMap((column) => {
    const skipReason = nameSkipReason(column.name)
    if (skipReason) {
      const consequence = isRequired(column) ? '. It is required, so no row can be created' : ''
      omissions.add(`${fullNameOf(table)}.${column.name}`, skipReason + consequence)
      return []
    }

    const stored = planField(withoutAutoIncrementIfForeign(column, table), key.includes(column))
    const field = byteKeys?.has(column) ? inHexadecimal(stored) : stored
    if (secrets.has(column) && !key.includes(column)) field.options.serializeAs = null
    if (isUnwritable(column, table)) field.options.readOnly = true
    const name = names.get(column)!
    return { ...field, name, property: propertyFor(name, taken) }
  })
}

/** Whether the role may write some of the table's columns, but never this one. */
function isUnwritable(column: DbColumn, { denied = [], isView }: DbTable): boolean {
  const allowed = (['create', 'update'] as const).filter((write) => !denied.includes(write))
  return !isView && allowed.length > 0 && allowed.every((write) => column.denied?.includes(write))
}

/** SQLite auto-increments every integer primary key, even one that is also a foreign key. */
function withoutAutoIncrementIfForeign(column: DbColumn, { foreignKeys }: DbTable): DbColumn {
  const isForeign = foreignKeys.some(({ columns }) => String(columns) === column.name)
  return isForeign && column.generated === 'autoIncrement'
    ? { ...column, generated: undefined }
    : column
}

/** Lucid maps a property to the column of the same name, so such columns claim their names first. */
function fieldNames(columns: DbColumn[], reserved: string[]): Map<DbColumn, string> {
  const isOwnName = ({ name }: DbColumn) => Number(memberName(name) === name)
  const names = new UniqueNames(reserved)
  const inOrder = columns.toSorted((a, b) => isOwnName(b) - isOwnName(a))
  return new Map(inOrder.map((column) => [column, names.claim(memberName(column.name))]))
}

function memberName(text: string): string {
  const name = camelCase(text)
  return startsWithLetter(name) ? name : `field${name}`
}
