import {
  type FieldPlan,
  type ModelPlan,
  type ModelReference,
  propertyFor,
  type RelationPlan,
} from '../generate/model/plan.js'
import { camelCase, Names, startsWithLetter } from '../generate/names.js'
import { LEFT_TO_DATABASE, planField } from './fields.js'
import { nameObstacle, type Omissions } from './omissions.js'
import { type Column, isRequired, isUnique, type Table } from './schema/table.js'
import { fieldTypeOf } from './types.js'

const KEY_VARIANTS = ['integer', 'unsignedint', 'bigint', 'string']

/** A table and its model, as the relations between tables need to know them. */
export class TableModel {
  readonly relations: RelationPlan[] = []

  #names: Names

  constructor(
    readonly table: Table,
    readonly reference: ModelReference,
    readonly fields: FieldPlan[]
  ) {
    this.#names = new Names(fields.flatMap(({ name, property }) => [name, property]))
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
    // Unless the database makes the key, Lucid must not take its answer for one.
    const isMadeByDatabase = key.options.readOnly || key.options.default === LEFT_TO_DATABASE

    return {
      ...reference,
      options: { name, description: table.comment, label: labelOf(this) },
      statics: {
        connection,
        table: table.name,
        selfAssignPrimaryKey: isMadeByDatabase ? undefined : true,
      },
      fields,
      relations,
    }
  }
}

/** Left alone, a person would go by their job title, and an invoice by its first line of address. */
function labelOf({ fields, key }: TableModel): string | undefined {
  const texts = fields.filter(
    (field) => field.variant === 'string' && !field.options.enum && field !== key
  )
  const named = (name: string) => texts.find((field) => field.name === name)

  const usual = named('name') ?? named('title') ?? texts[0] ?? key
  const better =
    named('name') ??
    named('lastName') ??
    named('title') ??
    texts.find(({ options }) => !options.nullable) ??
    key
  return better === usual ? undefined : better.name
}

/** The primary key. A table without one may have a unique column that can stand in. */
function keyOf(table: Table): Column | undefined {
  const { columns, primaryKey } = table
  if (primaryKey.length === 1) return columns.find(({ name }) => name === primaryKey[0])
  return columns.find(({ name, nullable }) => !nullable && isUnique(table, name))
}

/** Why the table cannot be a model, if it cannot. */
export function tableObstacle(table: Table): string | undefined {
  const obstacle = table.obstacle ?? nameObstacle(table.name)
  if (obstacle) return obstacle

  // Lucid looks up every column of a row in a plain object, mapped or not.
  const inherited = table.columns.find(({ name }) => name in Object.prototype)
  if (inherited) return `Lucid cannot load a row that has a column named ${inherited.name}`

  const key = keyOf(table)
  if (!key) {
    return table.primaryKey.length > 1
      ? 'its primary key has several columns'
      : 'it has no primary key'
  }
  if (nameObstacle(key.name)) return 'Lucid cannot quote the name of its key'
  const isUsable = KEY_VARIANTS.includes(fieldTypeOf(key.type)?.variant ?? '')
  return isUsable ? undefined : `its key is a ${key.type}, and not an integer or text`
}

export function planFields(table: Table, omissions: Omissions): FieldPlan[] {
  const key = keyOf(table)
  const names = fieldNames(table.columns)
  const taken = new Names(names.values())

  return table.columns.flatMap((column) => {
    const obstacle = nameObstacle(column.name)
    const field = obstacle
      ? undefined
      : planField(withoutCounterIfForeign(column, table), column === key)
    const name = names.get(column)!
    if (field) return { ...field, name, property: propertyFor(name, taken) }

    const reason = obstacle ?? `no field has the type ${column.type}`
    const consequence = isRequired(column) ? '. It is required, so no row can be created' : ''
    omissions.add(`${table.name}.${column.name}`, reason + consequence)
    return []
  })
}

/** In SQLite every integer key counts, even one that is meant to repeat another table's. */
function withoutCounterIfForeign(column: Column, { foreignKeys }: Table): Column {
  const isForeign = foreignKeys.some(({ columns }) => columns.includes(column.name))
  return isForeign && column.filledBy === 'counter' ? { ...column, filledBy: undefined } : column
}

/** Lucid takes a property for a column of the same name, so such a column has the first claim. */
function fieldNames(columns: Column[]): Map<Column, string> {
  const names = new Names()
  const isOwnName = ({ name }: Column) => Number(memberName(name) === name)
  const inOrder = columns.toSorted((a, b) => isOwnName(b) - isOwnName(a))
  return new Map(inOrder.map((column) => [column, names.claim(memberName(column.name))]))
}

function memberName(text: string): string {
  const name = camelCase(text)
  return startsWithLetter(name) ? name : `field${name}`
}
