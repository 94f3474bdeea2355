import { flags } from '@adonisjs/core/ace'
import { GeneratorCommand, loadPull } from '../src/scaffold/index.js'

const OPEN = `In development, ANYONE who can reach the server can now read, change and delete these rows at /api and /admin. Production refuses them until you replace the rule localTrial`
const LOCKED = `The models are locked, unless you have edited them. Fill in their accessControlFilters`
const SECRET_KEY = `looks like a secret, but is shown, because its model has it as its key. To hide it, remove its isPrimary and pull with --force`

export default class ResourcesPull extends GeneratorCommand {
  static commandName = 'resources:pull'
  static description = "Write resourceful models for a database's tables"

  @flags.string({ description: 'Connection to read, if not the primary one', alias: 'c' })
  declare connection?: string

  @flags.array({ description: 'A PostgreSQL schema to read besides those of the search path' })
  declare schema?: string[]

  @flags.boolean({ description: 'Let anyone read and write, in development only' })
  declare open?: boolean

  @flags.boolean({ description: 'Replace pulled models that you have edited' })
  declare force?: boolean

  async run(): Promise<void> {
    const { pull } = await loadPull()
    const { models, joinTables, secretKeys, omissions } = await pull(this.workspace, this)

    for (const name of joinTables) this.logger.info(`${name} is a many-to-many`)
    for (const { tableName, readOnlyReason } of models) {
      if (readOnlyReason) this.logger.info(`${tableName} is read-only: ${readOnlyReason}`)
    }
    for (const line of models.flatMap(({ secrets }) => secrets)) this.logger.warning(`Hid ${line}`)
    for (const name of secretKeys) this.logger.warning(`${name} ${SECRET_KEY}`)
    for (const line of omissions.lines) this.logger.warning(`Left out ${line}`)

    // The hint names the connection, because `anemone new` runs this command on the user's behalf.
    const again = `node ace resources:pull${this.connection ? ` --connection=${this.connection}` : ''}`
    if (models.length === 0) this.logger.info('No table needs a model')
    else if (this.open) this.logger.warning(`${OPEN}. To lock them again, run "${again}"`)
    else this.logger.info(`${LOCKED}, or run "${again} --open" for a local trial`)
  }
}
