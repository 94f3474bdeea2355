import { createError } from '@adonisjs/core/exceptions'
import type { HttpContext } from '@adonisjs/core/http'
import { E_FORBIDDEN } from '../resources/errors.js'

/** A valid token that was not given the scope for a request. */
export class E_INSUFFICIENT_SCOPE extends E_FORBIDDEN {
  static code = 'E_INSUFFICIENT_SCOPE'

  #challenge: () => string

  /** Most of these are made for a permission check and never sent, so the challenge is lazy. */
  constructor(description: string, challenge: () => string, scope?: string) {
    super(description)
    this.#challenge = challenge
    Object.assign(this.extensions, {
      error: 'insufficient_scope',
      error_description: description,
      scope,
    })
  }

  /** The JSON API sends these, and adds `extensions` to its problem document. */
  get headers(): Record<string, string> {
    return { 'WWW-Authenticate': this.#challenge() }
  }

  handle(_error: this, { response }: HttpContext): void {
    response.header('WWW-Authenticate', this.#challenge()).forbidden(this.extensions)
  }
}

export const E_INVALID_OAUTH_CONFIG = createError<[problem: string]>(
  'Invalid setting in config/oauth.ts: %s',
  'E_INVALID_OAUTH_CONFIG',
  500
)

export const E_MISSING_OAUTH_GUARD = createError(
  'OAuth cannot find users. Add "oauth: oauthGuard({ provider: oauthUserProvider({ model }) })" to the guards in config/auth.ts',
  'E_MISSING_OAUTH_GUARD',
  500
)

export const E_UNKNOWN_SCOPE = createError<[scope: string, known: string]>(
  'Unknown scope "%s". Declare it in config/oauth.ts, or use one of: %s',
  'E_UNKNOWN_SCOPE',
  500
)

export const E_INVALID_OAUTH_CLIENT = createError<[problem: string]>(
  'Cannot create the client: %s',
  'E_INVALID_OAUTH_CLIENT',
  422
)

export const E_UNREADABLE_SIGNING_KEY = createError(
  'An OAuth signing key was encrypted with another APP_KEY. Restore that one, or run "node ace oauth:key --revoke-previous"',
  'E_UNREADABLE_SIGNING_KEY',
  500
)
