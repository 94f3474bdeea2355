import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { resource, resourcefulColumn } from 'adonis-anemone/resources'
import { api, idsOf, ordersAs, seed, useShop } from '#tests/fixtures/queries/shop'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf, modelOn } from '#tests/fixtures/resources/define'
import { dialect, useTables } from '#tests/fixtures/resources/tables'
import { ADMIN } from '#tests/fixtures/resources/world'

/** The matching keys, or what is wrong with the query. */
async function matches(filter: string, query = {}, path = 'orders') {
  const { body } = await api.get(path, { filter, ...query })
  return body.records ? idsOf(body.records) : body.detail
}

test.group('queries | one related row', (group) => {
  useShop(group)
  group.each.setup(() =>
    seed({
      orders: [{}, {}, {}, {}],
      lines: [
        { orderId: 1, sku: 'a', quantity: 9 },
        { orderId: 2, sku: 'a', quantity: 1 },
        { orderId: 2, sku: 'x:y', quantity: 9 },
        { orderId: 3, sku: 'a', quantity: 9, isDraft: true, cost: 5n },
      ],
    })
  )

  test('meets all conditions of a group, within the scope', async ({ assert }) => {
    const filter = 'lines:(sku:a AND quantity:>5)'
    assert.deepEqual(await matches(filter), [1])
    assert.deepEqual(await matches(`NOT ${filter}`), [2, 3, 4])
    assert.deepEqual(await matches('lines.sku:a AND lines.quantity:>5'), [1, 2])
    assert.deepEqual(
      idsOf(
        await ordersAs(ADMIN)
          .list({ filter })
          .then(({ records }) => records)
      ),
      [1, 3]
    )
  })

  test('leaves other groups their meaning', async ({ assert }) => {
    assert.deepEqual(await matches('lines.sku:(x:y OR z)'), [2])
    assert.deepEqual(await matches('lines:(sku:(x:y OR z))'), [2])
    assert.deepEqual(await matches('lines:(*)'), [1, 2])
    assert.deepEqual(await matches('lines:(NOT *)'), [3, 4])
  })

  test('refuses a field that the caller cannot read, and too many relations', async ({
    assert,
  }) => {
    assert.match(await matches('lines:(cost:5)'), /position 7: .* "cost" is unknown/)
    assert.match(await matches('lines:(order:(lines:(order.id:1)))'), /more than 3 relations/)
  })
})

test.group('queries | days in a zone', (group) => {
  useShop(group)

  test('timeZone sets the day of a filter, a group and an export', async ({ assert }) => {
    await seed({
      orders: [{ placedAt: '2026-01-31T14:59:59Z' }, { placedAt: '2026-01-31T15:00:00Z' }],
    })
    const tokyo = { timeZone: 'Asia/Tokyo' }
    assert.deepEqual(await matches('placedAt:2026-02-01'), [])
    assert.deepEqual(await matches('placedAt:2026-02-01', tokyo), [2])
    assert.deepEqual(await matches('placedAt:[0001-01-01 TO 9999-12-31]', tokyo), [1, 2])

    const top = { groupBy: 'placedAt:month', sort: '-placedAt:month', limit: 1, ...tokyo }
    const { body } = await api.get('orders/_aggregate', top)
    assert.deepEqual(body.groups, [{ 'placedAt:month': '2026-02-01', 'count': 1 }])

    const csv = await api.get('orders/_export', {
      fields: 'id,placedAt',
      filter: 'placedAt:2026-02-01',
      ...tokyo,
    })
    assert.equal(csv.text, 'id,placedAt\r\n2,2026-02-01T00:00:00.000+09:00\r\n')
  })

  test('groups sort by a statistic as a number', async ({ assert }) => {
    const lines = ['9.50', '10.00', '-2.00', null].map((amount, index) => ({
      sku: `s${index}`,
      amount,
    }))
    await seed({ lines })
    for (const name of ['sum:amount', 'avg:amount', 'max:amount']) {
      const { body } = await api.get('lines/_aggregate', {
        groupBy: 'sku',
        select: name,
        sort: `-${name}`,
      })
      assert.deepEqual(
        body.groups.map(({ sku }) => sku),
        ['s1', 's0', 's2', 's3']
      )
    }
    const upwards = { groupBy: 'sku', select: 'avg:amount', sort: 'avg:amount', limit: 3 }
    const { body } = await api.get('lines/_aggregate', upwards)
    assert.deepEqual(
      body.groups.map(({ sku }) => sku),
      ['s2', 's0', 's1']
    )
  })

  test('names what is wrong with a zone, a period, a sort or a limit', async ({ assert }) => {
    const problems = [
      [{ timeZone: "Mars/'Olympus" }, /timeZone takes a name/],
      [{ groupBy: 'placedAt:hour' }, /day, week, month, quarter, year .* "hour"/],
      [{ groupBy: 'customerId:day' }, /"customerId" is not a date/],
      [{ groupBy: 'settings.a' }, /"settings.a" is inside an object/],
      [{ groupBy: 'customerId', sort: 'id' }, /not by "id"/],
      [{ limit: '0' }, /limit must be a whole number/],
    ] as const
    for (const [query, problem] of problems) {
      const { status, body } = await api.get('orders/_aggregate', query)
      assert.equal(status, 400)
      assert.match(body.detail, problem)
    }
  })
})

