import { test } from '@japa/runner'
import User from '#models/user'

test.group('Notes', () => {
  test('a note sent to the API shows on the page', async ({ client }) => {
    const credentials = { email: 'writer@example.com', password: 'a long password' }
    await User.create({ name: 'Writer', ...credentials })
    const signIn = await client.post('/api/tokens').json(credentials)

    const created = await client
      .post('/api/notes')
      .bearerToken(signIn.body().token)
      .json({ text: 'Tea & cake' })
    const page = await client.get('/')

    created.assertStatus(201)
    page.assertTextIncludes('Tea &amp; cake')
  })

  test('a guest cannot write', async ({ client }) => {
    const response = await client.post('/api/notes').json({ text: 'Hello' })

    response.assertStatus(401)
  })
})
