import ace from '@adonisjs/core/services/ace'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { CALLBACK, isAccepted, register, request, TestClient } from '#tests/fixtures/oauth/client'
import { age, startAfresh, tokenWith } from '#tests/fixtures/oauth/setup'
import type { Visitor } from '#tests/fixtures/oauth/visitor'
import { userFor } from '#tests/support/example'

async function run(name: string, ...argv: string[]) {
  const command = await ace.exec(name, argv)
  const lines = ace.ui.logger.getLogs().map(({ message }) => message)
  ace.ui.logger.flushLogs()
  return { exitCode: command.exitCode, output: lines.join('\n') }
}

async function createClient(...argv: string[]) {
  const { output } = await run('oauth:client', 'Planner', ...argv)
  return new TestClient(/id: +(\S+)/.exec(output)![1], /secret: (\S+)/.exec(output)?.[1])
}

async function publishedKeys(): Promise<string[]> {
  const { body } = await request('/oauth/jwks')
  return body.keys.map(({ kid }: any) => kid)
}

test.group('OAuth | commands', (group) => {
  let member: Visitor

  group.setup(async () => {
    member = await startAfresh()
    ace.ui.switchMode('raw')
    return () => ace.ui.switchMode('normal')
  })

  test('oauth:client creates a client, and deletes it', async ({ assert }) => {
    const client = await createClient(`--redirect-uri=${CALLBACK}`, '--scopes=openid,tickets:read')
    const { access_token: token } = await client.tokens(member)
    const greedy = await member.open(client.authorizeUrl({ scope: 'labels:read' }))
    assert.isTrue(await isAccepted(token))
    assert.equal(greedy.url.searchParams.get('error'), 'invalid_scope')

    await run('oauth:client', `--delete=${client.id}`)

    assert.isFalse(await isAccepted(token))
  })

  test('oauth:client creates a public client, or one that acts as a user', async ({ assert }) => {
    const { id } = await userFor('member')
    const spa = await createClient('--public', `--redirect-uri=${CALLBACK}`)
    const robot = await createClient('--grant-types=client_credentials', `--user=${id}`)

    const { body } = await robot.post('token', { grant_type: 'client_credentials' })

    assert.isUndefined(spa.secret)
    assert.property(await spa.tokens(member), 'refresh_token')
    assert.isTrue(await isAccepted(body.access_token))
  })

  test('oauth:client --list shows each client', async ({ assert }) => {
    const { id } = await TestClient.create({ name: 'Listed' })
    const { body } = await register({ client_name: 'Stranger' })

    const { output } = await run('oauth:client', '--list')

    assert.include(output, `${id}|Listed|${CALLBACK}|you`)
    assert.include(output, `${body.client_id}|Stranger|${CALLBACK}|itself`)
  })

  test('a client that is limited to no scope is refused, not given all', async ({ assert }) => {
    await assert.rejects(() => TestClient.create({ scopes: [] }), /scope/)
  })

  test('"{line}" fails, saying why')
    .with([
      { line: 'oauth:client', says: 'Name the client' },
      { line: 'oauth:client A', says: 'redirect_uris must contain members' },
      { line: 'oauth:client A --redirect-uri=http://a.example', says: 'must use https' },
      { line: 'oauth:client A --scopes=root', says: 'Unknown scope "root"' },
      { line: 'oauth:client A --grant-types=password', says: 'grant_types can only contain' },
      { line: 'oauth:client A --grant-types=client_credentials --public', says: 'a public client' },
      { line: 'oauth:client A --grant-types=client_credentials --user=999999', says: 'no user' },
      { line: 'oauth:client --delete=nobody', says: 'No client has the id' },
      { line: 'oauth:purge --revoked-only --expired-only', says: 'Choose' },
      { line: 'oauth:purge --retention-hours=-1', says: '0 or more' },
    ])
    .run(async ({ assert }, { line, says }) => {
      const [name, ...argv] = line.split(' ')
      const { exitCode, output } = await run(name, ...argv)
      assert.equal(exitCode, 1)
      assert.include(output, says)
    })

  test('oauth:key signs with a new key, and publishes the old for a while', async ({ assert }) => {
    const client = await TestClient.create()
    const before = await publishedKeys()

    await run('oauth:key')

    const [added, ...kept] = await publishedKeys()
    const { id_token: token } = await client.tokens(member, { scope: 'openid' })
    assert.equal(JSON.parse(atob(token.split('.')[0])).kid, added)
    assert.deepEqual(kept, before)

    await db.from('anemone_oauth_keys').decrement('expires_at', 3600)
    assert.deepEqual(await publishedKeys(), [added])
  })

  test('oauth:key --revoke-previous recovers from a lost APP_KEY', async ({ assert }) => {
    await db.from('anemone_oauth_keys').update({ encrypted_jwk: 'under another key' })
    const { status, body } = await request('/oauth/jwks')
    assert.deepEqual([status, body.error], [500, 'server_error'])

    await run('oauth:key', '--revoke-previous')

    assert.lengthOf(await publishedKeys(), 1)
  })

  test('oauth:purge honours its flags', async ({ assert }) => {
    const purge = async (...argv: string[]) => {
      const { output } = await run('oauth:purge', ...argv)
      return output
    }
    await age(365 * 24 * 3600)
    await purge()
    await tokenWith('tickets:read')
    await age(3 * 3600)

    assert.include(await purge(), '0 expired')
    assert.include(await purge('--revoked-only', '--retention-hours=0'), '0 expired')
    assert.include(await purge('--expired-only', '--retention-hours=1'), '1 expired')
  })
})
