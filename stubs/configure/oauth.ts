import { defineConfig, type InferScopes } from 'adonis-anemone/oauth'
import env from '#start/env'

const oauthConfig = defineConfig({
  issuer: process.env.APP_URL ?? `http://${env.get('HOST')}:${env.get('PORT')}`,

  // Each resource has two scopes already, such as invoices:read and invoices:write.
  scopes: {},
  defaultScopes: [],
  loginPage: '/login',

  // MCP clients need both: they register themselves, and have no secret.
  allowDynamicRegistration: false,
  allowPublicRegistration: false,
})

export default oauthConfig

declare module 'adonis-anemone/oauth' {
  interface OAuthScopes extends InferScopes<typeof oauthConfig> {}
}
