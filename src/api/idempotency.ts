import { createHash } from 'node:crypto'
import type { HttpContext } from '@adonisjs/core/http'
import type { QueryClientContract } from '@adonisjs/lucid/types/database'

import { settings } from '../config/settings.js'
import { userOf } from '../resources/access/filters.js'
import { explainWriteError } from '../resources/sql/driver_errors.js'
import { inTransaction } from '../resources/sql/transactions.js'
import { E_FORBIDDEN } from '../resources/errors.js'
import { canonicalJson } from '../resources/kinds/json.js'
import type { Resource } from '../resources/resource.js'
import { E_IDEMPOTENCY_KEY_REUSED, E_INVALID_HEADER } from './errors.js'
import type { Reply } from './replies.js'

const TABLE = 'anemone_idempotency_keys'
const MAX_KEY_LENGTH = 255
const HOUR_MS = 60 * 60 * 1000

/** With a digest of what its caller was permitted. */
type StoredReply = Reply & { rights: string }

const hash = (...parts: unknown[]) =>
  createHash('sha256').update(canonicalJson(parts)).digest('hex')

function ownerOf(ctx: HttpContext): unknown {
  const { identify } = settings().api
  if (identify) return identify(ctx)

  const user = userOf(ctx) as { $primaryKeyValue?: unknown; id?: unknown } | undefined
  const id = user?.$primaryKeyValue ?? user?.id
  if (id !== undefined) return [user!.constructor?.name, id]
  return ctx.request.header('authorization') ?? ctx.request.ip()
}

/**
 * Performs a write once for each `Idempotency-Key` of a caller, and repeats its reply after that.
 * The key is claimed in the write's own transaction: a second request waits for that to end, on any
 * instance, and a write that fails or is cut short leaves the key free.
 */
export async function idempotently(
  ctx: HttpContext,
  records: Resource,
  write: () => Promise<Reply>
): Promise<Reply> {
  const { request } = ctx
  const key = request.header('idempotency-key')
  if (key === undefined) return write()
  if (key === '' || key.length > MAX_KEY_LENGTH) {
    throw new E_INVALID_HEADER(`Idempotency-Key must have 1 to ${MAX_KEY_LENGTH} characters`)
  }

  const id = hash(ownerOf(ctx), key)
  // The key is stored nowhere, so it keeps a password in the body from being guessed from this.
  const fingerprint = hash(key, request.url(true), request.body())
  const rights = hash(await records.permissions())
  const { Model } = records.model
  const client = Model.$adapter.modelConstructorClient(Model)

  try {
    await client.from(TABLE).where('expires_at', '<', Date.now()).delete()
    return await inTransaction(client, async (trx) => {
      const earlier = await claim(trx, id, fingerprint)
      if (earlier) return replay(earlier, rights)

      const reply = await write()
      await trx
        .from(TABLE)
        .where({ id })
        .update({ reply: JSON.stringify({ ...reply, rights }) })
      return reply
    })
  } catch (error) {
    throw explainWriteError(error, records.model)
  }
}

/** Takes the key, or else gives the reply of the request that took it. */
async function claim(
  trx: QueryClientContract,
  id: string,
  fingerprint: string
): Promise<StoredReply | undefined> {
  const expiresAt = Math.round(Date.now() + settings().api.idempotencyHours * HOUR_MS)
  // Merging the id changes nothing, but waits for the row and locks it on every database.
  await trx
    .knexQuery()
    .table(TABLE)
    .insert({ id, fingerprint, expires_at: expiresAt })
    .onConflict('id')
    .merge(['id'])

  const stored = await trx.from(TABLE).where({ id }).firstOrFail()
  if (stored.fingerprint !== fingerprint) {
    throw new E_IDEMPOTENCY_KEY_REUSED(
      'This Idempotency-Key was used for another request. Use a new one'
    )
  }
  return stored.reply === null ? undefined : JSON.parse(stored.reply)
}

/** The reply may hold what the same user can no longer see, or cannot see with another token. */
function replay({ rights, headers, ...reply }: StoredReply, rightsNow: string): Reply {
  if (rights === rightsNow)
    return { ...reply, headers: { ...headers, 'Idempotent-Replayed': 'true' } }
  throw new E_FORBIDDEN('This request was performed already, with other rights than you have now')
}
