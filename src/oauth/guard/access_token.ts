import { errors } from '@adonisjs/auth'
import type { HttpContext } from '@adonisjs/core/http'
import type { AdapterPayload } from 'oidc-provider'
import { isAudienceOf } from '../protected_resources.js'
import { findClient } from '../storage/clients.js'
import { findRecord } from '../storage/records.js'
import { now } from '../storage/tables.js'
import { type Challenge, noteChallenge } from './challenge.js'
import { narrowToScopes } from './narrowing.js'

export interface AccessToken {
  clientId: string
  /** Absent for the client credentials of a client that was given no user. */
  userId?: string
  scopes: string[]
}

const accepted = new WeakMap<HttpContext, Promise<AccessToken>>()

/** Verifies the request's bearer token, once, and holds the request to its scopes. */
export function acceptToken(ctx: HttpContext): Promise<AccessToken> {
  if (!accepted.has(ctx)) accepted.set(ctx, verify(ctx))
  return accepted.get(ctx)!
}

async function verify(ctx: HttpContext): Promise<AccessToken> {
  const value = /^bearer +(.+)$/i.exec(ctx.request.header('authorization') ?? '')?.[1]
  if (!value) throw unauthorized(ctx, { description: 'Send an access token as a bearer token' })

  const record = await findLiveToken(value)
  const client = record && (await findClient(record.clientId!))
  if (!record || !client) throw invalidToken(ctx, 'The token is unknown, expired or revoked')
  if (record.aud && !isAudienceOf(String(record.aud), ctx.request.url())) {
    throw invalidToken(ctx, `The token is only for ${record.aud}`)
  }

  const scopes = record.scope?.split(' ') ?? []
  await narrowToScopes(ctx, scopes)
  return { clientId: record.clientId!, userId: record.accountId ?? client.userId, scopes }
}

/** Nothing is cached between requests, so a revocation holds at once on every instance. */
async function findLiveToken(value: string): Promise<AdapterPayload | undefined> {
  const record = await findRecord(['AccessToken', 'ClientCredentials'], value)
  return record && record.exp! > now() ? record : undefined
}

export function invalidToken(ctx: HttpContext, description: string): Error {
  return unauthorized(ctx, { error: 'invalid_token', description })
}

function unauthorized(ctx: HttpContext, challenge: Challenge): Error {
  noteChallenge(ctx, challenge)
  return new errors.E_UNAUTHORIZED_ACCESS(challenge.description, { guardDriverName: 'oauth' })
}
