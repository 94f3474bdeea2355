import { type Configuration, errors, type KoaContextWithOIDC } from 'oidc-provider'
import { oauthSettings } from '../config.js'
import { findProtectedResource } from '../protected_resources.js'
import { knownScopes } from '../scopes.js'

type Features = NonNullable<Configuration['features']>

/**
 * Fills in the default scopes and refuses unknown ones, which oidc-provider would drop silently.
 * It has no hook for that, but calls one of the two below before it uses a new request's scopes.
 */
function settleScope({ oidc }: KoaContextWithOIDC): void {
  const params = oidc.params!
  if (oidc.route !== 'authorization' && params.grant_type !== 'client_credentials') return

  const allowed = oidc.client!.scope?.split(' ')
  params.scope ||= oauthSettings()
    .defaultScopes.filter((scope) => allowed?.includes(scope) ?? true)
    .join(' ')
  if (!params.scope) throw new errors.InvalidScope('scope is required', undefined!)

  const known = knownScopes()
  const unknown = [...oidc.requestParamScopes].find((scope) => !known.has(scope))
  if (unknown !== undefined) throw new errors.InvalidScope('requested scope is unknown', unknown)
}

export const resourceIndicators: Features['resourceIndicators'] = {
  // A token stays bound to the resource of its grant even if the client stops naming it.
  useGrantedResource: () => true,

  defaultResource(koa, _client, granted) {
    settleScope(koa)
    return granted
  },

  getResourceServerInfo(koa, indicator) {
    settleScope(koa)
    const resource = findProtectedResource(indicator)
    if (!resource) throw new errors.InvalidTarget('resource is not one that this server protects')

    // The app's own routes under a mount may need scopes that the mount does not advertise.
    const scope = [...knownScopes().keys()].join(' ')
    return { audience: resource.url, scope, accessTokenFormat: 'opaque' }
  },
}
