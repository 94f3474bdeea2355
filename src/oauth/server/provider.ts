import { safeEqual } from '@adonisjs/core/helpers'
import logger from '@adonisjs/core/services/logger'
import Provider from 'oidc-provider'
import { type OAuthSettings, oauthSettings } from '../config.js'
import { decryptKey, encryptedKeys } from '../storage/keys.js'
import { digest } from '../storage/tables.js'
import { answerThroughAdonis, httpContextOf } from './bridge.js'
import { configuration } from './configuration.js'
import { currentSignIn } from './sign_in.js'

let current: { fingerprint: string; provider: Provider } | undefined

/** oidc-provider takes its keys once, so a rotation on any instance calls for a new one. */
export async function oidcProvider(): Promise<Provider> {
  const settings = oauthSettings()
  const keys = await encryptedKeys()
  const fingerprint = JSON.stringify([settings, keys])

  if (current?.fingerprint !== fingerprint) {
    current = { fingerprint, provider: createProvider(settings, keys) }
  }
  return current.provider
}

function createProvider(settings: OAuthSettings, keys: string[]): Provider {
  const provider = new Provider(settings.issuer, configuration(settings, keys.map(decryptKey)))

  addressByIssuer(provider)
  compareSecretsByHash(provider)
  borrowSignIn(provider)
  provider.use(answerThroughAdonis)
  provider.on('server_error', (_koa, error) => logger.error({ err: error }, error.message))
  return provider
}

/** URLs and the cookies' `Secure` flag follow the issuer, whatever a proxy or `Host` header says. */
function addressByIssuer(provider: Provider): void {
  const { host, protocol } = new URL(provider.issuer)
  Object.defineProperties(provider.request, {
    host: { value: host },
    protocol: { value: protocol.replace(':', '') },
  })
}

function compareSecretsByHash(provider: Provider): void {
  provider.Client.prototype.compareClientSecret = function (secret) {
    return safeEqual(this.clientSecret!, digest(secret))
  }
}

/**
 * oidc-provider would keep a sign-in of its own, which outlives the app's logout. This one is made
 * from the app's for each request, and being `destroyed` it is neither stored nor given a cookie.
 */
function borrowSignIn(provider: Provider): void {
  provider.Session.get = async (koa) => {
    const signIn = await currentSignIn(httpContextOf(koa))
    return Object.assign(new provider.Session(), {
      accountId: signIn?.userId,
      loginTs: signIn?.at,
      uid: undefined,
      destroyed: true,
    })
  }
}
