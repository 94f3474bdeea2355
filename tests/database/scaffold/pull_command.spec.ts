import { existsSync, readFileSync } from 'node:fs'
import emitter from '@adonisjs/core/services/emitter'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { errors } from 'adonis-anemone'
import { describeModel, resource } from 'adonis-anemone/resources'
import { fakeContext } from 'adonis-anemone/testing'
import Sqlite from 'better-sqlite3'
import {
  connectAwkwardDatabase,
  connectSourceDatabase,
  dialect,
} from '#tests/fixtures/scaffold/awkward_schema'
import { ScratchApp } from '#tests/fixtures/scaffold/scratch_app'

const PULL = 'resources:pull --connection=source'

const modelOf = (name: string) => `import { compose } from '@adonisjs/core/helpers'
import { BaseModel } from '@adonisjs/lucid/orm'
import { resourcefulColumn, withResourceful } from 'adonis-anemone/resources'

export default class ${name} extends compose(BaseModel, withResourceful()) {
  @resourcefulColumn.unsignedint({ isPrimary: true })
  declare id: number
}
`

test.group('resources:pull', (group) => {
  group.setup(connectAwkwardDatabase)

  test('only reads, locks the models, and makes a map where there is none', async ({
    assert,
    cleanup,
  }) => {
    const app = new ScratchApp()
    const knex = db.connection('source').getWriteClient()
    const verbs = new Set<string>()
    const record = ({ sql }: { sql: string }) => verbs.add(sql.trim().split(' ')[0])
    knex.on('query', record)
    cleanup(() => void knex.off('query', record))

    const { output } = await app.ace(PULL)
    const artists = resource(await app.model('artists'), await fakeContext({ user: { id: 1 } }))

    assert.deepEqual([...verbs], ['select'])
    assert.match(output, /The models are locked.*resources:pull --connection=source --open/)
    await assert.rejects(() => artists.list(), errors.E_FORBIDDEN)
    await assert.rejects(() => artists.create({ name: 'Wrack' }), errors.E_FORBIDDEN)
    assert.include(
      app.read('start/resources.ts'),
      "router.resourceful(resources, { prefix: '/api' })"
    )
    assert.include(app.read('adonisrc.ts'), "import('#start/resources')")
  })

  test('again: keeps an edited model unless forced, and updates the others', async ({ assert }) => {
    const app = new ScratchApp()
    await app.ace(PULL)
    const before = app.snapshot()
    await app.ace(PULL)
    assert.deepEqual(app.snapshot(), before)

    const file = 'app/models/source/artist.ts'
    const edited = app.read(file).replace('120', '100')
    app.write(file, edited)
    const { output } = await app.ace(`${PULL} --open`)

    assert.match(output, /artist\.ts.*--force/)
    assert.equal(app.read(file), edited)
    assert.include(app.read('app/models/source/album.ts'), 'list: [localTrial]')

    await app.ace(`${PULL} --force`)
    assert.equal(app.read(file), before[app.path(file)])
  })

  if (dialect === 'postgres') {
    test('--schema adds a schema, and later pulls keep it', async ({ assert }) => {
      const app = new ScratchApp()
      await app.ace(`${PULL} --open --schema=archive`)
      const before = app.snapshot()
      await app.ace(`${PULL} --open`)
      assert.deepEqual(app.snapshot(), before)

      const notes = resource(await app.model('archive-notes'), await fakeContext())
      const { id } = await notes.create({ userId: 2 })
      assert.containSubset(await notes.read(id as number, { include: 'user' }), {
        user: { lastName: 'Lower' },
      })
      assert.equal(describeModel(await app.model('notes')).table, 'notes')
    })
  }

  test('refuses an unknown schema', async ({ assert }) => {
    const { code, output } = await new ScratchApp().ace(`${PULL} --schema=attic`)

    assert.equal(code, 1)
    assert.match(
      output,
      /has no schema "attic". (It has archive, public|--schema is for PostgreSQL)/
    )
  })

  test("keeps clear of the app's own models, keys and routes", async ({ assert }) => {
    const app = new ScratchApp({
      'app/models/note.ts': modelOf('Note'),
      'start/routes.ts': "router.post('/api/tokens', [controllers.Tokens, 'store'])",
      'start/resources.ts': `export const resources = {
  // Ours.
  notes: { model: () => import('#models/note'), except: ['delete'] },
}
`,
    })
    const { output } = await app.ace(PULL)

    assert.include(output, 'notes is at /api/source-notes')
    assert.include(output, 'tokens is at /api/source-tokens')
    assert.match(app.read('start/resources.ts'), /Ours.\n.*'#models\/note'\), except/)
    assert.equal(app.read('app/models/note.ts'), modelOf('Note'))
    assert.equal(describeModel(await app.model('source-notes')).name, 'SourceNote')
  })

  test('on the primary connection, skips framework tables and those with a model', async ({
    assert,
  }) => {
    const app = new ScratchApp({ 'app/models/user.ts': modelOf('User') })
    const { output } = await app.ace('resources:pull --force')

    assert.include(output, 'users: it has a model already, #models/user')
    for (const table of ['adonis_schema', 'anemone_idempotency_keys', 'auth_access_tokens']) {
      assert.include(output, `${table}: it belongs to AdonisJS or Anemone`)
    }
    assert.equal(app.read('app/models/user.ts'), modelOf('User'))

    const { relations, Model } = describeModel(await app.model('tickets'))
    assert.isUndefined(Model.connection)
    assert.equal(relations.get('assignee')!.target.name, 'User')
  })

  test('leaves a SQLite file as it is, makes none, and prints no SQL', async ({
    assert,
    cleanup,
  }) => {
    const app = new ScratchApp()
    const filename = app.path('shop.sqlite')
    db.manager.add('shop', {
      client: 'better-sqlite3',
      connection: { filename },
      useNullAsDefault: true,
      debug: true,
    })
    cleanup(() => db.manager.release('shop'))
    const printed: unknown[] = []
    cleanup(emitter.on('db:query', ({ sql }) => void printed.push(sql)))

    const missing = await app.ace('resources:pull --connection=shop')
    assert.include(missing.output, 'Cannot read the connection "shop"')
    assert.isFalse(existsSync(filename))

    new Sqlite(filename).exec('create table items (id integer primary key)').close()
    const before = readFileSync(filename)
    await app.ace('resources:pull --connection=shop')

    assert.isTrue(app.has('app/models/shop/item.ts'))
    assert.isTrue(readFileSync(filename).equals(before))
    assert.isEmpty(printed)
  })

  test('refuses an unknown connection', async ({ assert }) => {
    const { code, output } = await new ScratchApp().ace('resources:pull --connection=sauce')

    assert.equal(code, 1)
    assert.match(output, /no connection "sauce". It has .*source/)
  })
})