class Crate extends modelOn('q_crates') {
  @resourcefulColumn.array({ nullable: true, items: { type: 'string' } }) declare tags: string[]
  @resourcefulColumn.array({ nullable: true, items: { type: 'integer' } }) declare sizes: number[]
  @resourcefulColumn.array({ nullable: true }) declare weights: number[]
  @resourcefulColumn.array({ nullable: true }) declare moods: string[]
  @resourcefulColumn.array({ nullable: true }) declare days: string[]
  @resourcefulColumn.array({ nullable: true }) declare times: string[]
  @resourcefulColumn.array({ nullable: true }) declare notes: unknown[]
  @resourcefulColumn.array({ nullable: true }) declare grid: number[][]
  @resourcefulColumn.json({ nullable: true }) declare words: unknown

  @resourcefulColumn.object({
    nullable: true,
    properties: { zip: { type: 'string' }, kg: { type: 'number' }, more: { type: 'object' } },
    additionalProperties: false,
  })
  declare label: object

  @resourcefulColumn.object({ nullable: true, prepare: JSON.stringify, consume: () => ({}) })
  declare masked: object
}

test.group('queries | JSON and native arrays', (group) => {
  const isPostgres = () => dialect() === 'postgres'
  group.setup(async () => {
    if (!isPostgres()) return
    await db.rawQuery("create type q_mood as enum ('glad', 'so so')")
    return async () => void (await db.rawQuery('drop type q_mood cascade'))
  })
  useTables(group, {
    q_crates(table) {
      table.increments()
      const arrays = {
        tags: 'varchar(20)',
        sizes: 'smallint',
        weights: 'numeric',
        moods: 'q_mood',
        days: 'date',
        times: 'timestamptz',
        notes: 'jsonb',
        grid: 'integer',
        words: 'text',
      }
      for (const [name, type] of Object.entries(arrays))
        table.specificType(name, isPostgres() ? `${type}[]` : 'json')
      table.text('label')
      table.text('masked')
    },
  })

  const crates = () => resource(Crate, contextOf())
  const found = async (options: object) =>
    crates()
      .list(options)
      .then(({ records }) => records.map(({ tags }) => tags?.[0]))

  test('arrays are written, read and filtered alike', async ({ assert }) => {
    const data = {
      tags: ['a,"b"', '{c}', 'NULL'],
      sizes: [1, 20],
      weights: [1.5],
      moods: ['so so', 'glad'],
      days: ['2030-01-31'],
      notes: ['x', 2, { a: 1 }, ['inner'], null],
      grid: [[1], [2]],
      words: ['w'],
    }
    const { id } = await crates().create({ tags: [], moods: [] })
    assert.deepInclude(await crates().read(id), { tags: [], moods: [] })
    await crates().update(id, { ...data, times: ['2030-01-31T09:00:00.250Z'] })
    assert.deepInclude(await crates().read(id), data)
    assert.deepInclude(await crates().find(id), data)
    await Crate.create({ tags: ['other'], sizes: [2] })

    for (const filter of [
      'tags:"{c}"',
      'tags:NULL',
      'sizes:20',
      'weights:1.50',
      'moods:"so so"',
      'days:2030-01-31',
      'times:"2030-01-31T09:00:00.250Z"',
      'notes:x notes:2',
      'words:w words:*',
    ])
      assert.deepEqual(await found({ filter }), ['a,"b"'], filter)
    for (const filter of [
      'tags:a',
      'tags:null',
      'sizes:99999999',
      'sizes:1.5',
      'weights:x',
      'moods:sad',
      'times:2030-02-31',
      'notes:inner',
      'grid:1',
      'words.a:w OR words:>1',
    ])
      assert.deepEqual(await found({ filter }), [], filter)
    assert.deepEqual(await found({ filter: 'NOT moods:glad', sort: 'words.a' }), ['other'])
    assert.deepEqual(
      await found({ where: { sizes: [2, ...Array.from({ length: 500 }, (_, n) => 100 + n)] } }),
      ['other']
    )
  })

  test("an object's schema decides how a path compares", async ({ assert }) => {
    await crates().create({ tags: ['nine'], label: { zip: '9', kg: 9 } })
    await crates().create({ tags: ['ten'], label: { zip: '10', kg: 10 } })
    assert.deepEqual(await found({ filter: 'label.kg:>9' }), ['ten'])
    assert.deepEqual(await found({ filter: 'label.zip:>10' }), ['nine'])
    assert.deepEqual(await found({ sort: 'label.zip' }), ['ten', 'nine'])
  })

  test('finds text that another program has escaped', async ({ assert }) => {
    await db
      .table('q_crates')
      .insert({ label: '{"more": {"a": ["r\\u00f8d\\/"]}, "zip": "r\\u00f8d"}' })
    assert.lengthOf(await found({ filter: 'label.zip:rød label.more.a:rød/' }), 1)
  })

  test('a key is data, whatever it holds', async ({ assert }) => {
    const key = `') or 1=1 -- "?" $[*] \\`
    await crates().create({ tags: ['odd'], label: { more: { [`${key}x`]: 1 } } })
    await crates().create({ tags: ['plain'], label: { more: { a: 1 } } })
    assert.deepEqual(await found({ where: { [`label.more.${key}x`]: 1 } }), ['odd'])
    assert.deepEqual(await found({ where: { 'label.more.*': 1 } }), [])
  })

  test('refuses what it cannot answer', async ({ assert }) => {
    const problems = {
      'label.colour:red': /"label.colour" is unknown/,
      'label.kg:heavy': /expected a number for label.kg/,
      'sizes:>1': /expected a whole value, since sizes is an array/,
      'tags:r*': /expected a whole value/,
      'masked.secret:1': /"masked.secret" is unknown/,
      [`label.more${'.a'.repeat(40)}:1`]: /at most 31 keys/,
    }
    for (const [filter, problem] of Object.entries(problems))
      assert.match(await failureOf(found({ filter })).then(({ message }) => message), problem)
  })
})
