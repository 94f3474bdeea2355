import db from '@adonisjs/lucid/services/db'
import { getActiveTestOrFail, test } from '@japa/runner'
import { BOSS, CLERK, insert, useDepot } from '#tests/fixtures/depot/tables'
import { get, textOf } from '#tests/fixtures/pages/reading'
import { visit } from '#tests/fixtures/pages/visitor'
import { dialect } from '#tests/fixtures/resources/tables'

const UNSEEN = 'Linked records that you cannot see'

/** The entries of each notice on a page. */
function effectsIn(html: string): Record<string, string[]> {
  const notices = html.matchAll(/data-effect="(\w+)">(.*?)<\/section>/g)
  return Object.fromEntries(
    notices.map(([, effect, list]) => [
      effect,
      list
        .match(/<li>.*?<\/li>/g)!
        .map(textOf)
        .sort(),
    ])
  )
}

async function effectsAt(path: string) {
  const { html, status, text } = await get(path)
  if (status !== 200) throw new Error(text)
  return effectsIn(html)
}

const rowsOf = (table: string) => db.from(`depot_${table}`)

test.group('Generated pages: what a delete takes with it', (group) => {
  useDepot(group)

  test('names all that the database then deletes or detaches, each row once', async ({
    assert,
  }) => {
    await rowsOf('orders').whereIn('id', [1, 3]).update({ payer_id: 1 })
    await insert('lines', [
      { order_id: 1, code: 'a' },
      { order_id: 2, code: 'b' },
      { order_id: 3, code: 'a' },
    ])
    await insert('parcels', [
      { order_id: 1, LineCode: 'a', client_id: 1 },
      { order_id: 2, LineCode: 'b', client_id: null },
      { order_id: 3, LineCode: 'a', client_id: null },
    ])
    const page = await visit(`${BOSS}/clients/_delete?id=1`)

    assert.deepEqual(effectsIn(page.html), {
      delete: ['2 orders', '2 rows in depot_lines', '2 rows in depot_parcels'],
      detach: ['1 order'],
    })
    assert.notInclude(page.text, UNSEEN)

    await page.submit()
    assert.deepEqual(await rowsOf('orders').select('id', 'payer_id'), [{ id: 3, payer_id: null }])
    assert.lengthOf(await rowsOf('lines'), 1)
    assert.lengthOf(await rowsOf('parcels'), 1)
  })

  test('matches the columns of a foreign key together', async ({ assert }) => {
    await insert('lines', [
      { order_id: 1, code: 'a' },
      { order_id: 3, code: 'a' },
      { order_id: 3, code: 'b' },
    ])
    await insert('parcels', [
      { order_id: 3, LineCode: 'a' },
      { order_id: 1, LineCode: null },
    ])
    assert.deepEqual(await effectsAt(`${BOSS}/orders/_delete?id=1`), {
      delete: ['1 row in depot_lines'],
    })
  })

  test("reads each database's own ways to declare one", async ({ assert }) => {
    const columns = 'a varchar(10), b integer'
    const key = 'foreign key (b, a) references depot_lines'
    const sqlite = [`create table "Odd Name" (${columns}, ${key} on delete set default)`]
    const { name, create, drop } = {
      postgres: {
        name: 'depot.Notes',
        create: [
          'create schema depot',
          `create table depot."Notes" (${columns}, ${key} on delete set null) partition by list (a)`,
          'create table depot.rest partition of depot."Notes" default',
          // A table of the same name in another schema is another table.
          'create table depot.depot_orders (id integer primary key)',
          'create table depot.strangers (id integer references depot.depot_orders)',
          'insert into depot.depot_orders values (1)',
          'insert into depot.strangers values (1)',
        ],
        drop: 'drop schema depot cascade',
      },
      mysql: {
        name: 'Odd Name',
        create: [
          `create table \`Odd Name\` (${columns} unsigned, ${key} (order_id, code) on delete set null)`,
        ],
        drop: 'drop table `Odd Name`',
      },
    }[dialect()] ?? { name: 'Odd Name', create: sqlite, drop: 'drop table "Odd Name"' }

    for (const statement of create) await db.rawQuery(statement)
    getActiveTestOrFail().cleanup(async () => void (await db.rawQuery(drop)))
    await insert('lines', [{ order_id: 1, code: 'a' }])
    await db.table(name).insert({ a: 'a', b: 1 })

    assert.deepEqual(await effectsAt(`${BOSS}/orders/_delete?id=1`), {
      delete: ['1 row in depot_lines'],
      detach: [`1 row in ${name}`],
    })
  })

  test('follows a tree to its end, and around a cycle once', async ({ assert }) => {
    for (let id = 3; id <= 8; id++) await insert('clients', [{ id, name: 'C', parent_id: id - 1 }])
    await insert('audits', [{ name: 'Deep', client_id: 8 }])
    const expected = { delete: ['1 audit', '1 order', '6 clients'] }
    assert.deepEqual(await effectsAt(`${BOSS}/clients/_delete?id=2`), expected)

    await rowsOf('clients').where('id', 2).update({ parent_id: 8 })
    assert.deepEqual(await effectsAt(`${BOSS}/clients/_delete?id=2`), expected)
    const ofTwo = await effectsAt(`${BOSS}/clients/_delete?id=2&id=5`)
    assert.include(ofTwo.delete, '5 clients')
    await rowsOf('clients').update({ parent_id: null })
  })

  test('names what would prevent the delete, further down too', async ({ assert }) => {
    await insert('claims', [{ order_id: 2 }, { order_id: 3 }])
    const page = await visit(`${BOSS}/clients/_delete?id=1`)
    assert.deepEqual(effectsIn(page.html).restrict, ['1 row in depot_claims'])

    await page.submit()
    assert.include(page.text, 'Nothing was deleted')
  })

  test('tells nothing of hidden records, not even that there are some', async ({ assert }) => {
    await insert('badges', [
      { id: 1, name: 'Loyal', secret: null },
      { id: 2, name: 'Suspect', secret: 'yes' },
    ])
    await insert('client_badges', [{ client_id: 1, badge_id: 1 }])
    const before = await get(`${CLERK}/clients/_delete?id=1`)

    await insert('client_badges', [{ client_id: 1, badge_id: 2 }])
    await insert('audits', [{ name: 'Fraud', client_id: 1 }])
    await insert('orders', [{ id: 4, title: 'Bribes', client_id: 1, secret: 'yes' }])
    await insert('lines', [{ order_id: 4, code: 'a' }])
    await insert('claims', [{ order_id: 4 }])
    const after = await get(`${CLERK}/clients/_delete?id=1`)

    assert.equal(after.text, before.text)
    assert.include(after.text, UNSEEN)
    assert.deepEqual(effectsIn(after.html), { delete: ['1 link to badges', '2 orders'] })
    assert.deepEqual(await effectsAt(`${BOSS}/clients/_delete?id=1`), {
      restrict: ['1 row in depot_claims'],
      delete: ['1 audit', '1 row in depot_lines', '2 links to badges', '3 orders'],
    })
  })

  test('a move to the bin takes nothing, and a purge takes the children', async ({ assert }) => {
    await insert('folders', [{ id: 1 }])
    await insert('sheets', [{ id: 1, folder_id: 1 }])
    await insert('stamps', [{ sheet_id: 1 }, { sheet_id: 1 }])
    const page = await visit(`${BOSS}/folders/_delete?id=1`)
    assert.deepEqual(effectsIn(page.html), {})

    await page.submit()
    await page.open(`${BOSS}/folders/_purge?id=1`)
    assert.deepEqual(effectsIn(page.html), { delete: ['1 sheet', '2 rows in depot_stamps'] })
    assert.notInclude(page.text, UNSEEN)
    await page.submit()
    assert.isEmpty(await rowsOf('stamps'))
  })

  test('still offers the delete, with a warning, if a table cannot be read', async ({ assert }) => {
    const page = await visit(`${BOSS}/clients/_delete?id=1&broken=1`)
    assert.include(page.text, 'What else this deletes or changes could not be worked out')
    await page.submit()
    assert.include(page.text, 'Deleted 1 client')
  })

  test('says so when there is too much to follow', async ({ assert }) => {
    const lines = Array.from({ length: 10_001 }, (_, code) => ({ order_id: 1, code: `${code}` }))
    await insert('lines', lines)
    await insert('parcels', [{ order_id: 1, LineCode: '1' }])
    const { html, text } = await get(`${BOSS}/orders/_delete?id=1`)
    assert.deepEqual(effectsIn(html), {
      delete: ['1 row in depot_parcels', '10,001 rows in depot_lines'],
    })
    assert.include(text, 'There is too much to count')
  })
})
