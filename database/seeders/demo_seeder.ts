import app from '@adonisjs/core/services/app'
import { BaseSeeder } from '@adonisjs/lucid/seeders'
import type { TransactionClientContract } from '@adonisjs/lucid/types/database'
import { DateTime } from 'luxon'
import { DEMO_LABELS, DEMO_PASSWORD, DEMO_PROJECTS } from '#database/demo_content'
import type { Account, DemoTicket } from '#database/demo_content'
import Label from '#models/label'
import Project from '#models/project'
import User from '#models/user'

type Users = Record<Account, User>

export default class DemoSeeder extends BaseSeeder {
  async run() {
    if (app.inProduction) {
      throw new Error('The demo accounts have a published password, so production refuses them.')
    }
    if (await User.first()) return

    await this.client.transaction(async (client) => {
      const users = await createUsers(client)
      const labels = await Label.createMany(
        DEMO_LABELS.map((name) => ({ name })),
        { client }
      )

      for (const { tickets, ...attributes } of DEMO_PROJECTS) {
        const project = await Project.create(attributes, { client })
        await project.related('members').attach([users.member.id])
        for (const ticket of tickets) await createTicket(project, ticket, users, labels)
      }
    })
  }
}

async function createUsers(client: TransactionClientContract): Promise<Users> {
  const create = (account: Account, name: string, role: User['role']) =>
    User.create(
      { name, role, email: `${account}@example.com`, password: DEMO_PASSWORD },
      { client }
    )

  return {
    admin: await create('admin', 'Demo Admin', 'admin'),
    member: await create('member', 'Demo Member', 'member'),
    outsider: await create('outsider', 'Demo Outsider', 'member'),
  }
}

async function createTicket(project: Project, demo: DemoTicket, users: Users, all: Label[]) {
  const {
    ageInDays,
    dueInDays,
    assignee,
    labels,
    checklist = [],
    comments = [],
    ...attributes
  } = demo
  const ticket = await project.related('tickets').create({
    ...attributes,
    createdAt: DateTime.utc().minus({ days: ageInDays }),
    dueOn: dueInDays ? DateTime.utc().plus({ days: dueInDays }) : null,
    assigneeId: assignee ? users[assignee].id : null,
  })

  await ticket
    .related('labels')
    .attach(all.filter(({ name }) => labels.includes(name)).map(({ id }) => id))
  await ticket.related('checklist').createMany(checklist.map(([step, done]) => ({ step, done })))
  await ticket
    .related('comments')
    .createMany(comments.map(([author, body]) => ({ authorId: users[author].id, body })))
}
