import { test } from '@japa/runner'
import { oauth } from 'adonis-anemone/oauth'
import type { Locator, Page } from 'playwright'
import Ticket from '#models/ticket'
import { baseUrl } from '#tests/support/environment'
import { type Example, seedExample, signIn, tokenFor } from '#tests/support/example'
import { expectProblem } from '#tests/support/page_problems'

const operation = (page: Page, summary: string) =>
  page.locator('.opblock', { has: page.getByText(summary, { exact: true }) })

async function open(page: Page, summary: string) {
  const block = operation(page, summary)
  await block.getByText(summary, { exact: true }).click()
  return block
}

async function execute(block: Locator) {
  await block.getByRole('button', { name: 'Execute' }).click()
  const answer = block.locator('.live-responses-table .response')
  return {
    status: await answer.locator('.response-col_status').innerText(),
    body: await answer.locator('pre').first().innerText(),
  }
}

const openDialog = (page: Page) => page.locator('.scheme-container .authorize').click()

/** Changes the credentials, and waits for the document that follows from them. */
async function reloading(page: Page, change: () => Promise<void>) {
  const reloaded = page.waitForResponse((one) => one.url().endsWith('openapi.json') && one.ok())
  await change()
  await reloaded
  await page.locator('.close-modal').click()
}

async function enterToken(page: Page, token: string) {
  await openDialog(page)
  await page.locator('#auth-bearer-value').fill(token)
  await reloading(page, () => page.locator('#auth-bearer-value').press('Enter'))
}

test.group('API explorer', (group) => {
  let example: Example
  group.setup(async () => {
    example = await seedExample()
  })

  async function createTicket(page: Page, title: string) {
    const block = await open(page, 'Create one Ticket')
    const body = JSON.stringify({ projectId: example.privateProject.id, title })
    await block.locator('textarea').fill(body)
    return execute(block)
  }

  test('a guest reads, with nothing loaded from elsewhere', async ({ assert, browserContext }) => {
    const origins = new Set<string>()
    browserContext.on('request', (request) => origins.add(new URL(request.url()).origin))
    const page = await browserContext.newPage()
    const response = await page.goto(`${baseUrl}/api/docs`)

    const { status, body } = await execute(await open(page, 'List projects'))

    assert.equal(status, '200')
    assert.include(JSON.parse(body), { total: 1 })
    assert.equal(await operation(page, 'Create one Ticket').count(), 0)
    assert.deepEqual([...origins], [baseUrl])
    assert.match(response!.headers()['content-security-policy'], /script-src 'self' 'nonce-/)
    assert.notMatch(response!.headers()['content-security-policy'], /unsafe/)
  })

  test('a signed-in user writes with their cookie', async ({ assert, visit }) => {
    const page = await visit('/login')
    await signIn(page, 'member')
    await page.goto(`${baseUrl}/api/docs`)

    assert.include(await createTicket(page, 'By cookie'), { status: '201' })
    assert.exists(await Ticket.findBy('title', 'By cookie'))
  })

  test("a bearer token brings its owner's operations, also after a wrong one", async ({
    assert,
    visit,
  }) => {
    expectProblem(/status of 401/)
    const page = await visit('/api/docs')
    await enterToken(page, 'wrong')
    await openDialog(page)
    await reloading(page, () => page.getByRole('button', { name: 'Remove authorization' }).click())
    await enterToken(page, await tokenFor('member'))

    assert.include(await createTicket(page, 'By token'), { status: '201' })
  })

  test('an OAuth client gets a token, and the operations of its scopes', async ({
    assert,
    visit,
  }) => {
    const redirectUris = [`${baseUrl}/api/docs/oauth2-redirect.html`]
    const { clientId } = await oauth.createClient({ name: 'Explorer', redirectUris, public: true })
    const page = await visit('/api/docs')
    await openDialog(page)

    const client = page.locator('#client_id_authorizationCode')
    const flow = page.locator('.auth-container > *', { has: client })
    await client.fill(clientId)
    await flow.getByText('tickets:write').click()
    const opening = page.waitForEvent('popup')
    await flow.getByRole('button', { name: 'Apply given OAuth2 credentials' }).click()
    const popup = await opening
    await popup.waitForURL(/login/)
    await signIn(popup, 'member')
    await reloading(page, () => popup.getByRole('button', { name: 'Allow' }).click())

    assert.include(await createTicket(page, 'By OAuth'), { status: '201' })
    assert.equal(await operation(page, 'List projects').count(), 0)
  })

  test('a change feed shows its first event', async ({ assert, visit }) => {
    const page = await visit('/api/docs')
    const block = await open(page, 'Follow changes to tickets')
    const listening = page.waitForResponse(/_events/)
    const answer = execute(block)
    await listening
    await example.publicTicket.merge({ title: 'Followed' }).save()

    const { body } = await answer
    assert.match(body, /data: .*"updated".*"Followed"/)
  })
})
