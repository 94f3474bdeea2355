import { pathToFileURL } from 'node:url'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import { describeModel, isResourceful } from '../resources/internal.js'
import type { FieldPlan, ModelReference } from './codegen/model.js'
import { CommandError } from './errors.js'
import { planField } from './schema/fields.js'
import { readSchema } from './schema/read_schema.js'
import { fullNameOf, isRequired } from './schema/table.js'
import type { Workspace } from './workspace.js'

/** A model that exists in the app. */
export interface AppModel extends ModelReference {
  Model: LucidModel
}

export const modelFile = (workspace: Workspace, importPath: string): string =>
  `${importPath.replace('#models', workspace.folders.models)}.ts`

/** Imports and boots the app's models, optionally only from the files that `include` accepts. */
export async function loadModels(
  workspace: Workspace,
  include: (file: string) => boolean = () => true
): Promise<AppModel[]> {
  const { models: folder } = workspace.folders
  const models: AppModel[] = []

  for (const file of workspace.find(`${folder}/**/*.ts`).filter(include)) {
    const { default: Model } = await import(pathToFileURL(workspace.path(file)).href)
    if (typeof Model?.boot !== 'function') continue

    Model.boot()
    const importPath = `#models${file.slice(folder.length, -'.ts'.length)}`
    models.push({ Model, className: Model.name, importPath })
  }
  return models
}

interface AppField extends FieldPlan {
  /** Whether `Model.create()` needs a value for it. */
  isRequired: boolean
}

/** The fields of an existing model. A plain Lucid model declares no types, so its table is read. */
export async function fieldsOf(Model: LucidModel): Promise<AppField[]> {
  if (!isResourceful(Model)) return fieldsOfTable(Model)

  return describeModel(Model).allFields.map((field) => ({
    name: field.name,
    property: field.property,
    column: field.column,
    variant: field.kind,
    options: { ...field.type },
    isRequired: field.required || (typeof field.default === 'function' && !field.nullable),
  }))
}

async function fieldsOfTable(Model: LucidModel): Promise<AppField[]> {
  const tables = await readSchema(Model.query().client)
  const table = tables.find((one) => fullNameOf(one) === Model.table)
  if (!table) {
    throw new CommandError(
      `${Model.name} has no table ${Model.table} yet. Run "node ace migration:run" first`
    )
  }

  return [...Model.$columnsDefinitions].flatMap(([property, { columnName, meta }]) => {
    const column = table.columns.find(({ name }) => name === columnName)
    const field = column && planField(column)
    if (!field) return []

    return {
      ...field,
      name: property,
      property,
      isRequired: isRequired(column) && !meta?.autoCreate,
    }
  })
}
