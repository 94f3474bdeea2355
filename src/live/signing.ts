import { createHmac } from 'node:crypto'
import encryption from '@adonisjs/core/services/encryption'

let key: string | undefined

/** A short name for `parts` that only a holder of the app's key can make or guess at. */
export function sign(length: number, ...parts: string[]): string {
  key ??= encryption.getMessageVerifier().sign('anemone.live')
  return createHmac('sha256', key)
    .update(JSON.stringify(parts))
    .digest('base64url')
    .slice(0, length)
}
