import type { HttpContext } from '@adonisjs/core/http'
import type { AccessKind } from '../../resources/access/narrowing.js'
import type { Mount, MountedResource } from '../mount.js'

/** A way to authenticate that another part of the framework offers. */
export interface SecurityScheme {
  /** An OpenAPI Security Scheme Object, or `undefined` if the mount does not take it. */
  scheme(mount: Mount, ctx: HttpContext): object | undefined | Promise<object | undefined>
  /** The scopes that an operation on the resource needs. */
  scopes(resource: MountedResource, access: AccessKind): string[]
}

const addedSchemes = new Map<string, SecurityScheme>()

/** Publishes a scheme in the document of every mount. */
export function addSecurityScheme(name: string, scheme: SecurityScheme): void {
  addedSchemes.set(name, scheme)
}
