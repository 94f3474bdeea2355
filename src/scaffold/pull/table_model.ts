import {
  type FieldPlan,
  type ModelPlan,
  type ModelReference,
  propertyFor,
  type RelationPlan,
} from '../codegen/model.js'
import { camelCase, startsWithLetter, UniqueNames } from '../codegen/names.js'
import { DATABASE_DEFAULT, fieldTypeOf, planField } from '../schema/fields.js'
import { type DbColumn, type DbTable, isRequired, isUnique } from '../schema/table.js'

const KEY_VARIANTS = ['integer', 'unsignedint', 'bigint', 'string']

/** A table and its model, which collects relations as the foreign keys are resolved. */
export class TableModel {
  readonly relations: RelationPlan[] = []

  #names: UniqueNames

  constructor(
    readonly table: DbTable,
    readonly reference: ModelReference,
    readonly fields: FieldPlan[]
  ) {
    this.#names = new UniqueNames(fields.flatMap(({ name, property }) => [name, property]))
  }

  get key(): FieldPlan {
    return this.fields.find(({ options }) => options.isPrimary)!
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
    const { table, reference, fields, relations, key } = this
    // Unless the database generates the key, Lucid must not overwrite it with the insert's result.
    const isGenerated = key.options.readOnly || key.options.default === DATABASE_DEFAULT

    return {
      ...reference,
      options: { name, description: table.comment, label: labelOf(this) },
      statics: {
        connection,
        table: table.name,
        selfAssignPrimaryKey: isGenerated ? undefined : true,
      },
      fields,
      relations,
    }
  }
}

/** Overrides the default label where it is poor, such as a person's job title or a nullable address. */
function labelOf({ fields, key }: TableModel): string | undefined {
  const texts = fields.filter(
    (field) => field.variant === 'string' && !field.options.enum && field !== key
  )
  const named = (name: string) => texts.find((field) => field.name === name)

  const defaultLabel = named('name') ?? named('title') ?? texts[0] ?? key
  const better =
    named('name') ??
    named('lastName') ??
    named('title') ??
    texts.find(({ options }) => !options.nullable) ??
    key
  return better === defaultLabel ? undefined : better.name
}

/** The primary key. If there is no single-column one, a unique non-null column. */
function keyOf(table: DbTable): DbColumn | undefined {
  const { columns, primaryKey } = table
  if (primaryKey.length === 1) return columns.find(({ name }) => name === primaryKey[0])
  return columns.find(({ name, nullable }) => !nullable && isUnique(table, name))
}

/** Why the table cannot be a model, if it cannot. */
export function tableSkipReason(table: DbTable): string | undefined {
  const skipReason = table.skipReason ?? nameSkipReason(table.name)
  if (skipReason) return skipReason

  // Lucid looks up every column of a row in a plain object, mapped or not.
  const inherited = table.columns.find(({ name }) => name in Object.prototype)
  if (inherited) return `Lucid cannot load a row that has a column named ${inherited.name}`

  const key = keyOf(table)
  if (!key) {
    return table.primaryKey.length > 1
      ? 'its primary key has several columns'
      : 'it has no primary key'
  }
  if (nameSkipReason(key.name)) return 'Lucid cannot quote the name of its key'
  const isUsable = KEY_VARIANTS.includes(fieldTypeOf(key).variant)
  return isUsable ? undefined : `its key is a ${key.type}, and not an integer or text`
}

export function planFields(table: DbTable, omissions: Omissions): FieldPlan[] {
  const key = keyOf(table)
  const names = fieldNames(table.columns)
  const taken = new UniqueNames(names.values())

  return table.columns.flatMap((column) => {
    const skipReason = nameSkipReason(column.name)
    const field = skipReason
      ? undefined
      : planField(withoutAutoIncrementIfForeign(column, table), column === key)
    const name = names.get(column)!
    if (field) return { ...field, name, property: propertyFor(name, taken) }

    const consequence = isRequired(column) ? '. It is required, so no row can be created' : ''
    omissions.add(`${table.name}.${column.name}`, skipReason + consequence)
    return []
  })
}

/** SQLite auto-increments every integer primary key, even one that is also a foreign key. */
function withoutAutoIncrementIfForeign(column: DbColumn, { foreignKeys }: DbTable): DbColumn {
  const isForeign = foreignKeys.some(({ columns }) => columns.includes(column.name))
  return isForeign && column.generated === 'autoIncrement'
    ? { ...column, generated: undefined }
    : column
}

/** Lucid maps a property to the column of the same name, so such columns claim their names first. */
function fieldNames(columns: DbColumn[]): Map<DbColumn, string> {
  const names = new UniqueNames()
  const isOwnName = ({ name }: DbColumn) => Number(memberName(name) === name)
  const inOrder = columns.toSorted((a, b) => isOwnName(b) - isOwnName(a))
  return new Map(inOrder.map((column) => [column, names.claim(memberName(column.name))]))
}

function memberName(text: string): string {
  const name = camelCase(text)
  return startsWithLetter(name) ? name : `field${name}`
}

/** What was left out of the models, and why. */
export class Omissions {
  readonly lines: string[] = []

  add(subject: string, reason: string): void {
    this.lines.push(`${subject}: ${reason}`)
  }
}

/** Knex reads a dot and " as " as syntax, `?` as a binding and `*` as all columns, and it trims. */
const UNQUOTABLE = /[.?]| as |^\s|\s$|^\*?$/i

export function nameSkipReason(name: string): string | undefined {
  return UNQUOTABLE.test(name) ? 'Lucid cannot quote this name' : undefined
}
