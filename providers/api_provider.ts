import { Route, RouteGroup, Router } from '@adonisjs/core/http'
import type { ApplicationService } from '@adonisjs/core/types'
import { CSV_ROUTES } from '../src/api/csv/routes.js'
import { answerOutagesWith503 } from '../src/api/database_outage.js'
import { addMountRoute, addResourceRoute } from '../src/api/extensions.js'
import {
  mountedApis,
  type MountOptions,
  mountResources,
  type ResourceDefinition,
} from '../src/api/mount.js'
import { OPENAPI_ROUTES } from '../src/api/openapi/routes.js'
import { answerWithProblems, routesIn } from '../src/api/problem_details.js'

declare module '@adonisjs/core/http' {
  interface Router {
    /**
     * Mounts a JSON API for resourceful models.
     *
     * @example
     * router.resourceful({ tickets: { model: () => import('#models/ticket') } }, { prefix: '/api' })
     */
    resourceful(resources: Record<string, ResourceDefinition>, options?: MountOptions): RouteGroup
  }

  interface Route {
    /**
     * Answers this route's errors as `application/problem+json`, its middleware's too.
     *
     * @example
     * router.post('/api/tokens', [TokensController, 'store']).problemDetails()
     */
    problemDetails(): this
  }

  interface RouteGroup {
    /**
     * Answers the errors of this group's routes as `application/problem+json`.
     *
     * @example
     * router.group(() => {}).prefix('/api').problemDetails()
     */
    problemDetails(): this
  }
}

export default class ApiProvider {
  constructor(protected app: ApplicationService) {}

  async boot(): Promise<void> {
    const server = await this.app.container.make('server')
    server.use([() => import('../src/api/unmatched_middleware.js')])

    answerOutagesWith503()

    CSV_ROUTES.forEach(addResourceRoute)
    OPENAPI_ROUTES.forEach(addMountRoute)

    Router.prototype.resourceful = function (resources, options) {
      return mountResources(this, resources, options)
    }
    Route.macro('problemDetails', function (this: Route) {
      answerWithProblems(this)
      return this
    })
    RouteGroup.macro('problemDetails', function (this: RouteGroup) {
      for (const route of routesIn(this)) answerWithProblems(route)
      return this
    })
  }

  /** Loads the mounted models, so that a wrong declaration stops the boot and not a request. */
  async ready(): Promise<void> {
    if (this.app.getEnvironment() === 'console') return
    for (const { resources } of mountedApis()) {
      for (const resource of resources) await resource.model()
    }
  }
}
