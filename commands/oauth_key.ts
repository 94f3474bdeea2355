import { BaseCommand, flags } from '@adonisjs/core/ace'
import type { CommandOptions } from '@adonisjs/core/types/ace'

export default class OAuthKey extends BaseCommand {
  static commandName = 'oauth:key'
  static description = 'Sign ID tokens with a new key from now on'
  static options: CommandOptions = { startApp: true }

  @flags.boolean({ description: 'Withdraw the earlier keys at once, as after a leak' })
  declare revokePrevious?: boolean

  async run(): Promise<void> {
    const { oauth } = await import('../src/oauth/index.js')
    await oauth.rotateKey({ revokePrevious: this.revokePrevious })

    const earlier = this.revokePrevious ? 'are withdrawn' : 'verify until their ID tokens expire'
    this.logger.success(`A new key signs on every instance. Earlier keys ${earlier}.`)
  }
}
