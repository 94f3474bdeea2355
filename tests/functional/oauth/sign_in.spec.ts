import { test } from '@japa/runner'
import { isAccepted, TestClient } from '#tests/fixtures/oauth/client'
import { startAfresh } from '#tests/fixtures/oauth/setup'
import { outcome, Visitor } from '#tests/fixtures/oauth/visitor'

const ASKS_AGAIN = 'asks you to sign in again'

test.group("OAuth | the app's sign-in", (group) => {
  let member: Visitor
  let client: TestClient

  group.setup(async () => void (member = await startAfresh()))
  group.each.setup(async () => void (client = await TestClient.create()))

  const openid = (params: object) => client.authorizeUrl({ scope: 'openid', ...params })

  test("the app's logout ends the OAuth sign-in, but not the tokens", async ({ assert }) => {
    const visitor = await Visitor.signedInAs('member')
    const tokens = await client.tokens(visitor)
    const pending = await visitor.open(client.authorizeUrl({ scope: 'labels:read' }))

    await visitor.signOut()

    const late = await visitor.submit(
      await visitor.open('/login'),
      { decision: 'allow' },
      pending.url
    )
    assert.equal(late.status, 400)
    const silent = await visitor.open(client.authorizeUrl({ prompt: 'none' }))
    assert.equal(outcome(silent), 'login_required')
    assert.equal(outcome(await visitor.open(client.authorizeUrl())), '/login')
    assert.isTrue(await isAccepted(tokens.access_token))
  })

  test("the next user of a browser inherits nothing of the last one's", async ({ assert }) => {
    const visitor = await Visitor.signedInAs('member')
    await client.code(visitor)
    const pending = await visitor.open(client.authorizeUrl({ scope: 'labels:read' }))
    await visitor.signOut()

    const home = await visitor.signIn(await visitor.open('/login'), 'outsider')

    const inherited = await visitor.submit(home, { decision: 'allow' }, pending.url)
    assert.equal(inherited.status, 400)
    assert.equal(outcome(await visitor.open(client.authorizeUrl())), '/oauth/consent')
  })

  test('a link with {name} signs nobody out, and can be declined')
    .with([
      { name: 'prompt=login', params: { prompt: 'login' } },
      { name: 'max_age=0', params: { max_age: '0' } },
    ])
    .run(async ({ assert }, { params }) => {
      const page = await member.open(openid(params))
      const reloaded = await member.open(page.url)
      await member.submit(page, { decision: 'allow', _csrf: 'forged' })

      assert.include(reloaded.text, ASKS_AGAIN)
      assert.equal(page.headers.get('x-frame-options'), 'DENY')
      assert.equal(outcome(await member.submit(page, { decision: 'deny' })), 'access_denied')
      assert.equal(outcome(await member.open('/oauth/apps')), '/oauth/apps')
    })

  test('agreeing to sign in again takes the password, and then consent', async ({ assert }) => {
    const visitor = await Visitor.signedInAs('member')
    const page = await visitor.open(openid({ prompt: 'login' }))

    await visitor.submit(page, { decision: 'allow' })
    const login = await visitor.open(page.url)
    assert.equal(outcome(login), '/login')
    const consent = await visitor.signIn(login, 'member')

    assert.include(consent.text, 'It will be able to')
    assert.equal(outcome(await visitor.submit(consent, { decision: 'allow' })), 'code')
    const next = await visitor.open(openid({ prompt: 'login' }))
    assert.include(next.text, ASKS_AGAIN)
  })

  test('a sign-in within max_age is enough, and its time is in the ID token', async ({
    assert,
  }) => {
    const tokens = await client.tokens(member, { scope: 'openid', max_age: '3600' })
    const claims = JSON.parse(Buffer.from(tokens.id_token.split('.')[1], 'base64url').toString())

    assert.isAtMost(claims.auth_time, claims.iat)
  })

  test('one sign-in serves the requests of two tabs', async ({ assert }) => {
    const visitor = new Visitor()
    const first = await visitor.open(client.authorizeUrl(), { follow: false })
    await visitor.open(first.url)
    await visitor.signIn(await visitor.open(client.authorizeUrl()), 'member')

    const { text } = await visitor.open(first.url)

    assert.include(text, 'It will be able to')
  })
})
