import type { HasMany } from '@adonisjs/lucid/types/relations'
import { test } from '@japa/runner'
import {
  resource,
  resourcefulAggregate,
  resourcefulColumn,
  resourcefulHasMany,
  versionOf,
} from 'adonis-anemone/resources'
import { listen } from '#tests/fixtures/live/sse'
import { load, watch } from '#tests/fixtures/live_reads/page'
import { Line, Order } from '#tests/fixtures/queries/models'
import { api, bodyOf, idsOf, ordersAs, seed, useShop } from '#tests/fixtures/queries/shop'
import { contextOf } from '#tests/fixtures/resources/callers'
import { modelOn } from '#tests/fixtures/resources/define'
import { countQueries } from '#tests/fixtures/resources/queries'
import { ADMIN } from '#tests/fixtures/resources/world'
import { describeReachable } from '../../../src/resources/internal.js'

const BIG = 2n ** 62n

test.group('queries | aggregate fields', (group) => {
  useShop(group)
  group.each.setup(() =>
    seed({
      customers: [{ name: 'ann' }],
      orders: [{ customerId: 1, placedAt: '2030-01-31T09:00:00.250Z' }, { customerId: 1 }],
      lines: [
        { orderId: 1, amount: '0.10', quantity: 1, cost: BIG },
        { orderId: 1, amount: '0.20', quantity: 2, cost: BIG + 1n },
        { orderId: 1, amount: '9999999999999.99', isDraft: true, cost: BIG },
      ],
      watchers: [{ order_id: 2, customer_id: 1 }],
    })
  )

  const addLine = (values = {}) =>
    Line.create({ id: 9, orderId: 2, sku: 'a', isDraft: false, ...values })

  test('count the rows that the caller can see, exactly', async ({ assert }) => {
    const [first, second] = await bodyOf('orders').then(({ records }) => records)
    assert.deepInclude(first, {
      lineCount: 2,
      total: '0.30',
      meanAmount: '0.15',
      meanQuantity: 1.5,
      watcherCount: 0,
    })
    assert.deepInclude(second, {
      lineCount: 0,
      total: '0.00',
      meanAmount: null,
      lowestAmount: null,
      units: 0,
      watcherCount: 1,
    })
    assert.deepInclude(await ordersAs(ADMIN).read(1), {
      lineCount: 3,
      total: '10000000000000.29',
      meanAmount: '3333333333333.43',
      totalCost: String(3n * BIG + 1n),
    })
  })

  test('work through includes, paths and groups', async ({ assert }) => {
    const { body } = await api.get('orders/2', { fields: 'id,customer.lastOrderAt' })
    assert.deepEqual(body.customer, { lastOrderAt: '2030-01-31T09:00:00.250Z' })
    const filter = 'lastOrderAt:2030-01-31 orders:(lineCount:2 total:0.3)'
    assert.deepEqual(
      idsOf(await bodyOf('customers', { filter }).then(({ records }) => records)),
      [1]
    )
    assert.deepEqual(await ordersAs().aggregate({ groupBy: 'lineCount', select: 'sum:total' }), {
      groups: [
        { lineCount: 0, sum: { total: '0.00' } },
        { lineCount: 2, sum: { total: '0.30' } },
      ],
    })
  })

  test('are hidden from a caller who cannot read what they add up', async ({ assert }) => {
    assert.notProperty(await bodyOf('orders/1'), 'totalCost')
    for (const query of [
      { filter: 'totalCost:>0' },
      { sort: 'totalCost' },
      { fields: 'totalCost' },
    ])
      assert.equal(await api.get('orders', query).then(({ status }) => status), 400)

    class Closed extends modelOn('q_lines', { accessControlFilters: {} }) {
      @resourcefulColumn.integer() declare orderId: number
    }
    class Telling extends modelOn('q_orders') {
      @resourcefulHasMany(() => Line, { foreignKey: 'orderId' }) declare own: HasMany<typeof Line>
      @resourcefulHasMany(() => Closed, { foreignKey: 'orderId' }) declare closed: HasMany<
        typeof Closed
      >
      @resourcefulAggregate('closed', 'count') declare closedCount: number
      @resourcefulAggregate('own', 'count', { filter: 'NOT cost:<5' }) declare costly: number
      @resourcefulAggregate('own', 'count', {
        readAccessControlFilters: [(_ctx, _app, row) => row.id === 2],
      })
      declare second: number
    }
    const { records } = await resource(Telling, contextOf()).list()
    const shown = records.map((record) =>
      ['closedCount', 'costly', 'second'].filter((name) => name in record)
    )
    assert.deepEqual(shown, [[], ['second']])
  })

  test('cost one query for a relation, and none if they are left out', async ({ assert }) => {
    assert.equal(await countQueries(() => ordersAs().list({ fields: 'id' })), 1)
    assert.equal(await countQueries(() => ordersAs().list({ fields: 'lineCount,total,units' })), 2)
  })

  test('are ignored in a write, and are no part of its version', async ({ assert }) => {
    const record = await ordersAs().read(2)
    await addLine()
    const saved = await ordersAs().replace(2, record, { version: versionOf(record) })
    assert.equal(saved.lineCount, 1)
  })

  test('show in pages, CSV and OpenAPI', async ({ assert }) => {
    assert.include(
      await load('/fixtures/queries/orders?sort=-lineCount').then(({ html }) => html),
      'sort=lineCount'
    )
    assert.match(
      await load('/fixtures/queries/orders/1').then(({ html }) => html),
      /<dt>Total<\/dt><dd>.*?0\.30/
    )
    assert.notInclude(
      await load('/fixtures/queries/orders/1/edit').then(({ html }) => html),
      'name="lineCount"'
    )
    const csv = await api.get('orders/_export', { fields: 'id,total', sort: 'total' })
    assert.equal(csv.text, 'id,total\r\n2,0.00\r\n1,0.30\r\n')

    const { components, paths } = await bodyOf('openapi.json')
    const { properties } = components.schemas.Order
    assert.deepInclude(properties.total, { type: 'string', format: 'decimal', readOnly: true })
    assert.notProperty(properties, 'totalCost')
    const parametersOf = (end: string) =>
      paths[Object.keys(paths).find((path) => path.endsWith(end))!].get.parameters.map(
        ({ name }) => name
      )
    assert.includeMembers(parametersOf('/orders'), [
      'timeZone',
      'lines.sort',
      'lines.limit',
      'lines.filter',
    ])
    assert.includeMembers(parametersOf('/orders/{id}'), ['timeZone', 'customer.filter'])
    assert.includeMembers(parametersOf('/orders/_aggregate'), ['timeZone', 'sort', 'limit'])
  })

  test('a feed tells of a changed value, and not of a row that the caller cannot see', async ({
    assert,
  }) => {
    const stream = await listen('/api/fixtures/queries/orders/_events')
    await addLine({ id: 8, orderId: 1, isDraft: true })
    await addLine()
    const events = await stream.take()
    assert.deepEqual(
      events.map(({ op, id, record }) => [op, id, record.lineCount]),
      [['updated', 2, 1]]
    )
  })

  const reads: Record<string, object> = {
    'an aggregate field': { fields: 'lineCount' },
    'a sort by one': { fields: 'id', sort: 'total' },
    'a related group': {
      fields: 'id',
      filter: 'NOT lines:(sku:a quantity:*) tags:x settings.a:>1',
    },
    'a limited include': { fields: 'id', include: { lines: { limit: 1, sort: '-id' } } },
  }
  for (const [name, options] of Object.entries(reads)) {
    test(`a live page follows ${name}`, async ({ assert }) => {
      const page = await watch((ctx) => resource(Order, ctx).list(options))
      assert.isTrue(await page.hears(() => addLine({ quantity: 1 })))
    })
  }

  test('a live page follows groups by month', async ({ assert }) => {
    const options = {
      groupBy: 'order.placedAt:month',
      select: 'sum:amount',
      timeZone: 'Europe/Berlin',
    }
    const page = await watch((ctx) => resource(Line, ctx).aggregate(options))
    assert.include(page.content, '2030-01-01')
    assert.isTrue(await page.hears(addLine))
  })

  test('a wrong declaration names the fix', ({ assert }) => {
    const problems: [Parameters<typeof resourcefulAggregate>, RegExp][] = [
      [['line', 'count'], /"line" is no has-many or many-to-many. Use one of lines/],
      [['lines', 'total' as 'count'], /"total" is no aggregate. Use count/],
      [['lines', 'sum:sku'], /no column "sku" to take the sum of. It has: id, orderId, quantity/],
      [
        ['lines', 'count', { where: { skew: 1 } }],
        /cannot be filtered by "skew" here. Use one of id/,
      ],
      [['lines', 'count', { filter: 'notes:(star:1)' }], /Note cannot be filtered by "star"/],
      [['lines', 'count', { filter: '(' }], /Wrong.value.*Invalid filter/],
    ]
    for (const [declaration, problem] of problems) {
      assert.throws(() => {
        class Wrong extends modelOn('q_orders') {
          @resourcefulHasMany(() => Line, { foreignKey: 'orderId' }) declare lines: HasMany<
            typeof Line
          >
          @resourcefulAggregate(...declaration) declare value: number
        }
        describeReachable(Wrong)
      }, problem)
    }
  })
})
