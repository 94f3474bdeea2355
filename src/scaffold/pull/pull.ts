import { basename } from 'node:path'
import { loadModels, modelFile } from '../app_models.js'
import { dashCase, pascalCase, plural, snakeCase, UniqueNames } from '../codegen/names.js'
import { ResourceMap } from '../codegen/resource_map.js'
import type { Workspace } from '../workspace.js'
import { planPull, type PullPlan } from './plan.js'
import { describePulled, wasPulled, writeModel } from './pulled_files.js'
import { readTables } from './read_tables.js'
import { warningsFor } from './warnings.js'

interface PullOptions {
  connection?: string
  schema?: string[]
  open?: boolean
  force?: boolean
}

const LOCAL_TRIAL = { name: 'localTrial', importPath: '#models/local_trial' }
const LOCAL_TRIAL_SOURCE = `import type { ResourcefulAccessControlFilter } from 'adonis-anemone/resources'

/** Lets anyone in during development and tests, and nobody anywhere else. */
export const localTrial: ResourcefulAccessControlFilter = (_ctx, app) => app.inDev || app.inTest
`

/** Writes a model for each table of a connection, and adds them to the app's map. */
export async function pull(workspace: Workspace, options: PullOptions): Promise<PullPlan> {
  const db = await workspace.bootDatabase()
  const { connection = db.primaryConnectionName, open, force } = options
  const isPrimary = connection === db.primaryConnectionName
  const folder = isPrimary ? '#models' : `#models/${snakeCase(connection)}`

  const isHandWritten = (file: string) => !wasPulled(workspace.read(file))
  const appModels = await loadModels(workspace, isHandWritten)
  const files = workspace.find(modelFile(workspace, `${folder}/*`))
  const earlier = files.flatMap((file) => describePulled(workspace.read(file)) ?? [])
  const tables = await readTables(db, connection, {
    schemas: options.schema?.flatMap((names) => names.split(',')) ?? [],
    pulledBefore: earlier.map(({ table }) => table),
  })
  const pullPlan = planPull(tables, {
    folder,
    pulled: new Map(earlier.map((model) => [model.table, model])),
    appModels: appModels.filter(
      ({ Model }) => (Model.connection ?? db.primaryConnectionName) === connection
    ),
    fileNames: files.filter(isHandWritten).map((file) => basename(file, '.ts')),
  })

  const trialFile = modelFile(workspace, LOCAL_TRIAL.importPath)
  if (open && !workspace.has(trialFile)) await workspace.write(trialFile, LOCAL_TRIAL_SOURCE)

  const map = new ResourceMap(workspace)
  // The public name titles a page and names an OpenAPI schema, so it must be unique in the map.
  const mounted = appModels.filter(({ importPath }) => map.has(importPath))
  const publicNames = new UniqueNames(mounted.map(({ className }) => className))

  for (const model of pullPlan.models) {
    const { name, tableName, reference } = model
    const publicName = publicNames.claim(pascalCase(name), pascalCase(`${connection}_${name}`))
    const plan = model.plan(publicName, isPrimary ? undefined : connection)
    await writeModel(workspace, { ...plan, rule: open ? LOCAL_TRIAL : undefined }, force)

    const wanted = dashCase(plural(name))
    const key = map.add(reference.importPath, wanted, dashCase(`${connection}_${wanted}`))
    if (key !== wanted)
      workspace.command.logger.info(`${tableName} is at /api/${key}, as /api/${wanted} is taken`)
  }
  await map.save()
  for (const line of await warningsFor(db, connection, pullPlan.models))
    workspace.command.logger.warning(line)
  return pullPlan
}
