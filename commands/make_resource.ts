import { args } from '@adonisjs/core/ace'
import { GeneratorCommand } from '../src/scaffold/generate/generator_command.js'
import { Workspace } from '../src/scaffold/generate/workspace.js'

export default class MakeResource extends GeneratorCommand {
  static commandName = 'make:resource'
  static description = 'Create a resourceful model, with its migration, test and routes'
  static help = [
    '{{ binaryName }} make:resource Invoice number:string total:decimal paidOn:date? customer:belongsTo',
  ]

  @args.string({ description: 'Name of the model' })
  declare name: string

  @args.spread({ description: 'Fields as name:type, with ? if nullable', required: false })
  declare fields?: string[]

  async run(): Promise<void> {
    const { makeResource } = await import('../src/scaffold/generate/resource/make_resource.js')
    const key = await makeResource(new Workspace(this), this.name, this.fields ?? [])

    this.logger.info(
      `After "node ace migration:run", signed-in users have /api/${key} and /admin/${key}`
    )
  }
}
