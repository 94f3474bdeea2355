import { once } from 'node:events'
import { createServer } from 'node:net'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { isAccepted, register, request, TestClient } from '#tests/fixtures/oauth/client'
import { startAfresh } from '#tests/fixtures/oauth/setup'
import type { Visitor } from '#tests/fixtures/oauth/visitor'
import { useSetting } from '#tests/support/settings'

const PUBLIC = { token_endpoint_auth_method: 'none' }

test.group('OAuth | dynamic registration', (group) => {
  let member: Visitor

  group.setup(async () => void (member = await startAfresh()))
  group.each.teardown(async () => void (await db.from('rate_limits').delete()))

  test('a client registers, and can then be authorized', async ({ assert }) => {
    const { status, body } = await register({ client_name: 'Notes', client_id: 'chosen' })
    const tokens = await new TestClient(body.client_id, body.client_secret).tokens(member)
    const info = await request(`/oauth/client-info?client_id=${body.client_id}`)

    assert.equal(status, 201)
    assert.notEqual(body.client_id, 'chosen')
    assert.isTrue(await isAccepted(tokens.access_token))
    assert.deepEqual(info.body, { client_id: body.client_id, client_name: 'Notes' })
  })

  test('a redirect to {$self} makes a client native')
    .with(['http://localhost:7777/callback', 'editor://auth/callback'])
    .run(async ({ assert }, uri) => {
      const { body } = await register({ ...PUBLIC, redirect_uris: [uri] })
      assert.equal(body.application_type, 'native')
      assert.notProperty(body, 'client_secret')
    })

  test('a grant type that is not offered is left out, and the client is told', async ({
    assert,
  }) => {
    useSetting('oauth.grantTypes', ['authorization_code'])

    const { body } = await register({ grant_types: ['authorization_code', 'refresh_token'] })

    assert.deepEqual(body.grant_types, ['authorization_code'])
  })

  test('when it is off, it is neither served nor advertised', async ({ assert }) => {
    useSetting('oauth.allowDynamicRegistration', false)

    const { body } = await request('/.well-known/openid-configuration')

    assert.notProperty(body, 'registration_endpoint')
    assert.propertyVal(await register({}), 'status', 404)
  })

  test('public clients need a setting of their own', async ({ assert }) => {
    useSetting('oauth.allowPublicRegistration', false)

    assert.propertyVal(await register(PUBLIC), 'status', 400)
    assert.propertyVal(await register({}), 'status', 201)
  })

  test('it is rate-limited, even for simultaneous requests', async ({ assert }) => {
    useSetting('oauth.registrationsPerHour', 3)

    const answers = await Promise.all(Array.from({ length: 8 }, () => register({})))

    const refused = answers.filter(({ status }) => status !== 201)
    assert.deepEqual(
      refused.map(({ status }) => status),
      [429, 429, 429, 429, 429]
    )
    assert.include(refused[0].body.error_description, 'at most 3')
    assert.isAbove(Number(refused[0].headers.get('retry-after')), 0)
  })

  test('refuses {problem}')
    .with([
      { problem: 'client credentials', sent: { grant_types: ['client_credentials'] } },
      { problem: 'a plain HTTP redirect', sent: { redirect_uris: ['http://client.example/'] } },
      { problem: 'a script as redirect', sent: { redirect_uris: ['javascript:alert(1)'] } },
      { problem: 'redirects that are no list', sent: { redirect_uris: 7 } },
      { problem: 'a redirect that is no text', sent: { redirect_uris: [{ toString: 1 }] } },
      { problem: 'a name that is no text', sent: { client_name: { toString: 1 } } },
      { problem: 'a very long name', sent: { client_name: 'x'.repeat(101) } },
      { problem: 'a name that reverses text', sent: { client_name: 'Safe\u202Elive' } },
      { problem: 'an invisible name', sent: { client_name: ' \u200B' } },
      { problem: 'an unknown scope', sent: { scope: 'root' } },
    ])
    .run(async ({ assert }, { sent }) => {
      const { status, body } = await register(sent)
      assert.equal(status, 400)
      assert.oneOf(body.error, ['invalid_client_metadata', 'invalid_redirect_uri'])
    })

  test('no URL that a client supplies is fetched', async ({ assert, cleanup }) => {
    let connections = 0
    const listener = createServer((socket) => (connections++, socket.destroy()))
    await once(listener.listen(0, '127.0.0.1'), 'listening')
    cleanup(() => void listener.close())
    const url = `https://127.0.0.1:${(listener.address() as any).port}/`

    for (const property of ['jwks_uri', 'sector_identifier_uri']) {
      const { body } = await register({ [property]: url })
      assert.include(body.error_description, 'fetches no URL')
    }
    const { body } = await register({ logo_uri: url, client_uri: url, backchannel_logout_uri: url })
    const client = new TestClient(body.client_id, body.client_secret)
    const consent = await member.open(client.authorizeUrl())
    await member.open(client.authorizeUrl({ request_uri: url }))
    await member.open(client.authorizeUrl({ client_id: url }))

    assert.notInclude(consent.text, url)
    assert.equal(connections, 0)
  })
})
