import string from '@adonisjs/core/helpers/string'
import { RawCode } from '../codegen/code.js'
import { type FieldPlan, unlessDefault } from '../codegen/model.js'
import { plural, singular, snakeCase } from '../codegen/names.js'
import {
  type DbColumn,
  type DbTable,
  type ForeignKey,
  fullNameOf,
  isRequired,
  isUnique,
} from '../schema/table.js'
import { nameSkipReason, type Omissions } from './omissions.js'
import type { TableModel } from './table_model.js'

type ModelsByTable = Map<string, TableModel>

/** A foreign key, with the model and the fields that it references. */
interface KeyLink {
  key: ForeignKey
  target: TableModel
  fields: FieldPlan[]
}

/**
 * Gives the models their relations, and returns the names of the join tables. Relations among plain
 * tables claim their names first, so that a view, a schema or a composite key takes none from them.
 */
export function addRelations(
  tables: DbTable[],
  free: DbTable[],
  models: TableModel[],
  handWritten: TableModel[],
  omissions: Omissions
): string[] {
  const all = new Map([...models, ...handWritten].map((model) => [model.tableName, model]))
  const plain = new Map([...all].filter(([, model]) => model.isPlain))
  const foreignKeys = free.flatMap((table) => {
    const child = all.get(fullNameOf(table))
    return child ? table.foreignKeys.map((key) => ({ child, key })) : []
  })
  const isPlainKey = ({ child, key }: (typeof foreignKeys)[number]) =>
    child.isPlain && plain.has(key.table) && key.columns.length === 1 && !key.isOfPartition

  const joinTables = new Set<DbTable>()
  for (const targets of [plain, all]) {
    const isFirstRound = targets === plain
    for (const { child, key } of foreignKeys.filter((one) => isPlainKey(one) === isFirstRound))
      addForeignKey(child, key, all, omissions)

    for (const table of free) {
      if (joinTables.has(table) || (isFirstRound && table.schema)) continue
      const links = linksOfJoinTable(table, targets, all.get(fullNameOf(table)))
      if (!links || links.every(({ target }) => handWritten.includes(target))) continue
      addManyToMany(table, links, holdsNoValues(table, links) && !isReferenced(table, tables))
      joinTables.add(table)
    }
  }
  return [...joinTables].map(fullNameOf)
}

export function isReferenced(table: DbTable, tables: DbTable[]): boolean {
  const name = fullNameOf(table)
  return tables.some(({ foreignKeys }) => foreignKeys.some((key) => key.table === name))
}

function linkOf(key: ForeignKey, models: ModelsByTable): KeyLink | undefined {
  const target = models.get(key.table)
  const fields = key.references.flatMap((column) => target?.fieldOf(column) ?? [])
  return target?.keys.length && fields.length === key.columns.length
    ? { key, target, fields }
    : undefined
}

const nameOf = ({ table }: TableModel) => singular(table.name)

/** The role that a key names: `support_rep` for `SupportRepId`, `author` for `(site_id, author_id)`. */
function roleOf({ key: { columns, references }, target }: KeyLink): string {
  const withoutSuffix = (index: number) => {
    const suffix = snakeCase(references[index]).split('_').at(-1)
    return snakeCase(columns[index]).replace(new RegExp(`(?<=.)_(id|${suffix})$`), '')
  }
  if (columns.length === 1) return withoutSuffix(0)

  const own = columns.findLastIndex((column, index) => column !== references[index])
  const hasRole = own >= 0 && withoutSuffix(own) !== snakeCase(columns[own])
  return hasRole ? withoutSuffix(own) : nameOf(target)
}

function propertiesOf(fields: FieldPlan[], implied?: string): string | string[] | undefined {
  const properties = fields.map(({ property }) => property)
  return properties.length > 1 ? properties : unlessDefault(properties[0], implied ?? '')
}

const unlessKey = ({ target, fields }: KeyLink) => propertiesOf(fields, target.key?.property)

