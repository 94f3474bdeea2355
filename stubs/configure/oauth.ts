import { defineConfig, type InferScopes } from 'adonis-anemone/oauth'
import env from '#start/env'

const oauthConfig = defineConfig({
  // Clients check this against the address that they use, so set APP_URL wherever you deploy.
  issuer: env.get('APP_URL') ?? `http://${env.get('HOST')}:${env.get('PORT')}`,

  // Each resource has two scopes already, such as invoices:read and invoices:write.
  scopes: {},
  defaultScopes: [],
  loginPage: '/login',

  // MCP clients register themselves and have no secret: they need both, and @adonisjs/limiter.
  allowDynamicRegistration: false,
  allowPublicRegistration: false,
})

export default oauthConfig

declare module 'adonis-anemone/oauth' {
  interface OAuthScopes extends InferScopes<typeof oauthConfig> {}
}
