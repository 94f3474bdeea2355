import { defineConfig } from '@adonisjs/auth'
import { tokensGuard, tokensUserProvider } from '@adonisjs/auth/access_tokens'
import { sessionGuard, sessionUserProvider } from '@adonisjs/auth/session'
import type { InferAuthenticators } from '@adonisjs/auth/types'
import { oauthGuard, oauthUserProvider } from 'adonis-anemone/oauth'

const model = () => import('#models/user')

const authConfig = defineConfig({
  default: 'web',
  guards: {
    web: sessionGuard({ useRememberMeTokens: false, provider: sessionUserProvider({ model }) }),
    api: tokensGuard({ provider: tokensUserProvider({ tokens: 'accessTokens', model }) }),
    oauth: oauthGuard({ provider: oauthUserProvider({ model }) }),
  },
})

export default authConfig

declare module '@adonisjs/auth/types' {
  export interface Authenticators extends InferAuthenticators<typeof authConfig> {}
}
