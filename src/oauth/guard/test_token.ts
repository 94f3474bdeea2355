import { randomBytes, randomUUID } from 'node:crypto'
import { oauthSettings } from '../config.js'
import { assertKnownScopes } from '../scopes.js'
import { saveClient } from '../storage/clients.js'
import { saveRecord } from '../storage/records.js'
import { now } from '../storage/tables.js'
import { idOf } from './users.js'

/** A real access token for a test, without the flow. Its client can get no other. */
export async function issueTestToken(user: unknown, scopes: string[]): Promise<string> {
  assertKnownScopes(scopes)
  const clientId = randomUUID()
  const token = randomBytes(32).toString('base64url')

  await saveClient({
    client_id: clientId,
    token_endpoint_auth_method: 'none',
    grant_types: [],
    response_types: [],
  })
  await saveRecord('AccessToken', token, {
    clientId,
    accountId: await idOf(user),
    scope: scopes.join(' ') || undefined,
    exp: now() + oauthSettings().accessTokenTtl,
  })
  return token
}