/** Adds both sides of a foreign key. */
function addForeignKey(
  child: TableModel,
  key: ForeignKey,
  models: ModelsByTable,
  omissions: Omissions
): void {
  const link = linkOf(key, models)
  const own = key.columns.flatMap((column) => child.fieldOf(column) ?? [])
  if (!link || own.length < key.columns.length) {
    const subject = `${child.tableName}, its foreign key to ${key.table}`
    return omissions.add(
      subject,
      models.get(key.table)?.keys.length === 0
        ? 'it leads to a table without a key'
        : 'it leads to no resource'
    )
  }

  const { target: parent } = link
  const implied =
    parent.key && string.camelCase(`${parent.reference.className}_${parent.key.property}`)
  const options = { foreignKey: propertiesOf(own, implied), localKey: unlessKey(link) }
  const onDelete = /^(cascade|set)/.test(key.onDelete ?? '') ? key.onDelete : undefined

  const role = own[0] === child.key && own[0].name === 'id' ? nameOf(parent) : roleOf(link)
  child.relate([role, `${role}_${nameOf(parent)}`], {
    kind: 'belongsTo',
    target: parent.reference,
    options: { ...options, meta: onDelete && { onDelete } },
  })

  const isOne = child.keys.length > 0 && isUnique(child.table, ...key.columns)
  const name = isOne ? nameOf(child) : plural(nameOf(child))
  const byRole = `${name}_by_${role.replace(/_by$/, '')}`
  const siblings = child.table.foreignKeys.filter(({ table }) => table === key.table)
  const isUnambiguous = siblings.length === 1 && child !== parent
  const isTree = child === parent && role === 'parent' && !isOne

  parent.relate([...(isTree ? ['children'] : []), ...(isUnambiguous ? [name] : []), byRole], {
    kind: isOne ? 'hasOne' : 'hasMany',
    target: child.reference,
    options,
  })
}

const columnOf = ({ key }: KeyLink) => key.columns[0]

const otherColumns = ({ columns }: DbTable, links: KeyLink[]) =>
  columns.filter(({ name }) => !links.some((link) => columnOf(link) === name))

/** The two foreign keys of a join table, or undefined if the table is not one. */
function linksOfJoinTable(
  table: DbTable,
  targets: ModelsByTable,
  model?: TableModel
): KeyLink[] | undefined {
  const links = table.foreignKeys
    .flatMap((key) => linkOf(key, targets) ?? [])
    .filter(({ fields, target }) => fields.length === 1 && target.key)
  const columns = links.map(columnOf)
  const others = otherColumns(table, links)
  if (links.length !== 2 || columns.some(nameSkipReason)) return undefined
  if (others.length + 2 !== table.columns.length) return undefined

  // A table with its own key and other required columns, such as invoice lines, is only a model.
  if (model?.key && others.some(isRequired)) return undefined
  return isUnique(table, ...columns) || (others.length === 0 && !model?.key) ? links : undefined
}

/** The whole name must fit: `change_due_at` is a value. */
const TIMESTAMP =
  /^(last|date|time)?_?(creat(ed?|ion)|updated?|modif(y|ied|ication)|insert(ed)?|changed?)_?(at|on|date|time|datetime|timestamp|ts|dt)?(_utc)?$/

/** Whether a row says only that two records are linked, so that unlinking them loses nothing. */
function holdsNoValues(table: DbTable, links: KeyLink[]): boolean {
  const isBookkeeping = (column: DbColumn) =>
    !isRequired(column) &&
    (Boolean(column.generated) ||
      String(table.primaryKey) === column.name ||
      (/^(datetime|timestamp)/.test(column.type) && TIMESTAMP.test(snakeCase(column.name))))
  return !table.isPartial && otherColumns(table, links).every(isBookkeeping)
}

function addManyToMany(table: DbTable, links: KeyLink[], isHarmless: boolean): void {
  const { denied = [], readOnlyReason } = table
  const isSettable = isHarmless && !readOnlyReason && denied.every((write) => write === 'update')

  for (const [own, other] of [links, links.toReversed()]) {
    const name = own.target === other.target ? roleOf(other) : nameOf(other.target)
    own.target.relate([plural(name), `${plural(name)}_by_${table.name}`], {
      kind: 'manyToMany',
      target: other.target.reference,
      options: {
        pivotTable: fullNameOf(table),
        pivotForeignKey: columnOf(own),
        pivotRelatedForeignKey: columnOf(other),
        localKey: unlessKey(own),
        relatedKey: unlessKey(other),
        writeAccessControlFilters: isSettable ? undefined : [new RawCode('() => false')],
      },
    })
  }
}
