import { oauthSettings } from './config.js'
import { allMounts, type Mount } from './mounts.js'
import { knownScopes, type Scope } from './scopes.js'

/** A part of the app that a token can be limited to (RFC 8707), and that describes itself (RFC 9728). */
export interface ProtectedResource {
  /** Empty for the whole app. */
  path: string
  url: string
  /** The scopes that it tells clients to ask for. */
  scopes: string[]
}

const WRITES = ['create', 'update', 'delete', 'setRelated'] as const

const registered = new Map<string, Scope[] | undefined>()

const normalize = (path: string) => `/${path}/`.replaceAll(/\/+/g, '/').slice(0, -1)
const isWithin = (path: string, root: string) => `${path}/`.startsWith(`${root}/`)

/** Makes a path of the app a protected resource, as each API and MCP mount is by itself. */
export function registerProtectedResource(options: { resource: string; scopes?: Scope[] }): void {
  registered.set(normalize(options.resource), options.scopes)
}

/** Assistants ask for every scope that is advertised, so a read-only resource advertises no write. */
function scopesUsedBy({ resources }: Mount): string[] {
  return resources.flatMap(({ name, allows }) =>
    WRITES.some(allows) ? [`${name}:read`, `${name}:write`] : [`${name}:read`]
  )
}

export function protectedResources(): ProtectedResource[] {
  const everyScope = [...knownScopes().keys()]
  const scopesByPath = new Map<string, string[]>()

  for (const mount of allMounts()) {
    const path = normalize(mount.prefix)
    scopesByPath.set(path, [...(scopesByPath.get(path) ?? []), ...scopesUsedBy(mount)])
  }
  scopesByPath.set('', everyScope)
  for (const [path, scopes] of registered) scopesByPath.set(path, scopes ?? everyScope)

  const { issuer } = oauthSettings()
  return [...scopesByPath].map(([path, scopes]) => ({ path, url: issuer + path, scopes }))
}

export function findProtectedResource(url: string): ProtectedResource | undefined {
  const wanted = URL.parse(url)?.href.replace(/\/$/, '')
  return protectedResources().find((resource) => resource.url === wanted)
}

/** The innermost resource that a path lies in; failing any other, the whole app. */
export function resourceAt(path: string): ProtectedResource {
  return protectedResources()
    .filter((resource) => isWithin(path, resource.path))
    .reduce((a, b) => (b.path.length > a.path.length ? b : a))
}

export function isAudienceOf(audience: string, path: string): boolean {
  return isWithin(oauthSettings().issuer + path, audience)
}

export function resourceMetadata(path: string): object | undefined {
  const { issuer } = oauthSettings()
  const resource = findProtectedResource(issuer + path)
  return (
    resource && {
      resource: resource.url,
      authorization_servers: [issuer],
      scopes_supported: resource.scopes,
      bearer_methods_supported: ['header'],
    }
  )
}
