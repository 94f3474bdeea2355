import { currentLocale, t } from '../i18n/index.js'
import {
  type DescribedScope,
  type IdentityScope,
  oauthSettings,
  type OAuthSettings,
  type ResourceScope,
  type ScopeChoice,
} from './config.js'
import { E_UNKNOWN_SCOPE } from './errors.js'
import { registry, type ScopedMount } from './registry.js'

/**
 * The app's own scopes. `config/oauth.ts` extends this, so that a misspelt scope is a type error.
 *
 * @example
 * declare module 'adonis-anemone/oauth' {
 *   interface OAuthScopes extends InferScopes<typeof oauthConfig> {}
 * }
 */
export interface OAuthScopes {}

/**
 * The scopes that a config declares.
 * @example interface OAuthScopes extends InferScopes<typeof oauthConfig> {}
 */
export type InferScopes<Config extends Pick<OAuthSettings<never>, 'scopes'>> = Config['scopes']

/**
 * Any scope that a client can ask for.
 * @example const needed: Scope[] = ['openid', 'tickets:read']
 */
export type Scope = keyof OAuthScopes | ResourceScope | IdentityScope

/** Every scope, with the sentence that tells a person what it allows. */
export function knownScopes(): Map<string, string> {
  const { scopes, claims, grantTypes } = oauthSettings()
  const known = new Map([['openid', t('oauth.openid')]])

  if (claims) known.set('profile', t('oauth.profile')).set('email', t('oauth.email'))
  if (grantTypes.includes('refresh_token')) known.set('offline_access', t('oauth.offline'))
  for (const [name, text] of registry().mounts.flatMap(scopesOfMount)) known.set(name, text)
  for (const [name, text] of Object.entries(scopes)) known.set(name, currentLocale().text(text))
  return known
}

export function scopesOfMount({ resources }: ScopedMount): [scope: string, description: string][] {
  return resources.flatMap(({ name }) => {
    const plural = currentLocale().text(name.replaceAll(/[-_]/g, ' '), `resources.${name}`)
    return [
      [`${name}:read`, t('oauth.read', { plural })],
      [`${name}:write`, t('oauth.write', { plural })],
    ]
  })
}

/** A write returns the record, so a resource's write scope includes its read scope. */
export function includesScope(held: string[], scope: string): boolean {
  if (held.includes(scope)) return true

  const name = /^(.+):read$/.exec(scope)?.[1]
  return held.includes(`${name}:write`) && isMounted(name)
}

const isMounted = (name?: string) =>
  registry().mounts.some(({ resources }) => resources.some((resource) => resource.name === name))

/** Scopes with their descriptions, leaving out any that another one in the list includes. */
export function describeScopes(scopes: string[]): DescribedScope[] {
  const others = (name: string) => scopes.filter((other) => other !== name)
  return [...knownScopes()]
    .filter(([name]) => scopes.includes(name) && !includesScope(others(name), name))
    .map(([name, description]) => ({ name, description }))
}

/** A sign-in fails without the first, and the second changes nothing. */
const REQUIRED_SCOPES = ['openid', 'offline_access']

/** What a person may choose from. A write scope brings its read scope, so that one can stay. */
export function scopeChoices(requested: string[]): ScopeChoice[] {
  return [...knownScopes()]
    .filter(([name]) => includesScope(requested, name))
    .map(([name, description]) => ({ name, description, required: REQUIRED_SCOPES.includes(name) }))
}

/** The requested scopes that are allowed. One that is not gives way to those that it includes. */
export function narrowScopes(requested: string[], allowed: string[]): string[] {
  const kept = requested.flatMap((scope) =>
    allowed.includes(scope) ? scope : allowed.filter((other) => includesScope([scope], other))
  )
  return [...new Set(kept)]
}

/** What a person's ticks grant. Empty if they unticked all that a client could use. */
export function chosenScopes(requested: string[], ticked: string[]): string[] {
  const scopes = narrowScopes(requested, [...REQUIRED_SCOPES, ...ticked])
  const opensNothing = (list: string[]) => list.every((scope) => scope === 'offline_access')
  return opensNothing(scopes) && !opensNothing(requested) ? [] : scopes
}

export function assertKnownScopes(scopes: string[]): void {
  const known = knownScopes()
  const unknown = scopes.find((scope) => !known.has(scope))
  if (unknown !== undefined) throw new E_UNKNOWN_SCOPE([unknown, [...known.keys()].join(', ')])
}
