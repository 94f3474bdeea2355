import { defineConfig, type InferScopes } from 'adonis-anemone/oauth'
import { appUrl } from '#config/app'
import type User from '#models/user'

const oauthConfig = defineConfig({
  issuer: appUrl,

  // Each resource has two scopes already, such as tickets:read and tickets:write.
  scopes: {},
  defaultScopes: ['projects:read', 'tickets:read'],
  claims: ({ name, email }: User) => ({ name, email }),

  grantTypes: ['authorization_code', 'refresh_token', 'client_credentials'],
  accessTokenTtl: '1h',
  refreshTokenTtl: '30d',

  loginPage: '/login',
  consentPage: '/oauth/consent',

  // MCP clients register themselves, and have no secret.
  allowDynamicRegistration: true,
  allowPublicRegistration: true,
})

export default oauthConfig

declare module 'adonis-anemone/oauth' {
  interface OAuthScopes extends InferScopes<typeof oauthConfig> {}
}
