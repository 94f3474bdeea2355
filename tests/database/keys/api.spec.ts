import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { actingAs, resource } from 'adonis-anemone/resources'
import { DateTime } from 'luxon'
import { Line, Order, Scan, Shift } from '#tests/fixtures/keys/models'
import {
  API,
  api,
  insert,
  KIM,
  LEE,
  ODD,
  ODD_URL,
  quantities,
  stored,
  useShops,
} from '#tests/fixtures/keys/shops'
import { listen } from '#tests/fixtures/live/sse'
import { apiAs, faults, pluck } from '#tests/fixtures/resources/api'

const root = apiAs(undefined, '')
const listed = async (path: string, field: string, query = {}) =>
  pluck(await api.get(path, query), field)
const changesOf = (path: string) => listed(`${path}/_history`, 'changes')

test.group('Keys of several columns | records', (group) => {
  useShops(group)

  test('a URL has the parts in order, and names one record', async ({ assert }) => {
    assert.containSubset(await api.get(`lines/${ODD_URL},1,1`), { body: { quantity: 8 } })
    assert.containSubset(await api.patch('lines/north,1,1', { quantity: 3 }), { status: 200 })
    assert.containSubset(await api.put('lines/north,2,1', { code: 'A', quantity: 5 }), {
      status: 200,
    })
    assert.containSubset(await api.post('lines/north,1,1/_actions/double', {}), { status: 200 })
    assert.containSubset(await api.delete(`lines/${ODD_URL},1,1`), { status: 204 })
    assert.deepEqual(await quantities(), [2, 5, 6, 16])

    const wrong = [
      'north',
      'north,1',
      'north,1,1,1',
      'north,x,1',
      'north%2C1%2C1',
      'north,,',
      'North,1,1',
      'secret,1,1',
      '%00,1,1',
    ]
    for (const key of wrong)
      assert.containSubset(await api.get(`lines/${key}`), { status: 404 }, key)
  })

  test('any text is a part', async ({ assert }) => {
    const texts = ['', ',', 'a,b', '%', '%2C', '/', '..', '_key~', '_export', 'a b+c', '日本?#;']
    for (const [index, shop] of texts.entries()) {
      const product = { shop, code: texts.at(-1 - index), name: `No. ${index}` }
      const { headers } = await api.post('products', product)
      assert.deepEqual(
        await root.get(headers.get('location')!.slice(1)).then(({ body }) => body),
        product
      )
    }
    const { headers } = await api.post('products', { shop: ODD, code: 'b,c', name: 'Odd' })
    assert.equal(headers.get('location'), `${API}/products/${ODD_URL},b%2Cc`)
  })

  test('each part is required, and none can be changed or taken twice', async ({ assert }) => {
    assert.deepEqual(faults(await api.post('orders', { shop: 'north', title: 'X' })), [
      'number:required',
    ])
    assert.containSubset(await api.post('orders', { shop: 'north', number: 1, title: 'X' }), {
      status: 409,
    })
    assert.deepEqual(faults(await api.patch('orders/north,1', { shop: 'north', number: 7 })), [
      'number:immutable',
    ])
  })

  test('a part may be a date, a UUID or a time', async ({ assert }) => {
    assert.containSubset(await api.get(`shifts/2030-01-01,${LEE.toUpperCase()}`), {
      body: { name: 'Late' },
    })
    for (const key of [`2030-02-30,${LEE}`, '2030-01-01,lee'])
      assert.containSubset(await api.get(`shifts/${key}`), { status: 404 })

    const scan = `scans/${KIM},2030-01-01T08%3A00%3A00.123Z`
    assert.containSubset(await api.patch(scan, { name: 'Arrived' }), { status: 200 })
    assert.deepEqual(await stored('key_scans', 'name'), ['Arrived', 'Other', 'Out'])

    const { headers } = await api.post('holidays', { day: '2030-05-01', name: 'May' })
    assert.equal(headers.get('location'), `${API}/holidays/2030-05-01`)
    await api.patch('holidays/2030-05-01', { name: 'Labour' })
    assert.lengthOf(await changesOf('holidays/2030-05-01'), 2)
  })

  test('rows whose times differ only in microseconds are not mistaken for each other', async ({
    assert,
  }) => {
    await insert('key_scans', 'worker at day name', [
      [KIM, '2030-01-01 08:00:00.123499', '2030-01-01', 'Twin'],
    ])
    const scan = `scans/${KIM},2030-01-01T08%3A00%3A00.123Z`
    assert.containSubset(await api.delete(scan), { status: 409, body: { code: 'E_AMBIGUOUS_KEY' } })
    await Scan.findByOrFail('name', 'Twin').then((twin) => twin.delete())
    assert.deepEqual(await stored('key_scans', 'name'), ['In', 'Other', 'Out'])
  })

  test('in code a key is an array', ({ assert }) =>
    actingAs(null, async (ctx) => {
      const [lines, shifts] = [resource(Line, ctx), resource(Shift, ctx)]
      assert.containSubset(await lines.read([ODD, 1, '1']), { quantity: 8 })
      assert.containSubset(await shifts.read([DateTime.utc(2030, 1, 2), KIM]), { name: 'Night' })
      assert.isNull(await lines.find(['north', 1]))

      const keys = [
        ['north', 1, 2],
        ['north', 2, 1],
        ['north', 2, 2],
      ]
      const found = await lines.findMany(keys)
      assert.deepEqual(
        found.map(({ quantity }) => quantity),
        [2, 4]
      )
      const permissions = await lines.permissionsFor(keys)
      assert.sameMembers([...permissions.keys()], ['north,1,2', 'north,2,1'])
      assert.sameMembers(permissions.get('north,1,2')!.updatable, ['code', 'quantity'])
    }))

  test('a long list of keys matches as a short one does', ({ assert }) =>
    actingAs(null, async (ctx) => {
      const numbers = Array.from({ length: 300 }, (_, index) => index + 10)
      await insert(
        'key_orders',
        'shop number title',
        numbers.map((number) => [ODD, number, 'Many'])
      )
      const absent = numbers.flatMap((number) => [
        ['north', number],
        [ODD.toUpperCase(), number],
      ])
      const orders = await resource(Order, ctx).findMany(
        [...absent, ...numbers.map((number) => [ODD, number]), [ODD, 1]],
        { include: 'lines,gifts' }
      )
      assert.lengthOf(orders, 301)
      assert.containSubset(orders[0], {
        quantity: 8,
        lines: [{ quantity: 8 }],
        gifts: [{ name: 'Awl' }],
      })

      const times = numbers.map((number) => [KIM, new Date(number * 1e9)])
      const scans = await resource(Scan, ctx).findMany([
        ...times,
        [LEE, '2030-01-01T08:00:00.123Z'],
      ])
      assert.deepEqual(
        scans.map(({ name }) => name),
        ['Other']
      )

      const days = numbers.map((number) => DateTime.utc(2031).plus({ days: number }).toISODate()!)
      await insert(
        'key_shifts',
        'day worker name',
        days.map((day) => [day, LEE, 'Many'])
      )
      const shifts = await resource(Shift, ctx).findMany(
        [...days.map((day) => [day, LEE]), ['2030-01-01', KIM]],
        { include: 'scans' }
      )
      assert.deepEqual(
        shifts.flatMap((shift) => shift.scans!.map(({ name }) => name)),
        ['In']
      )
    }))

  test('cursors visit each record once, sorted by "{$self}"')
    .with(['', 'lineNo', '-code', 'shop,-orderNo', 'order.title'])
    .run(async ({ assert }, sort) => {
      // Such a position is too long for a cursor, which then holds the key.
      await db.from('key_orders').update({ title: 'x'.repeat(2000) })
      const seen: number[] = []
      for (let cursor = ''; cursor !== null;) {
        const page = await api.get('lines', { sort, cursor, perPage: 1 })
        seen.push(...pluck(page, 'quantity'))
        cursor = page.body.nextCursor
      }
      assert.sameMembers(seen, [1, 2, 4, 8])
      assert.deepEqual(seen, await listed('lines', 'quantity', { sort }))
    })

  test('a batch takes arrays, and an ETag belongs to one record', async ({ assert }) => {
    const { headers } = await api.get('lines/north,1,1')
    const ifMatch = { headers: { 'if-match': headers.get('etag')! } }
    const operations = [
      { op: 'update', id: ['north', 1, 2], data: { quantity: 3 } },
      { op: 'run', id: [ODD, 1, 1], action: 'double' },
      { op: 'delete', id: ['north', 2, 1] },
    ]
    assert.containSubset(await api.post('lines/_batch', { operations }), { status: 200 })
    assert.containSubset(await api.patch('lines/north,1,1', { quantity: 5 }, ifMatch), {
      status: 200,
    })
    assert.containSubset(await api.patch('lines/north,1,1', { quantity: 6 }, ifMatch), {
      status: 412,
    })

    for (const id of [1, ['north', 1], ['north', [1], 1], { shop: 'north' }])
      assert.containSubset(await api.post('lines/_batch', { operations: [{ op: 'delete', id }] }), {
        status: 404,
      })
    assert.deepEqual(await quantities(), [3, 5, 16, 16])
  })

  test('the bin and the history are those of one record', async ({ assert }) => {
    await api.delete('orders/north,1')
    assert.deepEqual(await listed('orders', 'title', { deleted: 'only' }), ['Nails'])
    assert.sameMembers(await listed('lines', 'quantity'), [4, 8])
    await api.post('orders/north,1/_restore', {})
    assert.deepEqual(await listed('orders/north,1/_history', 'op'), ['restore', 'delete'])
    assert.isEmpty(await changesOf('orders/north,2'))

    await Line.query().where('code', 'B').update({ quantity: 9 })
    assert.deepEqual(await changesOf('lines/north,2,1'), [{ quantity: { from: 4, to: 9 } }])
    assert.isEmpty(await changesOf('lines/north,1,1'))
  })

  test('the feed names exactly the rows that changed', async ({ assert }) => {
    const [lines, shifts, parcels] = [
      await listen(`${API}/lines/_events`),
      await listen(`${API}/shifts/_events`),
      await listen(`${API}/parcels/_events`),
    ]
    const told = (events: any[]) => events.map(({ op, id }) => [op, id])
    const operations = [
      { op: 'update', id: ['north', 1, 2], data: { quantity: 3 } },
      { op: 'delete', id: ['north', 2, 1] },
      { op: 'create', data: { shop: ODD, orderNo: 1, lineNo: 2, code: 'A', quantity: 1 } },
    ]
    await api.post('lines/_batch', { operations })
    assert.sameDeepMembers(told(await lines.take(3)), [
      ['updated', ['north', 1, 2]],
      ['deleted', ['north', 2, 1]],
      ['created', [ODD, 1, 2]],
    ])
    assert.deepEqual(told(await parcels.take()), [['updated', 102]])

    await api.patch(`shifts/2030-01-02,${KIM}`, { name: 'Dusk' })
    assert.deepEqual(told(await shifts.take()), [['updated', ['2030-01-02', KIM]]])

    const ofOrder = () => Line.query().where({ shop: 'north', orderNo: 1 })
    await ofOrder().where('lineNo', 1).increment('quantity', 1)
    assert.deepEqual(told(await lines.take()), [['updated', ['north', 1, 1]]])
    await ofOrder().increment('quantity', 1)
    assert.deepEqual(told(await lines.take()), [['reset', null]])
  })

  test('OpenAPI describes the key as an array', async ({ assert }) => {
    const { body } = await api.get('openapi.json')
    const [, item]: any = Object.entries(body.paths).find(([path]) => path.endsWith('/orders/{id}'))
    const schema = {
      type: 'array',
      minItems: 2,
      maxItems: 2,
      prefixItems: [{ type: 'string' }, { type: 'integer' }],
    }
    assert.containSubset(item.get.parameters[0], { name: 'id', in: 'path', schema })
    assert.containSubset(body.components.schemas['Order.Event'].properties.id.anyOf[0], schema)
  })
})