test('resources:pull | a new table, view or column takes no name from an earlier model', async ({
  assert,
  cleanup,
}) => {
  const app = new ScratchApp()
  cleanup(
    await connectSourceDatabase([
      'create table ports (id integer primary key)',
      `create table trips (id integer primary key, origin_id integer,
        foreign key (origin_id) references ports (id))`,
    ])
  )
  await app.ace(PULL)
  const port = app.read('app/models/source/port.ts')

  const source = db.connection('source')
  await source.rawQuery('create table port (id integer primary key)')
  await source.rawQuery('create view trip as select id from trips')
  await source.rawQuery('alter table trips add column origin text')
  await app.ace(PULL)

  assert.equal(app.read('app/models/source/port.ts'), port)
  assert.include(app.read('app/models/source/trip.ts'), 'declare origin: BelongsTo')
  for (const [key, table] of Object.entries({
    'ports': 'ports',
    'trips': 'trips',
    'trip-views': 'trip',
  }))
    assert.propertyVal(await app.model(key), 'table', table)
})

test('resources:pull | a view hides what it makes from a secret', async ({ assert, cleanup }) => {
  const wholeRows = 'create view dumps as select to_jsonb(p) as doc from people p'
  cleanup(
    await connectSourceDatabase([
      'create table people (id integer primary key, name varchar(9), password varchar(9), pin integer)',
      'create table sessions (id varchar(9) primary key, person_id integer, payload text)',
      `insert into people values (1, 'Ann', 'hush', 1234)`,
      `create view renamed as select name, password as word, upper(password) as loud, pin as digits,
        length(password) as size from people`,
      'create view stacked (who, what) as select name, word from renamed',
      'create view starred as select * from (select name, password as word from people) as inside',
      'create view listed as with t (a, b) as (select name, password from people) select a, b from t',
      'create view united as select name as one, name as two from people union select name, password from people',
      `create view joined as select p.name as id, s.id as cookie
        from people p join sessions s on s.person_id = p.id where p.password <> ''`,
      ...(dialect === 'postgres' ? [wholeRows] : []),
    ])
  )
  const { output } = await new ScratchApp().ace(PULL)

  assert.sameMembers(output.match(/(?<=Hid )(?!people|sessions)[\w.]+/g)!, [
    ...'renamed.word renamed.loud renamed.digits stacked.what'.split(' '),
    ...'starred.word listed.b united.two joined.cookie'.split(' '),
    ...(dialect === 'postgres' ? ['dumps.doc'] : []),
  ])
})

test('resources:pull | a model keeps its key, even one that looks like a secret', async ({
  assert,
  cleanup,
}) => {
  // As the first release wrote it, before secrets were hidden.
  const earlier = `// Written by resources:pull (0).
export default class Invite {
  static table = 'invites'

  @resourcefulColumn.string({ columnName: 'Token', isPrimary: true })
  declare token: string
}
`
  const app = new ScratchApp({ 'app/models/source/invite.ts': earlier })
  const token = dialect === 'mysql' ? 'Token' : '"Token"'
  cleanup(
    await connectSourceDatabase([
      `create table invites (${token} varchar(9) primary key, seat integer not null unique)`,
      `insert into invites values ('abc', 1)`,
    ])
  )
  await app.ace(`${PULL} --open --force`)
  const { output } = await app.ace(`${PULL} --open`)
  const invites = resource(await app.model('invites'), await fakeContext())

  assert.include(output, 'invites.Token looks like a secret, but is shown')
  assert.deepEqual(await invites.read('abc'), { token: 'abc', seat: 1 })

  const file = 'app/models/source/invite.ts'
  app.write(file, app.read(file).replace('isPrimary: true', ''))
  const { output: later } = await app.ace(`${PULL} --force`)
  assert.include(later, 'Hid invites.Token')
})

test('resources:pull | only a timestamp of the row leaves a join table settable', async ({
  assert,
  cleanup,
}) => {
  const joining = (name: string, column: string) =>
    `create table ${name} (ant_id integer, bee_id integer, ${column} timestamp null, primary key (ant_id, bee_id),
      foreign key (ant_id) references ants (id), foreign key (bee_id) references bees (id))`
  const app = new ScratchApp()
  cleanup(
    await connectSourceDatabase([
      'create table ants (id integer primary key)',
      'create table bees (id integer primary key)',
      joining('pairs', 'date_created'),
      joining('plans', 'change_due_at'),
    ])
  )
  await app.ace(PULL)

  const closed = app.read('app/models/source/ant.ts').match(/\w+(?=',[^@]*=> false)/g)
  assert.includeMembers(closed!, ['plans'])
  assert.notInclude(closed!, 'pairs')
})
