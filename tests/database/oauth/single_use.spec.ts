import { test } from '@japa/runner'
import { oauth } from 'adonis-anemone/oauth'
import { isAccepted, request, TestClient } from '#tests/fixtures/oauth/client'
import { startAfresh } from '#tests/fixtures/oauth/setup'
import { Visitor } from '#tests/fixtures/oauth/visitor'
import { baseUrl } from '#tests/support/environment'
import { startInstance } from '#tests/support/instance'

test.group('OAuth | two instances on one database', (group) => {
  let member: Visitor
  let client: TestClient
  let other: string

  group.setup(async () => {
    member = await startAfresh()
    client = await TestClient.create()
    const instance = await startInstance({ APP_URL: baseUrl })
    other = instance.url
    return async () => void (await instance.stop())
  })

  const twentyAtOnce = <T>(use: (server: string) => Promise<T>) =>
    Promise.all(Array.from({ length: 20 }, (_, index) => use(index % 2 ? other : baseUrl)))

  test('of 20 simultaneous uses of one {$self}, one wins and its tokens are revoked')
    .with(['code', 'refresh token'])
    .run(async ({ assert }, kind) => {
      const code = await client.code(member)
      const first = kind === 'code' ? undefined : await client.exchange(code)

      const answers = await twentyAtOnce((server) =>
        first
          ? client.refresh(first.body.refresh_token, {}, server)
          : client.exchange(code, {}, server)
      )

      const { true: won = [], false: lost = [] } = Object.groupBy(answers, ({ status }) =>
        String(status === 200)
      )
      assert.lengthOf(won, 1)
      assert.deepEqual([...new Set(lost.map(({ body }) => body.error))], ['invalid_grant'])
      assert.isFalse(await isAccepted(won[0].body.access_token))
      const refreshed = await client.refresh(won[0].body.refresh_token)
      assert.equal(refreshed.body.error, 'invalid_grant')
    })

  test('a flow works when each request reaches the other instance', async ({ assert }) => {
    const visitor = new Visitor()
    visitor.servers = [other, baseUrl]

    const login = await visitor.open(client.authorizeUrl({ prompt: 'consent' }))
    const consent = await visitor.signIn(login, 'member')
    const { url } = await visitor.submit(consent, { decision: 'allow' })
    const { body } = await client.exchange(url.searchParams.get('code')!, {}, other)

    assert.isTrue(await isAccepted(body.access_token))
  })

  test('a token revoked on one instance fails at once on the other', async ({ assert }) => {
    const { access_token: token } = await client.tokens(member)
    assert.isTrue(await isAccepted(token))

    await client.post('revoke', { token }, other)

    assert.isFalse(await isAccepted(token))
  })

  test('both publish the same keys, before and after a rotation', async ({ assert }) => {
    const keysOf = async (server: string) => {
      const { body } = await request('/oauth/jwks', {}, server)
      return body.keys
    }
    const before = await keysOf(other)
    assert.deepEqual(await keysOf(baseUrl), before)

    await oauth.rotateKey()

    const after = await keysOf(other)
    assert.deepEqual(after.slice(1), before)
    assert.deepEqual(await keysOf(baseUrl), after)
  })
})
