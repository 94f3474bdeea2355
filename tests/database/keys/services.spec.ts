import { test } from '@japa/runner'
import { actingAs, resource } from 'adonis-anemone/resources'
import { assertAnnounced, assertNotAnnounced } from 'adonis-anemone/testing'
import { Line, Order, Parcel, Product, Shift } from '#tests/fixtures/keys/models'
import { KIM, LEE, ODD, ODD_URL, PAGES, stored, useShops } from '#tests/fixtures/keys/shops'
import { visitor } from '#tests/fixtures/live/sse'
import { connectAssistant } from '#tests/fixtures/oauth/assistant'
import { startAfresh, tokenWith } from '#tests/fixtures/oauth/setup'

const setQuantity = (key: unknown[], quantity: number) => () =>
  Line.findOrFail(key).then((line) => line.merge({ quantity }).save())

test.group('Keys of several columns | live updates', (group) => {
  useShops(group)

  test('<Live of> hears of its own record only', async () => {
    const record = await actingAs(null, (ctx) => resource(Line, ctx).read(['north', 1, 1]))
    for (const [index, of] of [record, await Line.findOrFail(['north', 1, 1])].entries()) {
      await assertAnnounced({ of }, setQuantity(['north', 1, 1], 20 + index))
      await assertNotAnnounced({ of }, setQuantity(['north', 2, 1], 20 + index))
      await assertNotAnnounced({ of }, setQuantity([ODD, 1, 1], 20 + index))
    }

    const [early, late] = await Shift.findMany([KIM, LEE].map((worker) => ['2030-01-01', worker]))
    await assertNotAnnounced({ of: early }, () => late.merge({ name: 'A' }).save())
    await assertAnnounced({ of: early }, () =>
      Shift.query().where('day', '2030-01-01').update({ name: 'B' })
    )
  })

  test('a link is announced to its two ends, and a delete to what it detaches', async () => {
    const [nails, nuts] = [
      await Order.findOrFail(['north', 1]),
      await Order.findOrFail(['north', 2]),
    ]
    const [bolt, awl] = [
      await Product.findOrFail(['north', 'B']),
      await Product.findOrFail([ODD, 'A']),
    ]
    await assertAnnounced({ of: bolt }, () => nails.related('gifts').save(bolt))
    await assertNotAnnounced({ of: nuts }, () => nails.related('gifts').detach(['north,B']))
    await assertNotAnnounced({ of: awl }, () => nails.related('gifts').detach())

    const line = await Line.findOrFail(['north', 1, 2])
    await assertAnnounced({ of: await Parcel.findOrFail(101) }, () => line.delete())
  })

  test("a generated page is refreshed by its record's children", async ({ assert }) => {
    const stream = await visitor().watch(`${PAGES}/orders/${ODD_URL},1`)
    await setQuantity([ODD, 1, 1], 9)()
    assert.property(await stream.take().then(([event]) => event), 'changed')
  })
})

test.group('Keys of several columns | MCP', (group) => {
  group.setup(() => startAfresh())
  useShops(group)

  test('a tool takes the key as an array', async ({ assert }) => {
    const assistant = await connectAssistant(
      await tokenWith('orders:write lines:write products:read', 'admin'),
      '/fixtures/mcp/keys'
    )
    const { orders_read: read } = await assistant.tools()
    assert.containSubset(read.inputSchema.properties.id, {
      type: 'array',
      description: 'The key of the Order: [shop, number]',
    })

    const data = { title: 'Ends', lines: [{ lineNo: 1, quantity: 3 }] }
    assert.containSubset(await assistant.call('orders_update', { id: [ODD, 1], data }), {
      title: 'Ends',
      quantity: 3,
    })
    await assistant.call('orders_set_related', {
      id: ['north', 1],
      relation: 'gifts',
      ids: [['north', 'B']],
    })
    assert.deepEqual(await stored('key_gifts', 'amount'), [1, 5, 7])
    assert.containSubset(await assistant.call('orders_read', { id: [ODD, 2] }), { status: 404 })
    assert.containSubset(await assistant.call('orders_read', { id: 'north' }), { isError: true })
    assert.deepEqual(await assistant.call('orders_delete', { id: ['north', 2] }), {
      deleted: ['north', 2],
    })
  })
})
