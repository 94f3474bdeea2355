import { connectedApps, disconnect } from './connected_apps.js'
import { registerProtectedResource } from './protected_resources.js'
import type { ClientCredentials, NewClient } from './server/add_client.js'
import { deleteClient, listClients } from './storage/clients.js'
import { rotateKey } from './storage/keys.js'
import { purgeTokens } from './storage/purge.js'

/** Creates a client, and gives its id and secret. */
async function createClient(client: NewClient): Promise<ClientCredentials> {
  // The app's config imports this file, and most processes never need oidc-provider.
  const { addClient } = await import('./server/add_client.js')
  return addClient(client)
}

/**
 * Manages the OAuth server from code.
 *
 * @example
 * await oauth.disconnect(user.id)
 * await oauth.purgeTokens({ retentionHours: 24 })
 */
export const oauth = {
  createClient,
  listClients,
  deleteClient,
  connectedApps,
  disconnect,
  rotateKey,
  purgeTokens,
  registerProtectedResource,
}
