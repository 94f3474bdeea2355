import type { Grant, KoaContextWithOIDC, UnknownObject } from 'oidc-provider'
import { markAuthorized } from '../storage/clients.js'
import { findGrants } from '../storage/records.js'

export const requestedScopes = (params: UnknownObject): string[] => String(params.scope).split(' ')

/**
 * A grant, if the user has just consented or allowed as much before. Each authorization gets one
 * of its own, so a replay on one device spares the others.
 */
export async function grantIfAllowed(koa: KoaContextWithOIDC): Promise<Grant | undefined> {
  const { account, result } = koa.oidc
  const isAllowed = result?.consent?.by === account!.accountId || (await isRemembered(koa))
  return isAllowed ? createGrant(koa) : undefined
}

async function createGrant({ oidc }: KoaContextWithOIDC): Promise<Grant> {
  const { clientId } = oidc.client!
  const scope = String(oidc.params!.scope)
  const grant = new oidc.provider.Grant({ accountId: oidc.account!.accountId, clientId })

  grant.addOIDCScope(scope)
  for (const resource of [oidc.params!.resource ?? []].flat()) {
    grant.addResourceScope(String(resource), scope)
  }
  await markAuthorized(clientId)
  await grant.save()
  return grant
}

/** Another program can pose as a public or native client, so those have to ask every time. */
async function isRemembered({ oidc }: KoaContextWithOIDC): Promise<boolean> {
  const { clientId, clientAuthMethod, applicationType } = oidc.client!
  if (clientAuthMethod === 'none' || applicationType === 'native') return false
  if (oidc.prompts.has('consent')) return false

  const wanted = requestedScopes(oidc.params!)
  const grants = await findGrants(oidc.account!.accountId)
  return grants.some(
    (grant) =>
      grant.clientId === clientId &&
      wanted.every((scope) => grant.scopes.includes(scope)) &&
      [oidc.params!.resource].flat().every((resource) => covers(grant.resources, resource))
  )
}

/** A consent that named no resource was given for the whole app. */
const covers = (granted: string[], resource: unknown) =>
  granted.length === 0 || granted.includes(String(resource))