test.group('Keys of several columns | relations', (group) => {
  useShops(group)

  test('includes, aggregates and related lists follow each pair', async ({ assert }) => {
    const include = 'lines.product,gifts,largest,firstLine'
    const { body } = await api.get('orders', { include, sort: 'title', fields: 'quantity' })
    assert.deepEqual(
      body.records.map(({ quantity, lines, gifts, largest, firstLine }) => [
        quantity,
        lines.map(({ product }) => product.name),
        gifts.map(({ name, pivot }) => `${pivot.amount} ${name}`),
        largest.map((line) => line.quantity),
        firstLine.quantity,
      ]),
      [
        [3, ['Anvil', 'Bolt'], ['3 Anvil'], [2], 1],
        [4, ['Bolt'], ['5 Bolt'], [4], 4],
        [8, ['Awl'], ['7 Awl'], [8], 8],
      ]
    )
    const latest = await listed('orders', 'lines', {
      'include': 'lines',
      'lines.sort': '-lineNo',
      'lines.limit': 1,
      'sort': 'title',
    })
    assert.deepEqual(
      latest.flat().map(({ quantity }) => quantity),
      [2, 4, 8]
    )
    const lines = await listed('parcels', 'line', { include: 'line' })
    assert.deepEqual(
      lines.map((line) => line?.quantity),
      [2, 4, undefined]
    )

    assert.deepEqual(await listed('orders/north,1/lines', 'quantity'), [1, 2])
    assert.deepEqual(await listed('orders/north,1/largest', 'quantity', { cursor: '' }), [2])
    assert.deepEqual(await listed(`orders/${ODD_URL},1/gifts`, 'pivot'), [{ amount: 7 }])
    assert.deepEqual(await listed(`shifts/2030-01-01,${KIM}/scans`, 'name'), ['In'])
    assert.containSubset(await api.get('parcels/102/line'), { body: { quantity: 4 } })
  })

  test('filters, sorts and groups go through them', async ({ assert }) => {
    const titles = (filter: string) => listed('orders', 'title', { filter, sort: 'title' })
    assert.deepEqual(await titles('lines.product.name:Awl'), ['Oddments'])
    assert.deepEqual(await titles('NOT lines:(code:B AND quantity:>2)'), ['Nails', 'Oddments'])
    assert.deepEqual(await titles('gifts.name:Bolt OR quantity:8'), ['Nuts', 'Oddments'])
    assert.deepEqual(await titles('firstLine.code:B'), ['Nuts'])
    assert.deepEqual(await listed('parcels', 'name', { filter: 'NOT line.order.title:Nails' }), [
      'Crate',
      'Loose',
    ])
    assert.deepEqual(
      await listed('lines', 'quantity', { sort: 'product.name,quantity' }),
      [1, 8, 2, 4]
    )

    const { body } = await api.get('lines/_aggregate', { groupBy: 'order.title', select: 'count' })
    assert.deepEqual(
      body.groups.map(({ count }) => count),
      [2, 1, 1]
    )
  })

  test('a foreign key must lead to a visible record, with the parts that stay', async ({
    assert,
  }) => {
    assert.deepEqual(faults(await api.patch('parcels/101', { orderNo: 2 })), ['orderNo:exists'])
    assert.deepEqual(faults(await api.patch('parcels/102', { shop: 'secret', orderNo: 1 })), [
      'orderNo:exists',
      'shop:exists',
    ])
    assert.deepEqual(faults(await api.patch(`lines/${ODD_URL},1,1`, { code: 'B' })), [
      'code:exists',
    ])
    assert.containSubset(await api.patch('parcels/101', { lineNo: 1 }), { status: 200 })
    assert.containSubset(await api.post('parcels', { name: 'Part', shop: 'nowhere' }), {
      status: 201,
    })

    const line = { shop: 'secret', orderNo: 1, lineNo: 2, code: 'A', quantity: 1 }
    assert.include(faults(await api.post('lines', line)), 'orderNo:exists')
  })

  test('a nested child is named by the parts that its parent does not give', async ({ assert }) => {
    const lines = [
      { lineNo: 2, quantity: 3 },
      { lineNo: 5, code: 'B', quantity: 5 },
    ]
    assert.containSubset(await api.patch('orders/north,1', { lines }), { status: 200 })
    assert.deepEqual(await quantities(), [3, 4, 5, 8, 16])

    const order = {
      shop: ODD,
      number: 2,
      title: 'New',
      lines: [{ shop: ODD, lineNo: 1, code: 'A', quantity: 6 }],
    }
    assert.containSubset(await api.post('orders', order), {
      body: { lines: [{ shop: ODD, orderNo: 2, lineNo: 1 }] },
    })

    const refusal = async (...sent: object[]) =>
      faults(await api.patch(`orders/${ODD_URL},1`, { lines: sent }))
    assert.deepEqual(await refusal({ lineNo: 1 }, { lineNo: 1 }), ['lines.1.lineNo:unique'])
    assert.deepEqual(await refusal({ lineNo: 1, orderNo: 2 }), ['lines.0.orderNo:immutable'])
    assert.deepEqual(await refusal({ code: 'A', quantity: 1 }), ['lines.0.lineNo:required'])
    assert.deepEqual(await refusal({ lineNo: 2, code: 'B', quantity: 1 }), ['lines.0.code:exists'])
    assert.deepEqual(await quantities(), [3, 4, 5, 6, 8, 16])
  })

  test('a record that is sent back with its relations changes nothing', async ({ assert }) => {
    for (const [path, include] of [
      ['orders/north,1', 'lines.product,gifts'],
      [`shifts/2030-01-01,${KIM}`, 'scans'],
    ]) {
      const { body, headers } = await api.get(path, { include })
      const options = { headers: { 'if-match': headers.get('etag')! } }
      assert.containSubset(await api.put(path, body, options), { status: 200 })
      assert.deepEqual(await api.get(path, { include }).then((again) => again.body), body)
      assert.isEmpty(await changesOf(path))
    }
  })

  test('a many-to-many is set from keys, and its history lists them', async ({ assert }) => {
    const ids = [{ shop: 'north', code: 'A', pivot: { amount: 4 } }, ['north', 'B']]
    assert.containSubset(await api.put('orders/north,1/gifts', { ids }), { status: 200 })
    assert.deepEqual(await stored('key_gifts', 'amount'), [1, 4, 5, 7])
    await api.put('orders/north,1/gifts', { ids: [['north', 'B']] })
    assert.deepEqual(await stored('key_gifts', 'amount'), [1, 5, 7])
    const [latest] = await changesOf('orders/north,1')
    assert.deepEqual(latest.gifts.to, [{ id: ['north', 'B'], pivot: { amount: 1 } }])

    // The link would take the order's shop, and so lead to another product.
    assert.deepEqual(faults(await api.put('orders/north,1/gifts', { ids: [[ODD, 'A']] })), [
      'ids.0:exists',
    ])

    const shifts = [
      ['2030-01-01', LEE],
      ['2030-01-02', KIM],
      ['2030-01-01', KIM],
    ]
    await api.patch('parcels/101', { shifts })
    await api.patch('parcels/101', { shifts: shifts.slice(2) })
    assert.deepEqual(await listed('parcels/101/shifts', 'name'), ['Early'])
  })
})
