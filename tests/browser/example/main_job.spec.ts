import { test } from '@japa/runner'
import Ticket from '#models/ticket'
import { type Example, seedExample, signIn, tokenFor } from '#tests/support/example'
import { expectProblem } from '#tests/support/page_problems'

const MARKUP = '<b>a &amp; b</b>'

test.group('One model gives a page, a JSON API and live updates', (group) => {
  let example: Example
  group.each.setup(async () => {
    example = await seedExample()
  })

  test('a ticket made by a JSON client appears on the open board, as text', async ({
    visit,
    client,
    assert,
  }) => {
    const projectId = example.publicProject.id
    const token = await tokenFor('member')
    const create = (ticket: object) =>
      client
        .post('/api/tickets')
        .bearerToken(token)
        .json({ projectId, ...ticket })

    const page = await visit(`/projects/${projectId}`)
    await page.locator('html[data-live=connected]').waitFor({ state: 'attached' })
    await page.evaluate('window.sameDocument = true')
    const tickets = page.locator('a[href^="/tickets/"]')
    const before = await tickets.allTextContents()

    const invalid = await create({ title: 'Invalid', status: 'lost' })
    invalid.assertStatus(422)
    invalid.assertBodyContains({ errors: [{ field: 'status' }] })
    assert.isNull(await Ticket.findBy('title', 'Invalid'))

    const valid = await create({ title: MARKUP })
    valid.assertStatus(201)
    await page.getByRole('link', { name: MARKUP, exact: true }).waitFor()

    assert.sameMembers(await tickets.allTextContents(), [...before, MARKUP])
    assert.equal(await tickets.locator('b').count(), 0)
    assert.isTrue(await page.evaluate('window.sameDocument'))
  })

  test('a private ticket does not exist for the outsider', async ({ visit, client, assert }) => {
    expectProblem(/status of 404/)
    const { privateTicket, privateProject } = example
    const page = await visit('/login')
    await signIn(page, 'outsider')

    const project = `/projects/${privateProject.id}`
    for (const path of [`/tickets/${privateTicket.id}`, project, `${project}/report`]) {
      const response = await page.goto(path)
      assert.equal(response!.status(), 404)
      assert.notInclude(await page.content(), privateTicket.title)
    }

    const read = async (account: 'member' | 'outsider') =>
      client.get(`/api/tickets/${privateTicket.id}`).bearerToken(await tokenFor(account))
    const [asOutsider, asMember] = [await read('outsider'), await read('member')]
    asOutsider.assertStatus(404)
    asMember.assertBodyContains({ title: privateTicket.title })
  })
})
