import { randomBytes } from 'node:crypto'
import { args, BaseCommand, flags } from '@adonisjs/core/ace'

export default class CreateUser extends BaseCommand {
  static commandName = 'user:create'
  static description = 'Create an account and print its password'
  static options = { startApp: true }

  @args.string({ description: 'The address to sign in with' })
  declare email: string

  @flags.boolean({ description: 'Make the user an admin' })
  declare admin: boolean

  async run() {
    const { default: User } = await import('#models/user')
    const email = this.email.toLowerCase()
    const password = randomBytes(15).toString('base64url')

    if (await User.findBy({ email })) {
      this.logger.error(`${email} has an account already`)
      this.exitCode = 1
      return
    }

    const role = this.admin ? 'admin' : 'member'
    await User.create({ name: email.split('@')[0], email, password, role })
    this.logger.success(`Created ${email} with the password ${password}`)
  }
}
