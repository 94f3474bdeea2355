import type { HttpContext } from '@adonisjs/core/http'
import type { Action, Mount, MountedResource } from './mount.js'

interface RouteDefinition<Subject> {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE'
  /** Below the resource, or below the prefix. */
  path: string
  /** `json` puts the body in `request.body()`. With `raw`, the handler reads the request itself. */
  body?: 'json' | 'raw'
  handle(ctx: HttpContext, subject: Subject): unknown
}

/** A route that each resource of a mount gets. */
export interface ResourceRoute extends RouteDefinition<MountedResource> {
  /** What `only` and `except` call it. */
  action: Action
  /** The end of the route's name, if that is not the action. */
  name?: string
  /** An action that takes this one with it when it is in `except`. */
  partOf?: Action
}

/** A route that a mount gets once. */
export interface MountRoute extends RouteDefinition<Mount> {
  /** The end of the route's name. */
  action: string
}

export const addedResourceRoutes = new Map<string, ResourceRoute>()
export const addedMountRoutes = new Map<string, MountRoute>()

/** Adds a route to every resource of each later `router.resourceful`. */
export function addResourceRoute(route: ResourceRoute): void {
  addedResourceRoutes.set(route.name ?? route.action, route)
}

/** Adds a route to each later `router.resourceful`. */
export function addMountRoute(route: MountRoute): void {
  addedMountRoutes.set(route.action, route)
}
