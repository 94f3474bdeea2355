import db from '@adonisjs/lucid/services/db'
import type { Page } from 'playwright'
import { type Account, DEMO_PASSWORD } from '#database/demo_content'
import DemoSeeder from '#database/seeders/demo_seeder'
import Project from '#models/project'
import Ticket from '#models/ticket'
import User from '#models/user'

const TABLES = ['tickets', 'projects', 'labels', 'users', 'rate_limits']

export const userFor = (account: Account) => User.findByOrFail('email', `${account}@example.com`)

/** Puts the example app's data back to the seeds. Ids differ from one call to the next. */
export async function seedExample() {
  for (const table of TABLES) await db.from(table).delete()
  await new DemoSeeder(db.connection()).run()

  const publicProject = await Project.findByOrFail('name', 'Website')
  const privateProject = await Project.findByOrFail('name', 'Billing')
  const firstTicket = ({ id }: Project) =>
    Ticket.query().where('projectId', id).orderBy('id').firstOrFail()

  return {
    admin: await userFor('admin'),
    member: await userFor('member'),
    outsider: await userFor('outsider'),
    publicProject,
    privateProject,
    publicTicket: await firstTicket(publicProject),
    privateTicket: await firstTicket(privateProject),
  }
}

export type Example = Awaited<ReturnType<typeof seedExample>>

export async function tokenFor(account: Account) {
  const token = await User.accessTokens.create(await userFor(account))
  return token.value!.release()
}

/** Signs in through the real form, and waits for the page that follows. */
export async function signIn(page: Page, account: Account, origin = '') {
  if (!page.url().includes('/login')) await page.goto(`${origin}/login`)
  await page.getByLabel('Email').fill(`${account}@example.com`)
  await page.getByLabel('Password').fill(DEMO_PASSWORD)
  await page.getByRole('button', { name: 'Sign in' }).click()
  await page.waitForURL((url) => url.pathname !== '/login')
}
