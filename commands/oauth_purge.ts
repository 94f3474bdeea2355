import { BaseCommand, flags } from '@adonisjs/core/ace'
import { Exception } from '@adonisjs/core/exceptions'
import type { CommandOptions } from '@adonisjs/core/types/ace'

export default class OAuthPurge extends BaseCommand {
  static commandName = 'oauth:purge'
  static description = 'Delete revoked and expired OAuth tokens, and unused self-registered clients'
  static options: CommandOptions = { startApp: true }

  @flags.boolean({ description: 'Delete only what was revoked' })
  declare revokedOnly?: boolean

  @flags.boolean({ description: 'Delete only what has expired' })
  declare expiredOnly?: boolean

  @flags.number({ description: 'Keep what expired less than this long ago (default: 168)' })
  declare retentionHours?: number

  async run(): Promise<void> {
    const { oauth } = await import('../src/oauth/index.js')
    const { revokedOnly, expiredOnly, retentionHours } = this
    const purged = await oauth.purgeTokens({ revokedOnly, expiredOnly, retentionHours })

    this.logger.success(`Deleted ${purged.revoked} revoked and ${purged.expired} expired records`)
  }

  /** Shows a refusal as its message, without a stack. */
  async completed(): Promise<boolean> {
    if (!(this.error instanceof Exception)) return false
    this.logger.error(this.error.message)
    return true
  }
}
