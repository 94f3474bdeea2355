import { args, flags } from '@adonisjs/core/ace'
import { GeneratorCommand } from '../src/scaffold/generate/generator_command.js'
import { makeIsland } from '../src/scaffold/generate/view.js'
import { Workspace } from '../src/scaffold/generate/workspace.js'

export default class MakeIsland extends GeneratorCommand {
  static commandName = 'make:island'
  static description = 'Create a Preact island'

  @args.string({ description: 'Name of the island' })
  declare name: string

  @flags.boolean({ description: 'Replace the file if it exists', alias: 'f' })
  declare force?: boolean

  async run(): Promise<void> {
    await makeIsland(new Workspace(this), this.name, this.force)
  }
}
