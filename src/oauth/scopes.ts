import {
  type IdentityScope,
  oauthSettings,
  type OAuthSettings,
  type ResourceScope,
} from './config.js'
import { E_UNKNOWN_SCOPE } from './errors.js'
import { allMounts, type Mount } from './mounts.js'

/**
 * The app's own scopes. `config/oauth.ts` extends this, so that a misspelt scope is a type error.
 *
 * @example
 * declare module 'adonis-anemone/oauth' {
 *   interface OAuthScopes extends InferScopes<typeof oauthConfig> {}
 * }
 */
export interface OAuthScopes {}

/** The scopes that a config declares. See {@link OAuthScopes}. */
export type InferScopes<Config extends Pick<OAuthSettings<never>, 'scopes'>> = Config['scopes']

/**
 * Any scope that a client can ask for.
 *
 * @example
 * const needed: Scope[] = ['openid', 'tickets:read']
 */
export type Scope = keyof OAuthScopes | ResourceScope | IdentityScope

/** Every scope, with the sentence that tells a person what it allows. */
export function knownScopes(): Map<string, string> {
  const { scopes, claims, grantTypes } = oauthSettings()
  const known = new Map([['openid', 'Know which account is yours']])

  if (claims) known.set('profile', 'See your profile').set('email', 'See your email address')
  if (grantTypes.includes('refresh_token')) known.set('offline_access', 'Stay connected')
  return new Map([...known, ...allMounts().flatMap(scopesOfMount), ...Object.entries(scopes)])
}

export function scopesOfMount({ resources }: Mount): [scope: string, description: string][] {
  return resources.flatMap(({ name }) => {
    const things = name.replaceAll(/[-_]/g, ' ')
    return [
      [`${name}:read`, `See ${things}`],
      [`${name}:write`, `See, create, change and delete ${things}`],
    ]
  })
}

/** A write answers with the record, so a resource's write scope includes its read scope. */
export function grants(held: string[], scope: string): boolean {
  if (held.includes(scope)) return true

  const name = /^(.+):read$/.exec(scope)?.[1]
  return held.includes(`${name}:write`) && isMounted(name)
}

const isMounted = (name?: string) =>
  allMounts().some(({ resources }) => resources.some((resource) => resource.name === name))

export interface DescribedScope {
  name: string
  description: string
}

/** Scopes as a person should read them, without those that another of them includes. */
export function describeScopes(scopes: string[]): DescribedScope[] {
  const others = (name: string) => scopes.filter((other) => other !== name)
  return [...knownScopes()]
    .filter(([name]) => scopes.includes(name) && !grants(others(name), name))
    .map(([name, description]) => ({ name, description }))
}

export function assertKnownScopes(scopes: string[]): void {
  const known = knownScopes()
  const unknown = scopes.find((scope) => !known.has(scope))
  if (unknown !== undefined) throw new E_UNKNOWN_SCOPE([unknown, [...known.keys()].join(', ')])
}
