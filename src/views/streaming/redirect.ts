import { E_REDIRECT, E_UNSAFE_REDIRECT } from '../errors.js'
import { isSafeUrl } from '../escape/url.js'

/**
 * Stops rendering and sends the visitor elsewhere, also after the shell has gone out.
 *
 * @example
 * if (!ticket) redirect(route('tickets.index'))
 */
export function redirect(url: string): never {
  throw isSafeUrl(url) ? new E_REDIRECT(url) : new E_UNSAFE_REDIRECT([url])
}

/** Where an error wants the visitor to go. Those of `@adonisjs/auth` say so in the same way as ours. */
export function redirectTarget(error: unknown): string | undefined {
  const target = (error as { redirectTo?: unknown } | null | undefined)?.redirectTo
  return typeof target === 'string' ? target : undefined
}
