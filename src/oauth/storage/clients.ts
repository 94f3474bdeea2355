import db from '@adonisjs/lucid/services/db'
import type { ClientMetadata } from 'oidc-provider'
import { revokeRecords } from './records.js'
import { CLIENTS, digest } from './tables.js'

/** Anything else is no client's id. Asking anyway, MySQL ignores case and PostgreSQL rejects NUL. */
const CLIENT_ID = /^[0-9a-f-]{36}$/

export interface StoredClient {
  /** Its `client_secret` is the hash of the secret. */
  metadata: ClientMetadata
  name: string
  /** The user that its client-credentials tokens act as. */
  userId?: string
}

export async function saveClient(
  { client_secret: secret, ...metadata }: ClientMetadata,
  userId?: string
): Promise<void> {
  await db.table(CLIENTS).insert({
    id: metadata.client_id,
    secret_hash: secret ? digest(secret) : null,
    user_id: userId ?? null,
    metadata: JSON.stringify(metadata),
  })
}

export async function findClient(id: string): Promise<StoredClient | undefined> {
  const row = CLIENT_ID.test(id) && (await db.from(CLIENTS).where({ id }).first())
  if (!row) return undefined

  const metadata = { ...JSON.parse(row.metadata), client_secret: row.secret_hash ?? undefined }
  return { metadata, name: metadata.client_name ?? 'Unnamed app', userId: row.user_id ?? undefined }
}

/** Deletes a client and ends all its tokens. Gives `false` if there is no such client. */
export async function deleteClient(id: string): Promise<boolean> {
  if (!(await findClient(id))) return false

  await db.from(CLIENTS).where({ id }).delete()
  await revokeRecords({ client_id: id })
  return true
}
