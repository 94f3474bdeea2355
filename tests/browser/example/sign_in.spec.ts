import { test } from '@japa/runner'
import Ticket from '#models/ticket'
import { type Example, seedExample, signIn } from '#tests/support/example'
import { expectProblem } from '#tests/support/page_problems'

test.group('Example app: signing in', (group) => {
  let example: Example
  group.each.setup(async () => {
    example = await seedExample()
  })

  test('a member sees the private project until they sign out', async ({ visit }) => {
    const page = await visit('/login')
    const billing = page.getByRole('link', { name: 'Billing' })

    await signIn(page, 'member')
    await billing.waitFor()

    await page.getByRole('button', { name: 'Sign out' }).click()
    await page.getByRole('link', { name: 'Sign in' }).waitFor()
    await page.assertNotExists(billing)
  })

  test('failures are explained, then limited, for the form and the API together', async ({
    visit,
    client,
  }) => {
    expectProblem(/status of 4(22|29)/)
    const credentials = { email: 'member@example.com', password: 'a wrong guess' }
    const page = await visit('/login')
    const submit = async (password: string) => {
      await page.getByLabel('Email').fill(credentials.email)
      await page.getByLabel('Password').fill(password)
      await page.getByRole('button', { name: 'Sign in' }).click()
    }

    await submit(credentials.password)
    await page.getByText('Invalid user credentials').waitFor()

    for (let guess = 0; guess < 4; guess++) await client.post('/api/tokens').json(credentials)
    await submit('anemone-demo')
    await page
      .getByText(/too many/i)
      .first()
      .waitFor()
  })

  test('an API write that relies on the cookie needs the CSRF token', async ({ visit, assert }) => {
    const page = await visit('/login')
    await signIn(page, 'member')
    const token = await page.locator('input[name=_csrf]').first().inputValue()
    const create = async (title: string, headers: Record<string, string>) => {
      const data = { projectId: example.privateProject.id, title }
      const response = await page.request.post('/api/tickets', { data, headers })
      return response.status()
    }

    assert.equal(await create('Forged', {}), 403)
    assert.equal(await create('Forged', { authorization: 'Bearer none' }), 401)
    assert.equal(await create('Meant', { 'x-csrf-token': token }), 201)
    assert.isNull(await Ticket.findBy('title', 'Forged'))
  })
})
