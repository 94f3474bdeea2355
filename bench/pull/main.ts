import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Kernel } from '@adonisjs/core/ace'
import { IgnitorFactory } from '@adonisjs/core/factories'
import { defineConfig } from '@adonisjs/lucid'
import type { Knex } from 'knex'
import ResourcesPull from '../../commands/resources_pull.js'
import { figure, heading } from '../support/report.js'

const TABLES = 500

/** An empty PostgreSQL or MySQL database to use in place of SQLite. */
const url = process.env.BENCH_DATABASE_URL
const root = mkdtempSync(join(tmpdir(), 'anemone-pull-'))
const filename = join(root, 'source.sqlite')
const source = url
  ? { client: url.startsWith('mysql') ? 'mysql2' : 'pg', connection: url }
  : { client: 'better-sqlite3', connection: { filename }, useNullAsDefault: true }

/** About twelve columns, with two foreign keys. Every table refers to the first, and each tenth has a composite key. */
function defineTable(table: Knex.CreateTableBuilder, index: number): void {
  if (index % 10 === 5) {
    for (const part of ['region', 'serial']) table.integer(part).notNullable()
    table.primary(['region', 'serial'])
  } else table.increments()

  for (const name of ['name', 'code', 'contact']) table.string(name, 80).notNullable()
  table.text('notes')
  table.enum('state', ['open', 'closed']).defaultTo('open')
  table.decimal('price', 10, 2)
  table.boolean('is_active').defaultTo(true)
  for (const name of ['created_at', 'updated_at']) table.datetime(name)
  table.integer('owner_id').unsigned().references('part_0.id')
  table
    .integer('group_id')
    .unsigned()
    .references(`part_${index - (index % 10)}.id`)
}

const manifest = { type: 'module', prettier: '@adonisjs/prettier-config' }
writeFileSync(join(root, 'package.json'), JSON.stringify(manifest))
writeFileSync(join(root, 'tsconfig.json'), '{}')
mkdirSync(join(root, 'start'))
writeFileSync(join(root, 'start/resources.ts'), 'export const resources = {}\n')
symlinkSync(resolve('node_modules'), join(root, 'node_modules'))

const database = defineConfig({ connection: 'source', connections: { source: source as never } })
const providers = [
  () => import('@adonisjs/lucid/database_provider'),
  () => import('../../src/lucid/provider.js'),
]
const app = new IgnitorFactory()
  .withCoreConfig()
  .withCoreProviders()
  .merge({ config: { database }, rcFileContents: { providers } })
  .create(pathToFileURL(`${root}/`))
  .createApp('console')
await app.init()
await app.boot()

const db = await app.container.make('lucid.db')
const names = Array.from({ length: TABLES }, (_, index) => `part_${index}`)
for (const [index, name] of names.entries())
  await db.connection().schema.createTable(name, (table) => defineTable(table, index))

async function measure(name: string): Promise<void> {
  const kernel = new Kernel(app)
  kernel.ui.switchMode('raw')
  const [startedAt, cpuBefore] = [performance.now(), process.cpuUsage()]
  const command = await kernel.create(ResourcesPull, [])
  await command.exec()

  const { user, system } = process.cpuUsage(cpuBefore)
  const written = readdirSync(join(root, 'app/models')).length
  if (written !== TABLES) throw new Error(`${written} models were written`)
  figure(name, (performance.now() - startedAt) / 1000, 's', { atMost: 30 })
  figure(`${name}, CPU time`, (user + system) / 1e6, 's')
}

heading(`A pull of ${TABLES} tables, on ${source.client}`)
try {
  await measure('The first pull')
  await measure('A second pull')
} finally {
  for (const name of names.toReversed()) await db.connection().schema.dropTable(name)
  await db.manager.closeAll()
  rmSync(root, { recursive: true })
}
