import { DbAccessTokensProvider } from '@adonisjs/auth/access_tokens'
import { withAuthFinder } from '@adonisjs/auth/mixins/lucid'
import { compose } from '@adonisjs/core/helpers'
import type { HttpContext } from '@adonisjs/core/http'
import hash from '@adonisjs/core/services/hash'
import { BaseModel, beforeSave } from '@adonisjs/lucid/orm'
import { anyOf, resourcefulColumn, signedIn, withResourceful } from 'adonis-anemone/resources'
import { isAdmin } from '#services/access'

function isSelf(ctx: HttpContext, _app: unknown, user: { id: number }): boolean {
  return ctx.auth.user?.id === user.id
}

export default class User extends compose(
  BaseModel,
  withAuthFinder(hash),
  withResourceful({
    name: 'User',
    accessControlFilters: {
      list: [signedIn],
      read: [signedIn],
      create: [isAdmin],
      update: [anyOf(isAdmin, isSelf)],
      delete: [isAdmin],
    },
  })
) {
  static accessTokens = DbAccessTokensProvider.forModel(User, { expiresIn: '30 days' })

  @resourcefulColumn.unsignedint({ isPrimary: true, readOnly: true })
  declare id: number

  @resourcefulColumn.string({ minLength: 1, maxLength: 100 })
  declare name: string

  @resourcefulColumn.string({
    format: 'email',
    maxLength: 254,
    readAccessControlFilters: [isAdmin, isSelf],
  })
  declare email: string

  @resourcefulColumn.string({ format: 'password', minLength: 8, maxLength: 200, writeOnly: true })
  declare password: string

  @resourcefulColumn.string({
    enum: ['member', 'admin'],
    default: 'member',
    writeAccessControlFilters: [isAdmin],
  })
  declare role: 'member' | 'admin'

  @beforeSave()
  static lowercaseEmail(user: User) {
    if (user.$dirty.email) user.email = user.email.toLowerCase()
  }
}
