import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import type ChecklistItem from '#models/checklist_item'
import type Comment from '#models/comment'
import type Label from '#models/label'
import Ticket from '#models/ticket'
import { openLive } from '#tests/fixtures/live/browser'
import { visitor } from '#tests/fixtures/live/sse'
import { load } from '#tests/fixtures/live_reads/page'
import { type Example, seedExample, signIn } from '#tests/support/example'

test.group('Example app: live pages', (group) => {
  let example: Example
  let label: Label
  let comment: Comment
  let item: ChecklistItem
  let sibling: Ticket

  group.each.setup(async () => {
    example = await seedExample()
    const { publicTicket: ticket, member } = example
    await ticket.merge({ assigneeId: member.id, status: 'doing' }).save()
    label = await ticket.related('labels').query().firstOrFail()
    comment = await ticket.related('comments').query().firstOrFail()
    item = await ticket.related('checklist').create({ step: 'Try it' })
    sibling = await Ticket.create({ projectId: ticket.projectId, title: 'Up next' })
  })

  const rename = {
    project: (name: string) => example.publicProject.merge({ name }).save(),
    ticket: (title: string) => example.publicTicket.merge({ title }).save(),
    sibling: (title: string) => sibling.merge({ title }).save(),
    label: (name: string) => label.merge({ name }).save(),
    assignee: (name: string) => db.from('users').where('id', example.member.id).update({ name }),
    comment: (body: string) => comment.merge({ body }).save(),
    step: (step: string) => item.merge({ step }).save(),
    viewer: (name: string) => example.admin.merge({ name }).save(),
  }
  const pathOf = (pattern: string) =>
    pattern
      .replace(':project', String(example.publicProject.id))
      .replace(':ticket', String(example.publicTicket.id))

  test('{path} follows each thing that it shows')
    .with<{ path: string; shows: (keyof typeof rename)[] }[]>([
      { path: '/', shows: ['project', 'viewer'] },
      { path: '/projects/:project', shows: ['project', 'ticket', 'label', 'assignee'] },
      { path: '/projects/:project/report', shows: ['project', 'assignee'] },
      {
        path: '/tickets/:ticket',
        shows: ['project', 'ticket', 'label', 'assignee', 'comment', 'step', 'sibling'],
      },
      {
        path: '/admin/tickets?filter=projectId::project',
        shows: ['ticket', 'project', 'assignee'],
      },
      { path: '/admin', shows: ['project', 'assignee'] },
      { path: '/admin/tickets/:ticket', shows: ['ticket', 'project', 'label', 'comment'] },
    ])
    .run(async ({ browserContext }, { path, shows }) => {
      const page = await browserContext.newPage()
      await signIn(page, 'admin')
      await openLive(page, pathOf(path))
      if (shows.includes('sibling')) await page.getByText('Up next').waitFor()

      for (const thing of shows) {
        await rename[thing](`Renamed ${thing}`)
        await page.waitForFunction(
          (text) => document.body.innerText.includes(text),
          `Renamed ${thing}`
        )
      }
    })

  test("{$self} is not signalled for another project's ticket")
    .with([
      '/projects/:project',
      '/tickets/:ticket',
      '/admin/tickets?filter=projectId::project',
      '/admin/tickets/:ticket',
    ])
    .run(async ({ assert }, path) => {
      for (const account of ['admin', 'member'] as const) {
        const browser = visitor()
        await browser.visit(`/fixtures/live/login/${example[account].id}`)
        const page = await load(pathOf(path), { headers: browser.headers() })

        const elsewhere = async () => {
          const other = await Ticket.create({
            projectId: example.privateProject.id,
            title: 'Other',
          })
          await other.merge({ status: 'done', assigneeId: example.member.id }).save()
          await other.related('labels').attach([label.id])
          await other.related('comments').create({ body: 'Hello' })
          await other.related('checklist').create({ step: 'Check' })
          await other.delete()
        }
        assert.isFalse(await page.hears(elsewhere))
        assert.isTrue(await page.hears(() => rename.ticket(`Renamed for ${account}`)))
      }
    })
})
