import type { HttpContext } from '@adonisjs/core/http'
import { oauthSettings } from '../config.js'
import { RESOURCE_METADATA_PATH } from '../paths.js'
import { resourceAt } from '../protected_resources.js'

/** Why a request was refused, in the terms of RFC 6750. */
export interface Challenge {
  /** Absent when the request had no token. */
  error?: 'invalid_token' | 'insufficient_scope'
  description: string
  scope?: string
}

const challenges = new WeakMap<HttpContext, Challenge>()

/** Keeps the reason for a 401 that may follow. Another guard can still accept the request. */
export function noteChallenge(ctx: HttpContext, challenge: Challenge): void {
  challenges.set(ctx, challenge)
}

export function challengeHeader(
  ctx: HttpContext,
  { error, description, scope }: Challenge
): string {
  const { path } = resourceAt(ctx.request.url())
  const parameters = {
    error,
    error_description: error && description.replaceAll(/[^ -~]|["\\]/g, '?'),
    scope,
    resource_metadata: oauthSettings().issuer + RESOURCE_METADATA_PATH + path,
  }
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined)
  return `Bearer ${given.map(([name, value]) => `${name}="${value}"`).join(', ')}`
}

/**
 * Gives a 401 its OAuth form. This happens on the way out, because `authenticateUsing` replaces a
 * guard's error with its own, and a guest is refused without any guard being asked. A challenge of
 * another scheme, such as Basic, is left alone.
 */
export function addChallenge(ctx: HttpContext): void {
  const { request, response } = ctx
  if (response.getStatus() !== 401 || !response.isPending) return
  if (!/^Bearer/i.test(String(response.getHeader('www-authenticate') ?? 'Bearer'))) return

  const challenge = challenges.get(ctx)
  if (challenge) {
    response.header('WWW-Authenticate', challengeHeader(ctx, challenge)).send({
      ...problemIn(response),
      error: challenge.error ?? 'unauthorized',
      error_description: challenge.description,
    })
  } else if (resourceAt(request.url()).path) {
    response.header('WWW-Authenticate', challengeHeader(ctx, { description: '' }))
  }
}

/** The JSON API's own account of an error, which stays beside the OAuth one. */
function problemIn(response: HttpContext['response']): object {
  const isProblem = String(response.getHeader('content-type')).includes('problem+json')
  const body = response.getBody()
  if (isProblem) return typeof body === 'string' ? JSON.parse(body) : body

  response.type('json')
  return {}
}
