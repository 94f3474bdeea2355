import app from '@adonisjs/core/services/app'
import { test } from '@japa/runner'
import OAuthProvider from 'adonis-anemone/oauth/provider'
import { useSetting } from '#tests/support/settings'

test.group('OAuth | boot', () => {
  test('a default scope that does not exist stops it', async ({ assert }) => {
    await new OAuthProvider(app).ready()

    useSetting('oauth.defaultScopes', ['tikets:read'])

    await assert.rejects(() => new OAuthProvider(app).ready(), /Unknown scope "tikets:read"/)
  })
})
