import { createHmac, hash } from 'node:crypto'
import encryption from '@adonisjs/core/services/encryption'

let derivedKey: string | undefined

function key(): string {
  return (derivedKey ??= hash('sha256', encryption.getMessageVerifier().sign('anemone.live')))
}

/** A short name for `parts`. Without the app's key, it cannot be matched to a guess at them. */
export function digest(length: number, ...parts: string[]): string {
  return hash('sha256', key() + JSON.stringify(parts), 'base64url').slice(0, length)
}

export function sign(length: number, ...parts: string[]): string {
  const signature = createHmac('sha256', key()).update(JSON.stringify(parts))
  return signature.digest('base64url').slice(0, length)
}
