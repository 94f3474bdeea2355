import { pathToFileURL } from 'node:url'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import type { Workspace } from '../workspace.js'
import type { ModelReference } from './plan.js'

/** A model that the app has already. */
export interface AppModel extends ModelReference {
  Model: LucidModel
}

export const modelFile = (workspace: Workspace, importPath: string): string =>
  `${importPath.replace('#models', workspace.folders.models)}.ts`

/** Imports the models among the app's model files, or among those that `include` accepts. */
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
