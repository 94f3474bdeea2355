import { isResourceful } from '../../resources/internal.js'
import type { AppModel } from '../app_models.js'
import { classNameFor } from '../codegen/model.js'
import { singular, snakeCase, startsWithLetter, UniqueNames } from '../codegen/names.js'
import { type DbTable, fullNameOf, withReferences } from '../schema/table.js'
import { byteKeysAmong, isPlain, keyOf } from './keys.js'
import { nameSkipReason, type Omissions } from './omissions.js'
import type { PulledModel } from './pulled_files.js'
import { addRelations, isReferenced } from './relations.js'
import { secretsIn } from './secrets.js'
import { planFields, TableModel } from './table_model.js'

interface PullPlanOptions {
  /** The import path of the folder that the models go into. */
  folder: string
  /** The hand-written models of this connection. */
  appModels: AppModel[]
  /** The names of the hand-written files in the folder, without their extension. */
  fileNames: string[]
  /** The models of earlier pulls, by table. */
  pulled: Map<string, PulledModel>
}

export interface PullPlan {
  /** In the order in which they claim names. */
  models: TableModel[]
  joinTables: string[]
  /** The columns that look like secrets, but are shown as the keys of earlier models. */
  secretKeys: string[]
  omissions: Omissions
}

/** Sorts the tables into models, join tables and omissions. */
export function planPull(
  { tables, omissions }: { tables: DbTable[]; omissions: Omissions },
  { folder, appModels, fileNames, pulled }: PullPlanOptions
): PullPlan {
  const secrets = secretsIn(tables)
  const keys = new Map(
    tables.map((table) => [table, keyOf(table, secrets, pulled.get(fullNameOf(table))?.key)])
  )
  const byteKeys = withReferences(byteKeysAmong([...keys.values()].flat()), tables)
  const modelOf = (table: DbTable) =>
    appModels.find(({ Model }) => Model.table === fullNameOf(table))
  const resources = tables.flatMap((table) => asTarget(table, modelOf(table)) ?? [])
  const free = tables.filter((table) => !modelOf(table) && !table.skipReason)

  const linkable = new Set([
    ...resources.filter(({ key }) => key).map(({ tableName }) => tableName),
    ...free.filter((table) => keys.get(table)!.length === 1).map(fullNameOf),
  ])
  const isOnlyLinks = (table: DbTable) =>
    keys.get(table)!.length !== 1 && holdsOnlyLinks(table, linkable) && !isReferenced(table, tables)

  const classNames = new UniqueNames([
    ...appModels.map(({ className }) => className),
    ...fileNames.map(classNameFor),
  ])
  const rank = (table: DbTable) => {
    if (pulled.has(fullNameOf(table))) return isPlain(table, keys.get(table)!) ? 0 : 1
    if (isPlain(table, keys.get(table)!)) return 2
    return 3 + Number(Boolean(table.isView)) + 2 * Number(Boolean(table.schema))
  }

  const models = free
    .filter((table) => !isOnlyLinks(table))
    .sort((a, b) => rank(a) - rank(b))
    .map((table) => {
      const [key, before] = [keys.get(table)!, pulled.get(fullNameOf(table))]
      const names = modelNames(table)
      const className = classNames.claim(
        ...(before ? [before.className] : []),
        ...names.map(classNameFor)
      )
      return new TableModel(
        table,
        names.find((name) => classNameFor(name) === className) ?? names[0],
        { className, importPath: `${folder}/${snakeCase(className)}` },
        planFields(table, { key, secrets, byteKeys, reserved: before?.relations }, omissions),
        isPlain(table, key)
      )
    })

  const joinTables = addRelations(tables, free, models, resources, omissions)

  for (const table of tables) {
    const name = fullNameOf(table)
    const owner = modelOf(table)
    if (owner) omissions.add(name, `it has a model already, ${owner.importPath}`)
    else if (table.skipReason) omissions.add(name, table.skipReason)
    else if (isOnlyLinks(table) && !joinTables.includes(name))
      omissions.add(name, 'it only links hand-written models')
  }
  const secretKeys = models.flatMap(({ table, tableName }) =>
    keys.get(table)!.flatMap((column) => (secrets.has(column) ? `${tableName}.${column.name}` : []))
  )
  return { models, joinTables, secretKeys, omissions }
}

/** Whether the table is two columns that each refer to a model with a key of one field. */
function holdsOnlyLinks(table: DbTable, linkable: Set<string>): boolean {
  const { columns, foreignKeys, isPartial } = table
  const isLink = ({ name }: { name: string }) =>
    !nameSkipReason(name) &&
    foreignKeys.some((key) => String(key.columns) === name && linkable.has(key.table))
  return !isPartial && columns.length === 2 && foreignKeys.length === 2 && columns.every(isLink)
}

/** The name for a table's model, and then one for when that is taken. */
function modelNames({ name: table, schema, isView }: DbTable): string[] {
  const name = singular(table)
  const others = schema ? [`${schema}_${name}`] : isView ? [`${name}_view`] : []
  return [name, ...others].map((one) => (startsWithLetter(one) ? one : `table_${one}`))
}

/** A hand-written resource, which pulled models may reference. Its file is never changed. */
function asTarget(table: DbTable, appModel?: AppModel): TableModel | undefined {
  if (!appModel || !isResourceful(appModel.Model)) return undefined

  const fields = [...appModel.Model.$columnsDefinitions].map(([property, column]) => ({
    name: property,
    property,
    column: column.columnName,
    variant: 'string' as const,
    options: { isPrimary: column.isPrimary },
  }))
  const isSingle = fields.filter(({ options }) => options.isPrimary).length === 1
  return new TableModel(table, singular(table.name), appModel, fields, isSingle)
}
