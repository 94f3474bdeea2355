import { Refusal } from '../../new/refusal.js'
import { bootDatabase } from '../generator_command.js'
import { type AppModel, loadModels, modelFile } from '../model/app_models.js'
import { classNameFor } from '../model/plan.js'
import { modelSource } from '../model/source.js'
import { dashCase, pascalCase } from '../names.js'
import { ResourceMap } from '../resource_map.js'
import type { Workspace } from '../workspace.js'
import { fieldsOf } from './app_fields.js'
import { type Attribute, parseAttribute, TYPES } from './attributes.js'
import { Draft, foreignKeyType } from './draft.js'
import { migrationSource } from './migration.js'
import { specSource } from './spec.js'

/** Writes a model, its migration and its test, and answers with its key in the map. */
export async function makeResource(
  workspace: Workspace,
  name: string,
  fields: string[]
): Promise<string> {
  const draft = new Draft(name)
  const attributes = fields.map(parseAttribute)
  const { importPath } = draft.model
  const { migrations, tests } = workspace.folders
  const files = {
    model: modelFile(workspace, importPath),
    migration: `${migrations}/${nextMigrationNumber(workspace)}_create_${draft.table}_table.ts`,
    spec: `${tests}/functional/${draft.table}.spec.ts`,
  }
  workspace.refuseExisting(files.model)
  workspace.refuseExisting(files.spec)

  const map = new ResourceMap(workspace)
  const key = dashCase(draft.table)
  if (map.add(importPath, key) !== key)
    throw new Refusal(`/api/${key} is taken. Choose another name`)

  const db = await bootDatabase(workspace.command)
  const loaded = await loadModels(workspace)
  const primary = db.primaryConnectionName
  const models = loaded.filter(({ Model }) => (Model.connection ?? primary) === primary)
  for (const attribute of attributes) await addAttribute(draft, attribute, models)

  const spec = await specSource(draft, models)
  await workspace.write(files.model, modelSource(draft.model))
  await workspace.write(files.migration, migrationSource(draft))
  await workspace.write(files.spec, spec)
  await map.save()
  return key
}

async function addAttribute(draft: Draft, attribute: Attribute, models: AppModel[]) {
  if (attribute.type !== 'belongsTo') return void draft.addField(attribute, TYPES[attribute.type])

  const target = pascalCase(attribute.target)
  if (target === draft.name) return draft.addReference(attribute)

  const parent = models.find(({ className }) => [target, classNameFor(target)].includes(className))
  if (!parent) {
    throw new Refusal(
      `The primary connection has no model ${target}. Run "node ace make:resource ${target} name:string" first, or name another, as in ${attribute.name}:belongsTo:User`
    )
  }
  const parentFields = await fieldsOf(parent.Model)
  const key = parentFields.find(({ property }) => property === parent.Model.primaryKey)
  draft.addReference(attribute, parent, foreignKeyType(key))
}

/** Migrations run in the order of their names, and this one may point at any earlier table. */
function nextMigrationNumber(workspace: Workspace): number {
  const files = workspace.find(`${workspace.folders.migrations}/*`)
  const numbers = files.map((file) => Number(file.match(/\/(\d+)_[^/]*$/)?.[1] ?? 0))
  return Math.max(Date.now(), ...numbers.map((number) => number + 1))
}
