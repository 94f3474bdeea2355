import type { Grant, KoaContextWithOIDC, Provider, UnknownObject } from 'oidc-provider'
import { findGrants } from '../storage/records.js'

export const requestedScopes = (params: UnknownObject): string[] => String(params.scope).split(' ')

/** Each authorization gets a grant of its own, so a replay on one device spares the others. */
export async function createGrant(
  provider: Provider,
  accountId: string,
  params: UnknownObject
): Promise<Grant> {
  const scope = String(params.scope)
  const grant = new provider.Grant({ accountId, clientId: String(params.client_id) })

  grant.addOIDCScope(scope)
  for (const resource of [params.resource ?? []].flat()) {
    grant.addResourceScope(String(resource), scope)
  }
  await grant.save()
  return grant
}

/** The grant that the user has just given, or a new one if they allowed as much before. */
export async function loadExistingGrant(koa: KoaContextWithOIDC): Promise<Grant | undefined> {
  const { provider, account, params, result } = koa.oidc
  if (result?.consent?.grantId) {
    const grant = await provider.Grant.find(result.consent.grantId)
    return grant?.accountId === account!.accountId ? grant : undefined
  }
  if (await isRemembered(koa)) return createGrant(provider, account!.accountId, params!)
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
