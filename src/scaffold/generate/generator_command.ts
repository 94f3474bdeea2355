import { BaseCommand } from '@adonisjs/core/ace'
import type { Database } from '@adonisjs/lucid/database'
import { Refusal } from '../new/refusal.js'

/** A command that writes files, and that refuses in one line, without a stack. */
export abstract class GeneratorCommand extends BaseCommand {
  async completed(): Promise<boolean> {
    if (!(this.error instanceof Refusal)) return false
    this.logger.error(this.error.message)
    return true
  }
}

/** Boots the providers, but leaves out the routes, which may import what is yet to be written. */
export async function bootDatabase({ app }: BaseCommand): Promise<Database> {
  await app.boot()
  if (app.container.hasBinding('lucid.db')) return app.container.make('lucid.db')
  throw new Refusal('Resources need Lucid. Run "node ace add @adonisjs/lucid" first')
}
