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
  const { migrations } = workspace.folders
  const tests = specFolder(workspace)
  const files = {
    model: modelFile(workspace, importPath),
    migration: `${migrations}/${nextMigrationNumber(workspace)}_create_${draft.table}_table.ts`,
    spec: tests && `${tests}/${draft.table}.spec.ts`,
  }
  workspace.refuseExisting(files.model)
  if (files.spec) workspace.refuseExisting(files.spec)

  const map = new ResourceMap(workspace)
  const key = dashCase(draft.table)
  if (map.add(importPath, key) !== key)
    throw new Refusal(`/api/${key} is taken. Choose another name`)

  const db = await bootDatabase(workspace.command)
  const loaded = await loadModels(workspace)
  const primary = db.primaryConnectionName
  const models = loaded.filter(({ Model }) => (Model.connection ?? primary) === primary)
  refuseTakenTable(workspace, draft.table, models)
  for (const attribute of attributes) await addAttribute(draft, attribute, models, loaded)

  const spec = await specSource(draft, models)
  await workspace.write(files.model, modelSource(draft.model))
  await workspace.write(files.migration, migrationSource(draft))
  if (files.spec) await workspace.write(files.spec, spec)
  else workspace.command.logger.info('adonisrc.ts has no test suite, so no test was written')
  await map.save()
  return key
}

/** A test runs only in a folder that one of the app's suites looks in. */
function specFolder({ command }: Workspace): string | undefined {
  const { suites } = command.app.rcFile.tests
  const named = (wanted: string) => suites.find(({ name }) => name === wanted)
  const [pattern] = [(named('functional') ?? named('unit') ?? suites.at(0))?.files].flat()
  return pattern?.replace(/\/[^/]*[*{(].*$/, '')
}

/** A second migration for a table would fail, and hold up all that follow it. */
function refuseTakenTable(workspace: Workspace, table: string, models: AppModel[]): void {
  const [migration] = workspace.find(`${workspace.folders.migrations}/*_create_${table}_table.ts`)
  const owner = migration ?? models.find(({ Model }) => Model.table === table)?.importPath
  if (owner) throw new Refusal(`The table ${table} belongs to ${owner}. Choose another name`)
}

/** `models` are those of the primary connection, and `loaded` those of any. */
async function addAttribute(
  draft: Draft,
  attribute: Attribute,
  models: AppModel[],
  loaded: AppModel[]
) {
  if (attribute.type !== 'belongsTo') return void draft.addField(attribute, TYPES[attribute.type])

  const target = pascalCase(attribute.target)
  if (target === draft.name) return draft.addReference(attribute)

  const isTarget = ({ className }: AppModel) => [target, classNameFor(target)].includes(className)
  const parent = models.find(isTarget)
  const elsewhere = loaded.find(isTarget)?.Model.connection
  if (!parent && elsewhere) {
    throw new Refusal(
      `${target} is on the connection "${elsewhere}", which no foreign key of ${draft.name} can reach. Keep its key in a plain field, as in ${attribute.name}Id:integer`
    )
  }
  if (!parent) {
    throw new Refusal(
      `${attribute.name}:belongsTo needs a model ${target}, and there is none. Run "node ace make:resource ${target} name:string" first, or name another, as in ${attribute.name}:belongsTo:User`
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
