// Loaded into each instance, to give the example's models hooks that throw and after-commit work.
import { appendFileSync } from 'node:fs'
import { join } from 'node:path'
import { Ignitor } from '@adonisjs/core'
import type { LucidModel, LucidRow } from '@adonisjs/lucid/types/model'

const LOG = join(process.env.DATA_ROOT!, 'after_commit.log')

const record = (name: string) => () => appendFileSync(LOG, `${name}\n`)

async function model(name: string): Promise<LucidModel> {
  const { default: Model } = await import(`../../build/app/models/${name}.js`)
  return Model
}

async function addHooks(): Promise<void> {
  const [Ticket, ChecklistItem, Comment] = await Promise.all(
    ['ticket', 'checklist_item', 'comment'].map(model)
  )

  const recordChangesOf = (property: string) => (row: LucidRow) => {
    const name = row.$dirty[property]
    if (name) row.$trx!.after('commit', record(name))
  }
  Ticket.before('save', recordChangesOf('title'))
  ChecklistItem.before('save', recordChangesOf('step'))
  Comment.before('save', recordChangesOf('body'))

  // These throw late, when the other rows of the request have been written.
  ChecklistItem.after('save', (item) => {
    if (item.$attributes.step.endsWith('throws')) throw new Error('A hook threw on purpose')
  })
  Ticket.after('update', async ({ $attributes: { id, status } }) => {
    if (status !== 'done') return
    const last = await Comment.query().where('ticketId', id).orderBy('id', 'desc').first()
    if (last?.$attributes.body.endsWith('throws')) throw new Error('A hook threw on purpose')
  })

  // A savepoint that is undone, in a write that is kept.
  Comment.after('create', async (comment) => {
    const savepoint = await comment.$trx!.transaction()
    savepoint.after('commit', record(`${comment.$attributes.body}_savepoint`))
    await savepoint.rollback()
  })
}

const { httpServer } = Ignitor.prototype
Ignitor.prototype.httpServer = function (this: Ignitor) {
  return httpServer.call(this.tap((app) => app.starting(addHooks)))
}
