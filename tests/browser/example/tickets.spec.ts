import { test } from '@japa/runner'
import Comment from '#models/comment'
import Label from '#models/label'
import Project from '#models/project'
import Ticket from '#models/ticket'
import { bothWays, click, see, withScript } from '#tests/fixtures/browser/visitor'
import { type Example, seedExample, signIn } from '#tests/support/example'

test.group('Example app: tickets', (group) => {
  let example: Example
  group.setup(async () => {
    example = await seedExample()
  })

  withScript("an admin sets a project's members and their roles", async ({ page }) => {
    await signIn(page, 'admin')
    await page.goto(`/admin/projects/${example.publicProject.id}/edit`)
    await page.getByRole('group', { name: 'Demo Member' }).getByLabel('Role').selectOption('Lead')
    await click(page, 'Add user')
    await page
      .getByRole('group', { name: 'New user' })
      .getByLabel('User')
      .selectOption('Demo Admin')
    await click(page, 'Save')

    await page.getByRole('row', { name: /Demo Member.*Lead/ }).waitFor()
    await page.getByRole('row', { name: /Demo Admin.*Contributor/ }).waitFor()
  })

  withScript("a ticket's checklist is edited with it", async ({ page, assert }) => {
    await signIn(page, 'member')
    await page.goto(`/tickets/${example.publicTicket.id}/edit`)
    await page.getByRole('group', { name: 'Check in landscape' }).getByLabel('Done').check()
    await click(page, 'Add checklist item')
    await page.keyboard.type('Tell support')
    await click(page, 'Save')

    const checklist = page.getByRole('list', { name: 'Checklist' })
    await checklist.getByText('Tell support').waitFor()
    assert.deepEqual(await checklist.locator('s').allInnerTexts(), [
      'Stack the plans',
      'Check in landscape',
    ])
  })

  withScript(
    "a ticket leads on to its project's other work, with a fade",
    async ({ page, assert }) => {
      const { projectId, id } = example.publicTicket
      await Ticket.create({ projectId, title: 'Up next' })
      await Ticket.create({ projectId, title: 'Long finished', status: 'done' })
      await page.goto(`/tickets/${id}`)

      await page.assertTextContains('anemone-lazy', 'Up next')
      assert.notInclude(await page.innerText('anemone-lazy'), 'Long finished')
      await page.assertExists('meta[name=turbo-view-transition]')
      await click(page, 'Up next')
      await page.assertText('h1', 'Up next')
    }
  )

  bothWays('a member opens, edits and deletes a ticket', async ({ page, assert }) => {
    await signIn(page, 'member')
    await page.goto(`/projects/${example.privateProject.id}`)

    await click(page, 'New ticket')
    await page.getByLabel('Title').fill('Print receipts')
    await page.getByLabel('feature', { exact: true }).check()
    await click(page, 'Create ticket')
    await see(page, 'Opened “Print receipts”')

    await click(page, 'Print receipts')
    await click(page, 'Edit')
    await page.getByLabel('Status').selectOption('Done')
    await click(page, 'Save')
    await page.getByRole('heading', { name: 'Print receipts' }).waitFor()
    const ticket = await Ticket.query()
      .where('title', 'Print receipts')
      .preload('labels')
      .firstOrFail()
    assert.containSubset(ticket.serialize(), {
      projectId: example.privateProject.id,
      status: 'done',
      labels: [{ name: 'feature' }],
    })

    await click(page, 'Delete')
    await click(page, 'Cancel')
    assert.isNotNull(await Ticket.find(ticket.id))
    await click(page, 'Delete')
    await click(page, 'Delete ticket')
    await see(page, 'Deleted “Print receipts”')
    assert.isNull(await Ticket.find(ticket.id))
  })

  withScript(
    'a picker works in the drawer, and outlives a refresh of the board',
    async ({ page, assert }) => {
      await Label.createMany(
        Array.from({ length: 40 }, (_, index) => ({ name: `area ${index + 10}` }))
      )
      await signIn(page, 'member')
      await page.goto(`/projects/${example.privateProject.id}`)
      await page.getByText('Live', { exact: true }).waitFor()

      await click(page, 'New ticket')
      await page.getByLabel('Title').fill('Audit the keys')
      await page.getByLabel('Search labels').fill('secur')
      await page.getByLabel('security', { exact: true }).check()

      const refreshed = page.waitForResponse(/tickets\/new$/)
      await example.privateTicket.merge({ title: 'Renamed meanwhile' }).save()
      await refreshed
      await click(page, 'Create ticket')
      await see(page, 'Opened “Audit the keys”')

      const { labels } = await Ticket.query()
        .where('title', 'Audit the keys')
        .preload('labels')
        .firstOrFail()
      assert.deepEqual(
        labels.map(({ name }) => name),
        ['security']
      )
    }
  )

  withScript('a ticket and its comments are live, and the page says so', async ({ page }) => {
    const { publicTicket: ticket, admin } = example
    await page.goto(`/tickets/${ticket.id}`)
    await page.getByText('Live', { exact: true }).waitFor()

    await Comment.create({ ticketId: ticket.id, authorId: admin.id, body: 'Just in' })
    await see(page, 'Just in')
    await ticket.merge({ title: 'A better title' }).save()
    await page.getByRole('heading', { name: 'A better title' }).waitFor()
  })

  withScript('the report is live', async ({ page }) => {
    await page.goto(`/projects/${example.publicProject.id}/report`)
    await page.getByText('Live', { exact: true }).waitFor()
    await Ticket.create({
      projectId: example.publicProject.id,
      title: 'Big',
      status: 'done',
      points: 900,
    })
    await see(page, '903')
  })

  withScript('the report of an empty project says so, and follows its name', async ({ page }) => {
    const project = await Project.create({ name: 'Fresh', isPublic: true })
    await signIn(page, 'member')
    await page.goto(`/projects/${project.id}/report`)
    await see(page, 'Nothing to show')
    await page.getByText('Live', { exact: true }).waitFor()

    await project.merge({ name: 'Renamed' }).save()
    await page.getByRole('heading', { name: 'Renamed' }).waitFor()
  })
})
