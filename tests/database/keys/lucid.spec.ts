import { compose } from '@adonisjs/core/helpers'
import { BaseModel } from '@adonisjs/lucid/orm'
import { test } from '@japa/runner'
import {
  describeModel,
  purge,
  resourcefulBelongsTo,
  resourcefulColumn,
  withResourceful,
} from 'adonis-anemone/resources'
import { DateTime } from 'luxon'
import { Holiday, Line, Order, Parcel, Product, Scan, Shift } from '#tests/fixtures/keys/models'
import { KIM, LEE, ODD, quantities, stored, useShops } from '#tests/fixtures/keys/shops'
import { modelOn } from '#tests/fixtures/resources/define'
import { dialect, useTables } from '#tests/fixtures/resources/tables'

const gifts = () => stored('key_gifts', 'amount')

test.group('Keys of several columns | plain Lucid', (group) => {
  useShops(group)

  test('save, refresh, lockForUpdate and delete touch one row', async ({ assert }) => {
    const line = await Line.findOrFail(['north', 1, 1])
    assert.deepEqual<unknown>(line.$primaryKeyValue, ['north', 1, 1])
    await line.merge({ quantity: 3 }).save()
    assert.deepEqual(await quantities(), [2, 3, 4, 8, 16])

    const odd = await Line.findOrFail([ODD, 1, 1])
    assert.containSubset(await odd.merge({ quantity: 0 }).refresh(), { quantity: 8 })
    assert.equal(await odd.lockForUpdate((locked) => locked.quantity), 8)

    await line.merge({ lineNo: 9 }).save()
    assert.isNull(await Line.find(['north', 1, 1]))
    await line.delete()
    assert.deepEqual(await quantities(), [2, 4, 8, 16])
  })

  test('a part that is missing is an error, and nothing is written', async ({ assert }) => {
    const line = await Line.query().select('lineNo', 'quantity').firstOrFail()
    await assert.rejects(() => line.merge({ quantity: 0 }).save(), /Line.shop is undefined/)
    await assert.rejects(() => line.delete(), /Line.shop is undefined/)
    await assert.rejects(() => Line.find(1), /\[shop, orderNo, lineNo\]. Give each part/)
    assert.deepEqual(await quantities(), [1, 2, 4, 8, 16])
  })

  test('a part may be a date, or a time with microseconds', async ({ assert }) => {
    const scan = await Scan.findByOrFail('name', 'In')
    await scan.merge({ name: 'Arrived' }).save()
    assert.deepEqual(await stored('key_scans', 'name'), ['Arrived', 'Other', 'Out'])
    await scan.refresh().then(() => scan.delete())
    assert.deepEqual(await stored('key_scans', 'name'), ['Other', 'Out'])

    const day = DateTime.fromISO('2030-01-02', { zone: 'Asia/Tokyo' })
    const shift = await Shift.create({ day, worker: LEE, name: 'New' })
    await shift.merge({ name: 'Day' }).save()
    const found = await Shift.findMany([
      [day, LEE],
      ['2030-01-01', KIM],
    ])
    assert.deepEqual(
      found.map(({ name }) => name),
      ['Day', 'Early']
    )

    const holiday = await Holiday.create({ day, name: 'Rest' })
    await holiday.merge({ name: 'Feast' }).save()
    assert.containSubset(await Holiday.find(day), { name: 'Feast' })
  })

  test('preloads, whereHas and withCount use each pair of columns', async ({ assert }) => {
    const orders = await Order.query()
      .preload('lines', (lines) => lines.select('quantity').orderBy('quantity'))
      .preload('gifts')
      .withCount('lines')
      .withCount('gifts')
      .orderBy('title')
    assert.deepEqual(
      orders.map((order) => [
        order.lines.map(({ quantity }) => quantity),
        order.gifts.map(({ name }) => name),
        Number(order.$extras.lines_count) + Number(order.$extras.gifts_count),
      ]),
      [
        [[1, 2], ['Anvil'], 3],
        [[4], ['Bolt'], 2],
        [[8], ['Awl'], 2],
        [[16], [], 1],
      ]
    )

    const parcels = await Parcel.query().preload('line').orderBy('id')
    assert.deepEqual(
      parcels.map(({ line }) => line?.quantity),
      [2, 4, undefined]
    )
    const shifts = await Shift.query().preload('scans').orderBy('name')
    assert.deepEqual(
      shifts.map(({ scans }) => scans.map(({ name }) => name)),
      [['In'], ['Other'], ['Out']]
    )

    const having = await Order.query().whereHas('lines', (lines) => lines.where('quantity', 4))
    assert.deepEqual(
      having.map(({ title }) => title),
      ['Nuts']
    )
    const limited = await Order.query()
      .preload('lines', (lines) => lines.groupLimit(1).groupOrderBy('quantity', 'desc'))
      .orderBy('title')
    assert.deepEqual(
      limited.map(({ lines }) => lines.map(({ quantity }) => quantity)),
      [[2], [4], [8], [16]]
    )
  })

  test('related() writes the whole foreign key, and only its own rows', async ({ assert }) => {
    const order = await Order.findOrFail([ODD, 1])
    const line = await order.related('lines').create({ lineNo: 2, code: 'A', quantity: 32 })
    assert.deepEqual<unknown>(line.$primaryKeyValue, [ODD, 1, 2])
    await order.related('lines').updateOrCreateMany([{ lineNo: 1, quantity: 9 }], 'lineNo')
    assert.deepEqual(await quantities(), [1, 2, 4, 9, 16, 32])

    const parcel = await Parcel.findOrFail(103)
    await parcel.related('line').associate(line)
    await parcel.load('line')
    assert.equal(parcel.line.quantity, 32)
    await parcel.related('line').dissociate()
    assert.isNull(await parcel.related('line').query().first())

    await order.related('lines').query().delete()
    assert.deepEqual(await quantities(), [1, 2, 4, 16])
  })

  test('attach, sync and detach take keys', async ({ assert }) => {
    const order = await Order.findOrFail(['north', 1])
    const links = order.related('gifts')
    await links.attach({ 'north,B': { amount: 4 } })
    assert.deepEqual(await gifts(), [3, 4, 5, 7])
    await links.sync({ 'north,B': { amount: 6 } })
    assert.deepEqual(await gifts(), [5, 6, 7])
    await links.save(await Product.findOrFail(['north', 'A']), true, { amount: 1 })
    await links.detach(['north,B'])
    assert.deepEqual(await gifts(), [1, 5, 7])

    const foreign = await Product.findOrFail([ODD, 'A'])
    await assert.rejects(() => links.save(foreign), /must have the same shop/)
    await links.sync([])
    assert.deepEqual(await gifts(), [5, 7])
  })

  test("a soft delete hides only that record's children, and a purge takes them", async ({
    assert,
  }) => {
    const order = await Order.findOrFail(['north', 1])
    await order.delete()
    const lines = await Line.query().orderBy('quantity')
    assert.deepEqual(
      lines.map(({ quantity }) => quantity),
      [4, 8, 16]
    )

    order.$isDeleted = false
    await purge(order)
    assert.deepEqual(await quantities(), [4, 8, 16])
  })

  test('lists of columns that do not pair up are refused', ({ assert }) => {
    const declare = (options: object) => () => {
      class Note extends modelOn('notes') {
        @resourcefulColumn.string() declare shop: string
        @resourcefulBelongsTo(() => Order, options) declare order: never
      }
      describeModel(Note)
    }
    assert.throws(
      declare({ foreignKey: 'shop' }),
      /localKey is \[shop, number\], but foreignKey is \[shop\]/
    )
    assert.throws(declare({ foreignKey: ['store', 'id'] }), /Note has no column "store"/)
    assert.throws(declare({ foreignKey: ['id', 'id'] }), /duplicate/)
  })
})

test.group('Keys of several columns | a part that the database assigns', (group) => {
  useTables(group, {
    key_events(table) {
      // SQLite numbers only a key of one column.
      const types = { 'better-sqlite3': 'integer default 1', 'postgres': 'serial' }
      table.specificType('id', types[dialect()] ?? 'integer auto_increment')
      table.integer('year')
      table.primary(['id', 'year'])
    },
  })

  test('is read back into its own property', async ({ assert }) => {
    class Event extends compose(BaseModel, withResourceful()) {
      static table = 'key_events'
      @resourcefulColumn.integer({ isPrimary: true, readOnly: true }) declare id: number
      @resourcefulColumn.integer({ isPrimary: true }) declare year: number
    }
    assert.containSubset(await Event.create({ year: 2030 }), { id: 1, year: 2030 })
  })
})
