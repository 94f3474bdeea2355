import type { ApiClient } from '@japa/api-client'
import { test } from '@japa/runner'
import User from '#models/user'
import { seedExample, tokenFor, userFor } from '#tests/support/example'

const requestToken = (client: ApiClient, password: string, email = 'member@example.com') =>
  client.post('/api/tokens').json({ email, password })

test.group('Example app: API tokens', (group) => {
  group.each.setup(async () => void (await seedExample()))
  group.teardown(async () => void (await seedExample()))

  test('the right password gives a token that opens the API', async ({ client }) => {
    const issued = await requestToken(client, 'anemone-demo')
    const response = await client.get('/api/projects').bearerToken(issued.body().token)

    response.assertBodyContains({ total: 2 })
  })

  test('a wrong password and an unknown email get the same answer', async ({ client, assert }) => {
    const wrong = await requestToken(client, 'guess')
    const unknown = await requestToken(client, 'guess', 'nobody@example.com')

    wrong.assertStatus(401)
    assert.equal(wrong.type(), 'application/problem+json')
    assert.deepEqual(wrong.body(), unknown.body())
  })

  test('a missing field is named', async ({ client }) => {
    const response = await client.post('/api/tokens').json({ email: 'member@example.com' })

    response.assertStatus(422)
    response.assertBodyContains({ errors: [{ field: 'password' }] })
  })

  test('a token that is wrong or expired is refused, also where a guest may read', async ({
    client,
  }) => {
    const valid = await tokenFor('member')
    const [identifier, secret] = valid.split('.')
    const expired = await User.accessTokens.create(await userFor('member'), ['*'], {
      expiresIn: -60,
    })
    const tokens = [
      'oat_wrong',
      `${identifier}.${Buffer.from('another secret').toString('base64url')}`,
      `oat_${Buffer.from('no number').toString('base64url')}.${secret}`,
      expired.value!.release(),
    ]

    for (const token of tokens) {
      const response = await client.get('/api/projects').bearerToken(token)
      response.assertStatus(401)
    }
  })

  test('only five guesses are checked, even when they come at once', async ({ client, assert }) => {
    await requestToken(client, 'first guess')
    const guesses = await Promise.all(
      Array.from({ length: 11 }, (_, n) => requestToken(client, `guess ${n}`))
    )
    const right = await requestToken(client, 'anemone-demo')

    assert.deepEqual(guesses.map((guess) => guess.status()).sort(), [
      ...Array(4).fill(401),
      ...Array(7).fill(429),
    ])
    right.assertStatus(429)
    assert.isAbove(Number(right.header('retry-after')), 0)
  })

  test('signing in successfully is never limited', async ({ client }) => {
    for (let attempt = 0; attempt < 60; attempt++) {
      const response = await requestToken(client, 'anemone-demo')
      response.assertStatus(201)
    }
  })
})
