import { Router } from '@adonisjs/core/http'
import type { ApplicationService } from '@adonisjs/core/types'
import type { ResourceDefinition } from '../src/api/mount.js'
import { exemptMcpFromCsrf } from '../src/mcp/csrf.js'
import { type McpOptions, mountMcp } from '../src/mcp/mount.js'
import { oauthSettings } from '../src/oauth/config.js'
import { E_INVALID_OAUTH_CONFIG } from '../src/oauth/errors.js'
import { installedGuard } from '../src/oauth/guard/users.js'
import { describeInOpenApi } from '../src/oauth/openapi.js'
import { protectedResources } from '../src/oauth/protected_resources.js'
import { registerRoutes } from '../src/oauth/routes.js'
import { assertKnownScopes } from '../src/oauth/scopes.js'
import { noteSignIn } from '../src/oauth/server/sign_in.js'

declare module '@adonisjs/core/http' {
  interface Router {
    /**
     * Serves resourceful models as MCP tools, to clients that a user has authorized.
     *
     * @example
     * router.resourcefulMcp({ tickets: { model: () => import('#models/ticket') } }, { path: '/mcp' })
     */
    resourcefulMcp(resources: Record<string, ResourceDefinition>, options?: McpOptions): Route
  }
}

/** Adds the OAuth server and `router.resourcefulMcp`. An app that does not list it loads neither. */
export default class OAuthProvider {
  constructor(protected app: ApplicationService) {}

  async boot(): Promise<void> {
    const server = await this.app.container.make('server')
    server.use([() => import('../src/oauth/server/endpoints_middleware.js')])

    const emitter = await this.app.container.make('emitter')
    emitter.on('session_auth:login_succeeded' as never, noteSignIn)

    describeInOpenApi()
    exemptMcpFromCsrf(this.app)
    Router.prototype.resourcefulMcp = function (resources, options) {
      return mountMcp(this, resources, options)
    }
  }

  async start(): Promise<void> {
    registerRoutes(await this.app.container.make('router'))
  }

  /** The resources' scopes are known only once the app's routes are. */
  async ready(): Promise<void> {
    if (this.app.getEnvironment() === 'console') return

    await installedGuard()
    this.#checkLimiter()
    assertKnownScopes(oauthSettings().defaultScopes)
    assertKnownScopes(protectedResources().flatMap(({ scopes }) => scopes))
  }

  #checkLimiter(): void {
    if (!oauthSettings().allowDynamicRegistration) return
    if (this.app.container.hasBinding('limiter.manager')) return
    throw new E_INVALID_OAUTH_CONFIG([
      '"allowDynamicRegistration" needs a rate limiter. Run "node ace add @adonisjs/limiter"',
    ])
  }
}
