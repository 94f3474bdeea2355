import { basename } from 'node:path'
import type { Database } from '@adonisjs/lucid/database'
import { bootDatabase } from '../generate/generator_command.js'
import { loadModels, modelFile } from '../generate/model/app_models.js'
import type { ModelPlan } from '../generate/model/plan.js'
import { modelSource } from '../generate/model/source.js'
import { dashCase, Names, pascalCase, plural, snakeCase } from '../generate/names.js'
import { ResourceMap } from '../generate/resource_map.js'
import type { Workspace } from '../generate/workspace.js'
import { Refusal } from '../new/refusal.js'
import { type Catalog, catalogOf, modelNameOf } from './catalog.js'
import { whileReadOnly } from './read_only.js'
import { readSchema } from './schema/read_schema.js'
import { refineTypes } from './schema/samples.js'
import type { Table } from './schema/table.js'
import { isUnedited, seal, wasPulled } from './seal.js'
import { tableObstacle } from './table_model.js'

export interface PullOptions {
  connection?: string
  open?: boolean
  force?: boolean
}

const FRAMEWORK_TABLE =
  /^(adonis_schema(_versions)?|anemone_.*|auth_access_tokens|remember_me_tokens|rate_limits)$/

const LOCAL_TRIAL = { name: 'localTrial', importPath: '#models/local_trial' }
const LOCAL_TRIAL_SOURCE = `import type { ResourcefulAccessControlFilter } from 'adonis-anemone/resources'

/** Lets anyone in during development and tests, and nobody anywhere else. */
export const localTrial: ResourcefulAccessControlFilter = (_ctx, app) => app.inDev || app.inTest
`

/** Writes a model for each table of a connection, and adds them to the app's map. */
export async function pull(workspace: Workspace, options: PullOptions): Promise<Catalog> {
  const db = await bootDatabase(workspace.command)
  const { connection = db.primaryConnectionName, open, force } = options
  const isPrimary = connection === db.primaryConnectionName
  const folder = isPrimary ? '#models' : `#models/${snakeCase(connection)}`

  const isHandWritten = (file: string) => !wasPulled(workspace.read(file))
  const appModels = await loadModels(workspace, isHandWritten)
  const catalog = catalogOf(await readTables(db, connection), {
    folder,
    appModels: appModels.filter(
      ({ Model }) => (Model.connection ?? db.primaryConnectionName) === connection
    ),
    fileNames: workspace
      .find(modelFile(workspace, `${folder}/*`))
      .filter(isHandWritten)
      .map((file) => basename(file, '.ts')),
  })

  const trialFile = modelFile(workspace, LOCAL_TRIAL.importPath)
  if (open && !workspace.has(trialFile)) await workspace.write(trialFile, LOCAL_TRIAL_SOURCE)

  const map = new ResourceMap(workspace)
  // A public name heads a page and names an OpenAPI schema, so it has to differ from those mounted.
  const mounted = appModels.filter(({ importPath }) => map.has(importPath))
  const publicNames = new Names(mounted.map(({ className }) => className))

  for (const model of catalog.models) {
    const { table, reference } = model
    const name = modelNameOf(table)
    const publicName = publicNames.claim(pascalCase(name), pascalCase(`${connection}_${name}`))
    const plan = model.plan(publicName, isPrimary ? undefined : connection)
    await writeModel(workspace, { ...plan, rule: open ? LOCAL_TRIAL : undefined }, force)

    const wanted = dashCase(plural(name))
    const key = map.add(reference.importPath, wanted, dashCase(`${connection}_${wanted}`))
    if (key !== wanted)
      workspace.command.logger.info(`${table.name} is at /api/${key}, as /api/${wanted} is taken`)
  }
  await map.save()
  return catalog
}

async function readTables(db: Database, connection: string): Promise<Table[]> {
  if (!db.manager.has(connection)) {
    const known = [...db.manager.connections.keys()].join(', ')
    throw new Refusal(`config/database.ts has no connection "${connection}". It has ${known}`)
  }

  return whileReadOnly(db, connection, async (client) => {
    const tables = await readSchema(client).catch((error: Error & { code?: string }) => {
      // Knex puts the query before the cause.
      const cause = error.message.split(' - ').at(-1) || error.code
      throw new Refusal(`Cannot read the connection "${connection}": ${cause}`)
    })

    for (const table of tables) {
      if (FRAMEWORK_TABLE.test(table.name)) table.obstacle = 'it belongs to AdonisJS or Anemone'
      if (!tableObstacle(table)) await refineTypes(client, table)
    }
    return tables
  })
}

async function writeModel(workspace: Workspace, model: ModelPlan, force = false) {
  const file = modelFile(workspace, model.importPath)
  const source = seal(await workspace.format(file, modelSource(model)))
  const present = workspace.has(file) ? workspace.read(file) : undefined
  if (present === source) return
  if (present === undefined || isUnedited(present) || force) return workspace.write(file, source)

  workspace.command.logger
    .action(`update ${file}`)
    .skipped('You have edited it. --force replaces it')
}
