import type { Plan } from '../plan.js'
import type { Instance } from '../servers/instance.js'
import type { Client, Reply } from '../support/client.js'
import { times } from '../support/loops.js'
import { newTitle, type Project } from '../support/observations.js'
import type { Ledger } from './ledger.js'

/** Below `live.connectionsPerViewer`, even when one instance holds all of a viewer's streams. */
const STREAMS_PER_LOGIN = 50

const ADMIN = 'admin@example.com'

export interface User {
  api: Client
  browser: Client
}

/** The accounts and rows that a run starts with. Each account is signed in several times. */
export interface Fixtures {
  admin: Client
  members: User[]
  outsiders: User[]
  projects: Project[]
  sharedTicketIds: number[]
}

/** Prepares the database as a deployment does, and returns the admin's password. */
export async function install(instance: Instance): Promise<string> {
  await instance.ace('migration:run', '--force')
  const output = await instance.ace('user:create', ADMIN, '--admin')
  return /password ([\w-]+)/.exec(output)![1]
}

export async function createFixtures(
  guest: Client,
  password: string,
  plan: Plan,
  ledger: Ledger
): Promise<Fixtures> {
  const { api: admin } = await signIn(guest, ADMIN, password)
  const create = async (resource: string, data: object) =>
    JSON.parse(accepted(await admin.send('POST', `/api/${resource}`, data)).text)

  const member = await create('users', { name: 'Member', email: 'member@example.com', password })
  await create('users', { name: 'Outsider', email: 'outsider@example.com', password })

  const fixtures: Fixtures = {
    admin,
    members: [],
    outsiders: [],
    projects: [],
    sharedTicketIds: [],
  }
  for (const isPublic of times(plan.projects, (index) => index % 2 === 0)) {
    const project = await create('projects', { name: 'Soak', isPublic })
    accepted(await admin.send('PUT', `/api/projects/${project.id}/members`, { ids: [member.id] }))
    fixtures.projects.push(project)
  }

  for (const project of fixtures.projects.slice(0, plan.writers)) {
    const { id, title } = await create('tickets', {
      projectId: project.id,
      title: newTitle(project),
    })
    ledger.noteWrite('acknowledged', [title])
    fixtures.sharedTicketIds.push(id)
  }

  while (fixtures.members.length * STREAMS_PER_LOGIN < Math.max(plan.feeds, plan.pages)) {
    fixtures.members.push(await signIn(guest, 'member@example.com', password))
    fixtures.outsiders.push(
      await signIn(guest, 'outsider@example.com', password, { isOutsider: true })
    )
  }
  return fixtures
}

async function signIn(
  guest: Client,
  email: string,
  password: string,
  role?: { isOutsider: boolean }
): Promise<User> {
  const issued = accepted(await guest.send('POST', '/api/tokens', { email, password }))

  const form = accepted(await guest.get('/login'))
  const fields = { email, password, _csrf: /name="_csrf" value="(.+?)"/.exec(form.text)![1] }
  const login = accepted(await guest.send('POST', '/login', fields, { cookie: cookiesOf(form) }))

  return {
    api: guest.with({ authorization: `Bearer ${JSON.parse(issued.text).token}` }, role),
    browser: guest.with({ cookie: cookiesOf(login) }, role),
  }
}

function cookiesOf({ headers }: Reply): string {
  return headers['set-cookie']!.map((cookie) => cookie.split(';')[0]).join('; ')
}

function accepted(reply: Reply): Reply {
  if (reply.status >= 200 && reply.status < 400) return reply
  throw new Error(`A request of the set-up got ${reply.status}: ${reply.text}`)
}
