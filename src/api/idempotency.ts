import { createHash } from 'node:crypto'
import type { HttpContext } from '@adonisjs/core/http'
import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import { settings } from '../config/settings.js'
import { userOf } from '../resources/access/filters.js'
import { explainWriteError } from '../resources/sql/driver_errors.js'
import { inTransaction } from '../resources/sql/transactions.js'
import { describeModel } from '../resources/description/model.js'
import { isPlainObject } from '../resources/operations/input.js'
import { E_IDEMPOTENCY_KEY_REUSED, E_INVALID_HEADER } from './errors.js'
import type { Reply } from './replies.js'

const TABLE = 'anemone_idempotency_keys'
const MAX_KEY_LENGTH = 255
const HOUR_MS = 60 * 60 * 1000

const hash = (...parts: unknown[]) =>
  createHash('sha256').update(JSON.stringify(parts, canonical)).digest('hex')

/** The same JSON whatever the order of its keys. */
function canonical(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value)
  if (!isPlainObject(value)) return value
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
}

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
  Model: LucidModel,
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
  const client = Model.$adapter.modelConstructorClient(Model)

  try {
    await client.from(TABLE).where('expires_at', '<', Date.now()).delete()
    return await inTransaction(client, async (trx) => {
      const earlier = await claim(trx, id, fingerprint)
      if (earlier)
        return { ...earlier, headers: { ...earlier.headers, 'Idempotent-Replayed': 'true' } }

      const reply = await write()
      await trx
        .from(TABLE)
        .where({ id })
        .update({ reply: JSON.stringify(reply) })
      return reply
    })
  } catch (error) {
    throw explainWriteError(error, describeModel(Model))
  }
}

/** Takes the key, or else gives the reply of the request that took it. */
async function claim(
  trx: QueryClientContract,
  id: string,
  fingerprint: string
): Promise<Reply | undefined> {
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
