import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { errors } from 'adonis-anemone'
import { describeModel, resource } from 'adonis-anemone/resources'
import { fakeContext } from 'adonis-anemone/testing'
import { watch } from '#tests/fixtures/live_reads/page'
import { connectAwkwardDatabase, dialect } from '#tests/fixtures/scaffold/awkward_schema'
import { ScratchApp } from '#tests/fixtures/scaffold/scratch_app'

test.group('Models pulled from an awkward schema', (group) => {
  let app: ScratchApp
  let output: string

  const api = async (key: string): Promise<any> =>
    resource(await app.model(key), await fakeContext())
  const described = async (key: string) => describeModel(await app.model(key))

  group.setup(connectAwkwardDatabase)
  group.setup(async () => {
    app = new ScratchApp()
    const result = await app.ace('resources:pull --connection=source --open')
    if (result.code !== 0) throw new Error(result.output)
    output = result.output
  })

  test('{key} has the relations {relations}')
    .with([
      { key: 'artists', relations: dialect === 'sqlite' ? 'albums gadgets' : 'albums' },
      { key: 'albums', relations: 'artist users shelves ratings' },
      { key: 'shelves', relations: dialect === 'postgres' ? 'albums visits' : 'albums' },
      {
        key: 'users',
        relations:
          'profile reportsToUser usersByReportsTo followees followers albums ratings products wishes',
      },
      { key: 'profiles', relations: 'user' },
      { key: 'orders', relations: 'products orderLines' },
      { key: 'alarms', relations: 'reading' },
      { key: 'readings', relations: 'alarms' },
      { key: 'resets', relations: 'member' },
      { key: 'members', relations: 'resets' },
      { key: 'notes', relations: 'parent children' },
      { key: 'flights', relations: 'origin destination' },
      { key: 'countries', relations: 'flightsByOrigin flightsByDestination' },
    ])
    .run(async ({ assert }, { key, relations }) => {
      const model = await described(key)
      const records = await api(key)

      assert.sameMembers([...model.relations.keys()], relations.split(' '))
      await records.list({ include: relations.split(' ') })
    })

  test('columns keep their lengths, nullability and defaults', async ({ assert }) => {
    const { fields } = await described('albums')

    assert.deepEqual([...fields.keys()], ['albumId', 'title', 'artistId', 'unitPrice'])
    assert.containSubset(Object.fromEntries(fields), {
      albumId: { readOnly: true },
      title: { required: true, type: { maxLength: 160 } },
      unitPrice: { required: false, default: '0.99', type: { precision: 10, scale: 2 } },
    })
  })

  test('a filter follows a foreign key, and a join table can be set', async ({ assert }) => {
    const [albums, shelves] = [await api('albums'), await api('shelves')]
    await shelves.setRelated(1, 'albums', [2, 3])

    const { records } = await albums.list({ filter: 'artist.name:*limpets AND shelves.name:Top' })

    assert.deepEqual(records, [{ albumId: 2, title: 'High Tide', artistId: 1, unitPrice: '0.99' }])
  })

  test('a table refers to itself, directly and through a join table', async ({ assert }) => {
    const users = await api('users')
    await users.setRelated(2, 'followees', [1])

    assert.containSubset(await users.read(1, { include: 'usersByReportsTo,followers,followees' }), {
      usersByReportsTo: [{ lastName: 'Lower' }],
      followers: [{ lastName: 'Lower' }],
    })
    const { label } = await described('users')
    assert.equal(label.name, 'lastName')
  })

  test('links that need more than two keys are read-only', async ({ assert }) => {
    const users = await api('users')

    assert.containSubset(await users.related(1, 'albums'), { records: [{ title: 'Fronds' }] })
    await assert.rejects(() => users.setRelated(1, 'albums', [1]), errors.E_UNAUTHENTICATED)
  })

  test('a join table with values is a resource, which no edit of an order harms', async ({
    assert,
  }) => {
    const [orders, lines] = [await api('orders'), await api('order-lines')]
    const line = { orderId: 1, productId: 2, price: '7.50', quantity: 3 }

    await orders.replace(1, await orders.read(1))
    await assert.rejects(() => orders.setRelated(1, 'products', [1]), errors.E_UNAUTHENTICATED)
    await assert.rejects(() => orders.update(1, { products: [] }))

    assert.containSubset(await lines.list(), { records: [line], total: 1 })
    assert.deepEqual(await lines.update([1, 2], { quantity: 4 }), { ...line, quantity: 4 })
    assert.include(app.read('app/models/source/order_line.ts'), "meta: { onDelete: 'cascade' }")
  })

  test('a join table with only a timestamp is a resource, and can be set', async ({ assert }) => {
    const [users, wishes] = [await api('users'), await api('wishes')]
    await users.setRelated(1, 'products', [2])

    assert.containSubset(await wishes.list(), { records: [{ userId: 1, productId: 2 }] })
  })

  test('a foreign key of several columns leads both ways', async ({ assert }) => {
    const [readings, alarms] = [await api('readings'), await api('alarms')]
    await readings.create({ day: 1, hour: 2 })
    await readings.create({ day: 1, hour: 3 })
    const { id } = await alarms.create({ day: 1, hour: 3 })

    assert.containSubset(await alarms.read(id, { include: 'reading' }), { reading: { hour: 3 } })
    assert.containSubset(await readings.related([1, 2], 'alarms'), { total: 0 })
  })

  test('a key of bytes is hexadecimal text', async ({ assert }) => {
    const crates = await api('crates')
    const [outer, inner] = ['ff', 'fe'].map((byte) => byte.repeat(16))
    await crates.create({ id: outer })
    await crates.create({ id: inner, crateId: outer })

    assert.containSubset(await crates.read(inner, { include: 'crate' }), { crate: { id: outer } })
    await assert.rejects(() => crates.create({ id: 'xyz' }), errors.E_VALIDATION_ERROR)
  })

  test('secrets are hidden and listed, and none is a key', async ({ assert }) => {
    const [members, resets] = [await api('members'), await api('resets')]
    const member = await members.read(1, { include: 'resets' })

    assert.deepEqual(member, {
      id: 1,
      firstName: 'Ann',
      lastName: 'Lee',
      resets: [{ memberId: 1 }],
    })
    await assert.rejects(() => members.list({ filter: 'passwordHash:s*' }), /unknown/)
    await assert.rejects(() => resets.read('unguessable'), /has no key/)
    assert.sameMembers(output.match(/(?<=Hid )[\w.]+/g)!, ['members.password_hash', 'resets.token'])

    await members.replace(1, { firstName: 'Anne', lastName: 'Lee' })
    assert.containSubset(await members.model.Model.find(1), { passwordHash: 'scrypt' })
  })

  test('views and tables without a key are read-only', async ({ assert }) => {
    const [totals, log] = [await api('artist-totals'), await api('logs')]
    const { records } = await totals.list({ filter: 'albums:>1' })

    assert.deepEqual(records.map(Object.values).map(String), ['1,2'])
    assert.deepEqual(await log.aggregate({ filter: 'message:b' }), { groups: [{ count: 2 }] })
    await assert.rejects(() => log.create({ message: 'c' }), 'Log is read-only')
    assert.include(output, 'cheap albums is read-only: it is a view')
  })

  if (dialect === 'postgres') {
    test('a partitioned table is one resource', async ({ assert }) => {
      const visits = await api('visits')
      const { id } = await visits.create({ day: '2030-05-01', shelfId: 1 })

      const visit = await visits.read(['2030-05-01', id], { include: 'shelf' })
      assert.equal(visit.shelf.name, 'Top')
      assert.notInclude(output + app.read('start/resources.ts'), '2030')
    })

    test('a materialized view is empty until it is refreshed', async ({ assert }) => {
      const counts = await api('name-counts')
      assert.containSubset(await counts.list(), { total: 0 })
      assert.deepEqual(await counts.aggregate({}), { groups: [{ count: 0 }] })

      const page = await watch(() => counts.list())
      const refresh = () =>
        db.connection('source').rawQuery('refresh materialized view "name counts"')
      assert.isTrue(await page.hears(refresh))
      assert.containSubset(await counts.list(), { total: 2 })
    })
  }

  test('keys that are given, shared or made up by the database', async ({ assert }) => {
    const [countries, flights] = [await api('countries'), await api('flights')]
    const [profiles, tokens] = [await api('profiles'), await api('tokens')]

    await countries.create({ code: 'IS', number: 352 })
    const { id } = await flights.create({ originCode: 'IS', destinationNumber: 604 })
    const token = await tokens.create({ use: 'once' })

    assert.containSubset(await flights.read(id, { include: 'origin,destination' }), {
      origin: { number: 352 },
      destination: { code: 'PE' },
    })
    assert.deepEqual(await profiles.create({ userId: 2, bio: 'Hi' }), { userId: 2, bio: 'Hi' })
    assert.match(token.id, /^[\da-f-]{32,}$/)
  })

  test("spaces, reserved words and Lucid's own names", async ({ assert }) => {
    const lines = await api('order-details')
    const values = {
      select: 'all',
      save: 4,
      related: false,
      constructor: 'Bob',
      field2fa: 'on',
      größe: 1.5,
      unitCost: 1,
      unitCost2: 2,
      placedAt: '2030-01-31T09:00:00.000Z',
      due: '2030-02-01',
      big: '9007199254740993',
      photo: 'AAEC',
      extras: { gift: true },
      sizes: [3],
    }

    const created = await lines.create({})
    assert.containSubset(created, { select: "it's ${x}", save: -1, related: true, doubled: -2 })
    assert.isString(created.placedAt)

    assert.deepEqual(await lines.update(created.lineNo, values), {
      ...values,
      lineNo: 2,
      doubled: 8,
      spot: null,
    })
    assert.containSubset(await lines.list({ filter: 'save:4', sort: 'select' }), { total: 1 })
    await lines.delete(2)
  })

  test('names beyond ASCII, and one that would hide a global', async ({ assert }) => {
    const [books, records] = [await api('книги'), await described('records')]

    assert.deepEqual(await books.create({ название: 'Нос' }), { id: 1, название: 'Нос' })
    assert.deepEqual([records.name, records.Model.name], ['Record', 'RecordModel'])
  })

  test('required timestamps set themselves', async ({ assert }) => {
    const records = await api('records')
    const { createdAt, updatedAt } = await records.create({})

    assert.match(`${createdAt} ${updatedAt}`, /^2\S+Z 2\S+Z$/)
  })

  test("each database's own types", async ({ assert }) => {
    const [gadgets, { fields }] = [await api('gadgets'), await described('gadgets')]
    const { sent, expected } = {
      sqlite: {
        sent: { maker: 2 },
        expected: { serial: { kind: 'bigint' }, seen: { kind: 'number' } },
      },
      postgres: {
        sent: { tags: ['a', 'b,c'] },
        expected: {
          size: { type: { enum: ['s', 'm'] } },
          code: { type: { maxLength: 5 }, docs: { description: "The maker's */ code" } },
        },
      },
      mysql: { sent: {}, expected: { id: { type: { minimum: 0 } }, code: { default: 'a\\b' } } },
    }[dialect]

    assert.deepEqual(fields.get('state')!.type.enum, ['new', "it's old"])
    assert.containSubset(Object.fromEntries(fields), expected)
    assert.containSubset(await gadgets.create(sent), { ...sent, state: 'new' })
  })

  test('what is left out is listed, with the reason', ({ assert }) => {
    const listed = output.match(/(?<=Left out ).*/g)!

    assert.sameMembers(listed, [
      'Order Details.a.b: Lucid cannot quote this name',
      'unnamed: it has no column that Lucid can read',
      'cars: Lucid cannot load a row that has a column named constructor',
      ...{
        sqlite: ['broken: it cannot be read: no such table: main.gone'],
        postgres: ['old', 'notes'].map(
          (name) =>
            `archive.${name}: its schema is not in the connection's searchPath. Add --schema=archive`
        ),
        mysql: [],
      }[dialect],
    ])
  })

  test('--open says so, and does not hold in production', async ({ assert }) => {
    const { localTrial } = await app.import('app/models/local_trial.ts')

    assert.include(output, 'ANYONE')
    assert.isFalse(localTrial(undefined, { inDev: false, inTest: false, inProduction: true }))
  })
})
