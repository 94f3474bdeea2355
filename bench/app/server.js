// Runs inside a production build of the example, today's or the release's.
import { createIgnitor } from './bin/ignitor.js'

const ignitor = createIgnitor().tap((app) => app.starting(addLucidController))
await ignitor.httpServer().start()
const app = ignitor.getApp()
app.config.set('anemone.live.connectionsPerViewer', Infinity)

const { default: db } = await import('@adonisjs/lucid/services/db')
const { MigrationRunner } = await import('@adonisjs/lucid/migration')
const { default: Ticket } = await import('#models/ticket')
const { default: User } = await import('#models/user')

/** What a developer would write without Anemone: plain models, the same scope and the same preloads. */
async function addLucidController() {
  const { BaseModel, belongsTo, column, manyToMany } = await import('@adonisjs/lucid/orm')
  const { default: router } = await import('@adonisjs/core/services/router')
  const { visibleProjects } = await import('#services/access')

  function model(table, names) {
    const Model = class extends BaseModel {}
    Model.table = table
    for (const name of names.split(' ')) {
      const decorate = /At$/.test(name)
        ? column.dateTime()
        : name === 'dueOn'
          ? column.date()
          : column({ isPrimary: name === 'id' })
      decorate(Model.prototype, name)
    }
    return Model
  }
  const Label = model('labels', 'id name')
  const Person = model('users', 'id name role')
  const Plain = model(
    'tickets',
    'id projectId title body status points dueOn assigneeId createdAt updatedAt'
  )
  const pivot = {
    pivotTable: 'ticket_labels',
    pivotForeignKey: 'ticket_id',
    pivotRelatedForeignKey: 'label_id',
  }
  manyToMany(() => Label, pivot)(Plain.prototype, 'labels')
  belongsTo(() => Person, { foreignKey: 'assigneeId' })(Plain.prototype, 'assignee')

  router.get('/lucid/tickets', (ctx) =>
    Plain.query()
      .whereIn('project_id', visibleProjects(ctx))
      .preload('labels')
      .preload('assignee')
      .orderBy('id')
      .paginate(1, 100)
  )
}

const STATUSES = ['open', 'doing', 'done']
const range = (length, make) => Array.from({ length }, (_, index) => make(index))

const commands = {
  /** A board of 30 tickets, and 970 more in another project. Each has an assignee and two labels. */
  async seed() {
    await new MigrationRunner(db, app, { direction: 'up', disableLocks: true }).run()
    const times = { created_at: '2030-01-31 09:00:00', updated_at: '2030-01-31 09:00:00' }
    await User.create({
      name: 'Demo Member',
      email: 'member@example.com',
      password: 'for the benchmark',
    })
    await db
      .table('users')
      .multiInsert(
        range(9, (n) => ({ name: `Person ${n}`, email: `${n}@example.com`, password: '-' }))
      )
    await db.table('labels').multiInsert(range(10, (n) => ({ name: `Label ${n}` })))
    await db
      .table('projects')
      .multiInsert(range(2, (n) => ({ name: `Project ${n}`, is_public: n === 0, ...times })))
    await db
      .table('project_members')
      .multiInsert(range(2, (n) => ({ project_id: n + 1, user_id: 1 })))

    for (let id = 1; id <= 1000; id++) {
      await db.table('tickets').insert({
        project_id: id <= 30 ? 1 : 2,
        title: `Ticket ${id}`,
        body: 'What happens, and what should.',
        status: STATUSES[id % 3],
        points: id % 8,
        due_on: '2030-06-01',
        assignee_id: (id % 10) + 1,
        ...times,
      })
      await db
        .table('ticket_labels')
        .multiInsert(range(2, (n) => ({ ticket_id: id, label_id: ((id + n) % 10) + 1 })))
    }
    return '/projects/1'
  },

  async token() {
    const token = await User.accessTokens.create(await User.findOrFail(1))
    return token.value.release()
  },

  async retitle(title) {
    const ticket = await Ticket.findOrFail(1)
    await ticket.merge({ title }).save()
    return Number(process.hrtime.bigint()) / 1e6
  },

  cpuMicroseconds() {
    const { user, system } = process.cpuUsage()
    return user + system
  },
}

process.on('message', async ([name, argument]) => {
  process.send({ results: [await commands[name](argument)] })
})
process.on('disconnect', () => process.exit())
process.send({ results: [] })
