import { primaryKeyOf } from '../../lucid/index.js'
import { type AppModel, fieldsOf, loadModels, modelFile } from '../app_models.js'
import { indent, literal } from '../codegen/code.js'
import { classNameFor, modelSource } from '../codegen/model.js'
import { dashCase, pascalCase } from '../codegen/names.js'
import { ResourceMap } from '../codegen/resource_map.js'
import { CommandError } from '../errors.js'
import type { Workspace } from '../workspace.js'
import {
  Draft,
  type DraftField,
  type FieldArgument,
  foreignKeyType,
  parseField,
  TYPES,
} from './draft.js'
import { specSource } from './spec.js'

/** Writes a model, its migration and its test, and returns its key in the resource map. */
export async function makeResource(
  workspace: Workspace,
  name: string,
  fields: string[]
): Promise<string> {
  const draft = new Draft(name)
  const fieldArguments = fields.map(parseField)
  const { importPath } = draft.model
  const { migrations } = workspace.folders
  const tests = specFolder(workspace)
  const files = {
    model: modelFile(workspace, importPath),
    migration: `${migrations}/${nextMigrationNumber(workspace)}_create_${draft.table}_table.ts`,
    spec: tests && `${tests}/${draft.table}.spec.ts`,
  }
  workspace.assertAbsent(files.model)
  if (files.spec) workspace.assertAbsent(files.spec)

  const map = new ResourceMap(workspace)
  const key = dashCase(draft.table)
  if (map.add(importPath, key) !== key)
    throw new CommandError(`/api/${key} is taken. Choose another name`)

  const db = await workspace.bootDatabase()
  const loaded = await loadModels(workspace)
  const primary = db.primaryConnectionName
  const models = loaded.filter(({ Model }) => (Model.connection ?? primary) === primary)
  assertTableIsFree(workspace, draft.table, models)
  for (const argument of fieldArguments) await addField(draft, argument, models, loaded)

  const spec = await specSource(draft, models)
  await workspace.write(files.model, modelSource(draft.model))
  await workspace.write(files.migration, migrationSource(draft))
  if (files.spec) await workspace.write(files.spec, spec)
  else workspace.command.logger.info('adonisrc.ts has no test suite, so no test was written')
  await map.save()
  return key
}

/** The folder of one of the app's test suites, since a test elsewhere would never run. */
function specFolder({ command }: Workspace): string | undefined {
  const { suites } = command.app.rcFile.tests
  const named = (wanted: string) => suites.find(({ name }) => name === wanted)
  const [pattern] = [(named('functional') ?? named('unit') ?? suites.at(0))?.files].flat()
  return pattern?.replace(/\/[^/]*[*{(].*$/, '')
}

/** A second migration for a table would fail, and block all later migrations. */
function assertTableIsFree(workspace: Workspace, table: string, models: AppModel[]): void {
  const [migration] = workspace.find(`${workspace.folders.migrations}/*_create_${table}_table.ts`)
  const owner = migration ?? models.find(({ Model }) => Model.table === table)?.importPath
  if (owner) throw new CommandError(`The table ${table} belongs to ${owner}. Choose another name`)
}

/** `models` are on the primary connection; `loaded` are on any connection. */
async function addField(
  draft: Draft,
  argument: FieldArgument,
  models: AppModel[],
  loaded: AppModel[]
) {
  if (argument.type !== 'belongsTo') return void draft.addField(argument, TYPES[argument.type])

  const target = pascalCase(argument.target)
  if (target === draft.name) return draft.addReference(argument)

  const isTarget = ({ className }: AppModel) => [target, classNameFor(target)].includes(className)
  const parent = models.find(isTarget)
  const elsewhere = loaded.find(isTarget)?.Model.connection
  if (!parent && elsewhere) {
    throw new CommandError(
      `${target} is on the connection "${elsewhere}", which no foreign key of ${draft.name} can reach. Keep its key in a plain field, as in ${argument.name}Id:integer`
    )
  }
  if (!parent) {
    throw new CommandError(
      `${argument.name}:belongsTo needs a model ${target}, and there is none. Run "node ace make:resource ${target} name:string" first, or name another, as in ${argument.name}:belongsTo:User`
    )
  }
  const { properties } = primaryKeyOf(parent.Model)
  if (properties.length > 1) {
    throw new CommandError(
      `The key of ${target} has several columns (${properties.join(', ')}). Add a field for each, and then declare the relation with a list in foreignKey`
    )
  }
  const parentFields = await fieldsOf(parent.Model)
  const key = parentFields.find(({ property }) => property === parent.Model.primaryKey)
  draft.addReference(argument, parent, foreignKeyType(key))
}

/** Migrations run in the order of their names, and this one may reference any earlier table. */
function nextMigrationNumber(workspace: Workspace): number {
  const files = workspace.find(`${workspace.folders.migrations}/*`)
  const numbers = files.map((file) => Number(file.match(/\/(\d+)_[^/]*$/)?.[1] ?? 0))
  return Math.max(Date.now(), ...numbers.map((number) => number + 1))
}

function migrationSource({ table, fields }: Draft): string {
  return `import { BaseSchema } from '@adonisjs/lucid/schema'

export default class extends BaseSchema {
  async up() {
    this.schema.createTable('${table}', (table) => {
${indent(["table.increments('id')", ...fields.map(columnSource)].join('\n'), 3)}
      table.datetime('created_at').notNullable()
      table.datetime('updated_at').notNullable()
    })
  }

  async down() {
    this.schema.dropTable('${table}')
  }
}
`
}

function columnSource({ column, type, options, references }: DraftField): string {
  const [method, ...sizes] = type.column
  const calls = [`${method}(${[column, ...sizes].map(literal).join(', ')})`]

  // MySQL requires a foreign key to be unsigned, like the `increments` column it references.
  if (references && type.variant !== 'string') calls.push('unsigned()')
  if (!options.nullable) calls.push('notNullable()')
  if (references) {
    calls.push(`references(${literal(`${references.table}.${references.column}`)})`)
    calls.push(`onDelete('${options.nullable ? 'SET NULL' : 'RESTRICT'}')`, 'index()')
  }
  return `table.${calls.join('.')}`
}
