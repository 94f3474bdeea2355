import { Container } from '@adonisjs/core/container'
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

  test('dynamic registration without a limiter stops it', async ({ assert }) => {
    const bare: any = { getEnvironment: () => 'web', container: new Container() }

    await assert.rejects(() => new OAuthProvider(bare).ready(), /ace add @adonisjs\/limiter/)
  })
})
