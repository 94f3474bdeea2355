import { errors, type symbols } from '@adonisjs/auth'
import type { AuthClientResponse, GuardConfigProvider, GuardContract } from '@adonisjs/auth/types'
import type { HttpContext } from '@adonisjs/core/http'
import { grants, type Scope } from '../scopes.js'
import { issueTestToken } from './test_token.js'
import { acceptToken, invalidToken } from './access_token.js'
import { installGuard, type OAuthUserProvider } from './users.js'

/**
 * Authenticates a request by its OAuth access token.
 *
 * @example
 * const guard = auth.use('oauth')
 * const user = await guard.authenticate()
 * if (guard.hasScope('tickets:write')) …
 */
export class OAuthGuard<User> implements GuardContract<User> {
  declare [symbols.GUARD_KNOWN_EVENTS]: {}

  readonly driverName = 'oauth'
  authenticationAttempted = false
  isAuthenticated = false
  user?: User
  /** The client that the token was issued to. */
  clientId?: string
  scopes: Scope[] = []

  #ctx: HttpContext
  #users: OAuthUserProvider<User>

  constructor(ctx: HttpContext, users: OAuthUserProvider<User>) {
    this.#ctx = ctx
    this.#users = users
  }

  async authenticate(): Promise<User> {
    if (this.user) return this.user
    this.authenticationAttempted = true

    const { userId, clientId, scopes } = await acceptToken(this.#ctx)
    if (!userId) {
      throw invalidToken(this.#ctx, 'The token acts for no user, as its client was given none')
    }
    const found = await this.#users.findById(userId)
    if (!found) throw invalidToken(this.#ctx, 'The user of the token no longer exists')

    this.isAuthenticated = true
    this.clientId = clientId
    this.scopes = scopes as Scope[]
    this.user = found.getOriginal()
    return this.user
  }

  async check(): Promise<boolean> {
    try {
      await this.authenticate()
      return true
    } catch (error) {
      if (error instanceof errors.E_UNAUTHORIZED_ACCESS) return false
      throw error
    }
  }

  getUserOrFail(): User {
    if (this.user) return this.user
    throw new errors.E_UNAUTHORIZED_ACCESS('Unauthorized access', { guardDriverName: 'oauth' })
  }

  hasScope(scope: Scope): boolean {
    return grants(this.scopes, scope)
  }

  /** For Japa's `withGuard('oauth').loginAs(user, scopes)`. */
  async authenticateAsClient(user: User, scopes: Scope[] = []): Promise<AuthClientResponse> {
    return { headers: { authorization: `Bearer ${await issueTestToken(user, scopes)}` } }
  }
}

/**
 * The guard for `config/auth.ts`. A request that it authenticates is held to its token's scopes
 * in every resource operation.
 *
 * @example
 * oauth: oauthGuard({ provider: oauthUserProvider({ model: () => import('#models/user') }) })
 */
export function oauthGuard<User>(config: {
  provider: OAuthUserProvider<User>
}): GuardConfigProvider<(ctx: HttpContext) => OAuthGuard<User>> {
  return {
    async resolver(name) {
      installGuard({ name, users: config.provider })
      return (ctx) => new OAuthGuard(ctx, config.provider)
    },
  }
}
