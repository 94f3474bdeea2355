import { BaseCommand, args, flags } from '@adonisjs/core/ace'
import { Exception } from '@adonisjs/core/exceptions'
import type { CommandOptions } from '@adonisjs/core/types/ace'
import type { GrantType, Scope } from '../src/oauth/index.js'

/** A list may be given by repeating its flag, or in one, with commas or spaces. */
const split = (values?: string[]) => values?.flatMap((value) => value.split(/[\s,]+/))

export default class OAuthClient extends BaseCommand {
  static commandName = 'oauth:client'
  static description = 'Create, list or delete OAuth clients'
  static options: CommandOptions = { startApp: true }

  @args.string({ description: 'The name that the consent page shows', required: false })
  declare name?: string

  @flags.array({ description: 'Where people are sent back to. Repeat it for several' })
  declare redirectUri?: string[]

  @flags.array({ description: 'The most that it may ask for (default: any scope)' })
  declare scopes?: string[]

  @flags.array({ description: 'Default: authorization_code,refresh_token' })
  declare grantTypes?: string[]

  @flags.boolean({ description: 'For a browser, mobile or desktop app, which gets no secret' })
  declare public?: boolean

  @flags.string({ description: 'The id of the user that its client credentials act as' })
  declare user?: string

  @flags.boolean({ description: 'List the clients' })
  declare list?: boolean

  @flags.string({ description: 'Delete the client with this id, and end all its tokens' })
  declare delete?: string

  async run(): Promise<void> {
    if (this.list) return this.#list()
    if (this.delete) return this.#delete(this.delete)
    if (this.name) return this.#create(this.name)
    throw new Exception('Name the client: node ace oauth:client "My app" --redirect-uri=https://…')
  }

  async #create(name: string): Promise<void> {
    const { oauth } = await import('../src/oauth/index.js')
    const { clientId, clientSecret } = await oauth.createClient({
      name,
      redirectUris: this.redirectUri,
      scopes: split(this.scopes) as Scope[] | undefined,
      grantTypes: split(this.grantTypes) as GrantType[] | undefined,
      public: this.public,
      userId: this.user,
    })

    this.logger.log(`Client id:     ${clientId}`)
    if (!clientSecret) return
    this.logger.log(`Client secret: ${clientSecret}`)
    this.logger.info('Copy the secret now. Only its hash is stored.')
  }

  async #list(): Promise<void> {
    const { oauth } = await import('../src/oauth/index.js')
    const table = this.ui.table().head(['Id', 'Name', 'Redirects', 'Registered by'])

    for (const { clientId, name, redirectUris, selfRegistered } of await oauth.listClients()) {
      // As parsed, a URI holds no control character that a terminal would obey.
      const redirects = redirectUris.map((uri) => new URL(uri).href).join('\n')
      table.row([clientId, name, redirects, selfRegistered ? 'itself' : 'you'])
    }
    table.render()
  }

  async #delete(id: string): Promise<void> {
    const { oauth } = await import('../src/oauth/index.js')
    if (!(await oauth.deleteClient(id))) throw new Exception(`No client has the id ${id}`)
    this.logger.success('Deleted the client and ended its tokens')
  }

  /** Shows a refusal as its message, without a stack. */
  async completed(): Promise<boolean> {
    if (!(this.error instanceof Exception)) return false
    this.logger.error(this.error.message)
    return true
  }
}
