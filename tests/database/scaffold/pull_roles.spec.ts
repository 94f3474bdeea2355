import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { errors } from 'adonis-anemone'
import { resource } from 'adonis-anemone/resources'
import { fakeContext } from 'adonis-anemone/testing'
import { watch } from '#tests/fixtures/live_reads/page'
import { connectSourceDatabase, dialect } from '#tests/fixtures/scaffold/awkward_schema'
import { ScratchApp } from '#tests/fixtures/scaffold/scratch_app'

const SCHEMA = [
  'create table teams (id integer primary key, name varchar(20))',
  `create table people (id integer primary key, name varchar(20), salary integer, team_id integer,
    foreign key (team_id) references teams (id))`,
  'create table vaults (id integer primary key)',
  'create table tasks (id integer primary key, title varchar(20), owner varchar(20))',
  `create table memos (id integer primary key, team_id integer, vault_id integer,
    foreign key (team_id) references teams (id), foreign key (vault_id) references vaults (id))`,
  `create table stamps (id integer primary key, memo_id integer,
    foreign key (memo_id) references memos (id) on delete cascade)`,
  'create view team_names as select name from teams',
  "insert into teams values (1, 'Deck')",
  "insert into people values (1, 'Ann', 900, 1)",
  "insert into tasks values (1, 'Scrub', 'Ann')",
]

const GRANTS = [
  'select on teams',
  'select on team_names',
  'select (id, name, team_id) on people',
  'select, update (title) on tasks',
  'select, insert, update, delete on memos',
  'select, insert on stamps',
]

/** SQLite has no roles, but a connection to it can be read-only. */
if (dialect === 'sqlite') {
  test('a write on a read-only SQLite connection is refused', async ({ assert, cleanup }) => {
    cleanup(await connectSourceDatabase(SCHEMA))
    const app = new ScratchApp()
    await app.ace('resources:pull --connection=source --open')
    await db.connection('source').rawQuery('pragma query_only = on')

    const teams = resource(await app.model('teams'), await fakeContext())
    await assert.rejects(() => teams.update(1, { name: 'Galley' }), errors.E_DATABASE_DENIED)
  })
} else {
  test.group('A pull by a role with few privileges', (group) => {
    const name = `limited_${process.pid}`
    let role = name
    const asOwner = (sql: string) => db.connection('source').rawQuery(sql)
    const api = async (key: string): Promise<any> =>
      resource(await app.model(key), await fakeContext())
    let app: ScratchApp
    let output: string

    group.setup(async () => {
      if (dialect === 'mysql') {
        const [[{ user }]] = await db.rawQuery('select user() as user')
        role = `'${name}'@'${user.split('@').at(-1)}'`
      }
      const password = dialect === 'mysql' ? "identified by 'trial'" : "password 'trial'"
      await db.rawQuery(`create user ${role} ${password}`)
      const drop = await connectSourceDatabase(SCHEMA)
      for (const grant of GRANTS) await asOwner(`grant ${grant} to ${role}`)

      const { config } = db.manager.get('source')! as any
      const url = new URL(config.connection.uri ?? config.connection)
      Object.assign(url, { username: name, password: 'trial' })
      const connection = dialect === 'mysql' ? { uri: url.href, timezone: 'Z' } : url.href
      db.manager.add('limited', { ...config, connection })

      app = new ScratchApp()
      const result = await app.ace('resources:pull --connection=limited --open')
      output = result.output
      return async () => {
        await db.manager.release('limited')
        await drop()
        await db.rawQuery(`drop user ${role}`)
      }
    })

    test('what it may only select is read-only, and keeps its key', async ({ assert }) => {
      const [teams, names] = [await api('teams'), await api('team-names')]

      assert.deepEqual(await teams.read(1), { id: 1, name: 'Deck' })
      assert.containSubset(await names.list(), { records: [{ name: 'Deck' }] })
      await assert.rejects(() => teams.delete(1), errors.E_METHOD_NOT_ALLOWED)
      assert.include(output, "teams is read-only: the connection's role may only read it")
    })

    test('what it may not select is left out', async ({ assert }) => {
      const people = await api('people')
      const ann = { id: 1, name: 'Ann', teamId: 1 }

      assert.deepEqual(await people.read(1), ann)
      assert.containSubset(await people.list({ filter: 'ann' }), { records: [ann] })
      assert.containSubset(await people.permissions(1), { read: true, update: false })
      assert.notInclude(app.read('start/resources.ts'), 'vault')
    })

    test('it is offered only the writes that it may make', async ({ assert }) => {
      const tasks = await api('tasks')

      assert.containSubset(await tasks.update(1, { title: 'Paint' }), { title: 'Paint' })
      const { create, delete: remove, updatable } = await tasks.permissions()
      assert.deepEqual([create, remove, updatable], [false, false, ['title']])
    })

    test('it writes beside tables that it may not write or read', async ({ assert }) => {
      const memos = await api('memos')

      assert.containSubset(await memos.create({ id: 1, teamId: 1 }), { teamId: 1 })
      const stamps = await api('stamps')
      await stamps.create({ id: 1, memoId: 1 })
      await memos.deletionEffects([1])
      await memos.delete(1)
      assert.containSubset(await stamps.list(), { total: 0 })
    })

    test('a view whose definition it cannot see follows every write', async ({ assert }) => {
      const [names, tasks] = [await api('team-names'), await api('tasks')]
      const page = await watch(() => names.list())

      // PostgreSQL tells every role what a view reads.
      assert.equal(await page.hears(() => tasks.update(1, { title: 'Mop' })), dialect === 'mysql')
    })

    test('a privilege that is lost later gives a 403', async ({ assert }) => {
      const tasks = await api('tasks')
      await asOwner(`revoke select on tasks from ${role}`)

      await assert.rejects(() => tasks.list(), errors.E_DATABASE_DENIED)
    })
  })
}
