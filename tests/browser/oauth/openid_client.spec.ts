import { test } from '@japa/runner'
import { oauth } from 'adonis-anemone/oauth'
import * as openid from 'openid-client'
import { allow, startCallback } from '#tests/fixtures/oauth/callback'
import { startAfresh } from '#tests/fixtures/oauth/setup'
import { baseUrl } from '#tests/support/environment'
import { signIn, userFor } from '#tests/support/example'

test.group('OAuth | openid-client', (group) => {
  group.setup(async () => void (await startAfresh()))

  test('discovers, signs in, verifies, refreshes, inspects and revokes', async ({
    assert,
    visit,
  }) => {
    const callback = await startCallback()
    const member = await userFor('member')
    const client = await oauth.createClient({ name: 'Planner', redirectUris: [callback] })
    const config = await openid.discovery(
      new URL(baseUrl),
      client.clientId,
      undefined,
      openid.ClientSecretBasic(client.clientSecret),
      // The second makes it check the ID token's signature against the JWKS.
      { execute: [openid.allowInsecureRequests, openid.enableNonRepudiationChecks] }
    )
    const checks = {
      pkceCodeVerifier: openid.randomPKCECodeVerifier(),
      expectedState: openid.randomState(),
      expectedNonce: openid.randomNonce(),
      maxAge: 3600,
    }
    const authorizationUrl = openid.buildAuthorizationUrl(config, {
      redirect_uri: callback,
      scope: 'openid email tickets:read',
      code_challenge: await openid.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
      code_challenge_method: 'S256',
      state: checks.expectedState,
      nonce: checks.expectedNonce,
      max_age: '3600',
    })

    const page = await visit(authorizationUrl.href)
    await signIn(page, 'member')
    const first = await openid.authorizationCodeGrant(config, await allow(page), checks)

    const sub = String(member.id)
    assert.deepInclude(first.claims(), { iss: baseUrl, sub, email: member.email })
    assert.notProperty(first.claims(), 'name')
    const userinfo = await openid.fetchUserInfo(config, first.access_token, sub)
    assert.deepEqual(userinfo, { sub, email: member.email })

    const second = await openid.refreshTokenGrant(config, first.refresh_token!)
    const tickets = () =>
      openid.fetchProtectedResource(
        config,
        second.access_token,
        new URL('/api/tickets', baseUrl),
        'GET'
      )
    assert.propertyVal(await tickets(), 'status', 200)
    const inspect = () => openid.tokenIntrospection(config, second.access_token)
    assert.deepInclude(await inspect(), { active: true, sub, scope: 'openid email tickets:read' })

    await openid.tokenRevocation(config, second.refresh_token!)

    assert.deepEqual(await inspect(), { active: false })
    const refusal = await tickets().catch((error) => error)
    assert.instanceOf(refusal, openid.WWWAuthenticateChallengeError)
    assert.equal(refusal.cause[0].parameters.error, 'invalid_token')
  })
})
