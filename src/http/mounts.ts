import type { HttpContext } from '@adonisjs/core/http'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import { singleton } from '../config/index.js'

export const ACTIONS = [
  'list',
  'read',
  'create',
  'update',
  'delete',
  'restore',
  'history',
  'related',
  'setRelated',
  'run',
  'aggregate',
  'batch',
  'export',
  'import',
  'events',
] as const

/** An upload goes with `create` and with `update`, so `only` and `except` have no name for it. */
export type Action = (typeof ACTIONS)[number] | 'upload'

/** The parts of a mount's OpenAPI document that do not come from the models. */
export interface OpenApiOptions {
  title?: string
  /** The version of your API. */
  version?: string
  /** Markdown. */
  description?: string
  /** Security Scheme Objects by name. They replace those derived from the app's auth guards. */
  securitySchemes?: Record<string, object>
}

export interface MountedResource {
  /** Its key in the mount, which is its path below the prefix. */
  name: string
  model(): Promise<LucidModel>
  /** The model, once it is loaded. */
  readonly Model?: LucidModel
  /** Whether the action has a route. */
  allows(action: Action): boolean
}

/** One call of `router.resourceful`. */
export interface Mount {
  /** The prefix of its route names. */
  name: string
  /** The full URL prefix, including those of enclosing route groups. */
  readonly prefix: string
  resources: MountedResource[]
  openapi: OpenApiOptions
}

interface RouteDefinition<Subject> {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE'
  /** Relative to the resource or, for a `MountRoute`, to the prefix. */
  path: string
  /**
   * `json` puts the body in `request.body()`, and `optionalJson` also takes a request without one.
   * With `raw`, the handler reads the request itself.
   */
  body?: 'json' | 'optionalJson' | 'raw'
  handle(ctx: HttpContext, subject: Subject): unknown
}

/** A route that each resource of a mount gets. */
export interface ResourceRoute extends RouteDefinition<MountedResource> {
  /** Its name in `only` and `except`. */
  action: Action
  /** The end of the route's name, if that is not the action. */
  name?: string
  /** The parent action. Naming the parent in `except` also removes this route. */
  partOf?: Action
}

/** A route that a mount gets once. */
export interface MountRoute extends RouteDefinition<Mount> {
  /** The end of the route's name. */
  action: string
}

interface FileUrls {
  download(key: string | string[], field: string): string
  upload(field: string): string
}

/** Where one mount, of an API or of pages, serves a resource's files. */
export interface FileRoutes {
  resource: MountedResource
  isApi: boolean
  /** The pattern of the resource's own URL. */
  base(): string
  /** A file's path below that. */
  path(key: string | string[], field: string): string
}

/** A way to authenticate that another part of the framework offers. */
interface SecurityScheme {
  /** An OpenAPI Security Scheme Object, or `undefined` if the mount does not take it. */
  scheme(mount: Mount, ctx: HttpContext): object | undefined | Promise<object | undefined>
  /** The scopes that an operation on the resource needs. */
  scopes(resource: MountedResource, access: 'read' | 'write'): string[]
}

/** The app's JSON APIs, and what other parts add to each of them. */
class Mounts {
  readonly apis: Mount[] = []
  /** Added to every resource of each later `router.resourceful`, keyed by route name suffix. */
  readonly resourceRoutes = new Map<string, ResourceRoute>()
  /** Added once to each later `router.resourceful`, keyed by route name suffix. */
  readonly mountRoutes = new Map<string, MountRoute>()
  /** Published in the OpenAPI document of every mount. */
  readonly securitySchemes = new Map<string, SecurityScheme>()

  readonly fileRoutes: FileRoutes[] = []

  /** The URLs of a model's files in its first API or else its first pages, if they have no parameter. */
  fileRoutesOf(Model: LucidModel): FileUrls | undefined {
    const usable = this.fileRoutes.filter(
      ({ resource, base }) =>
        resource.Model === Model && resource.allows('read') && !base().includes('/:')
    )
    const routes = usable.find(({ isApi }) => isApi) ?? usable[0]
    return (
      routes && {
        download: (key: string | string[], field: string) =>
          `${routes.base()}/${routes.path(key, field)}`,
        upload: (field: string) => `${routes.base()}/_files/${encodeURIComponent(field)}`,
      }
    )
  }

  addResourceRoute(route: ResourceRoute): void {
    this.resourceRoutes.set(route.name ?? route.action, route)
  }

  addMountRoute(route: MountRoute): void {
    this.mountRoutes.set(route.action, route)
  }
}

export const mounts = (): Mounts => singleton(Mounts)
