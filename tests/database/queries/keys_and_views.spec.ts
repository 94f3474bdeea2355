import { compose } from '@adonisjs/core/helpers'
import { BaseModel } from '@adonisjs/lucid/orm'
import type { BelongsTo, HasMany } from '@adonisjs/lucid/types/relations'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import {
  resource,
  resourcefulAggregate,
  resourcefulBelongsTo,
  resourcefulColumn as field,
  resourcefulHasMany,
  withResourceful,
} from 'adonis-anemone/resources'
import type { DateTime } from 'luxon'
import { contextOf } from '#tests/fixtures/resources/callers'
import { OPEN } from '#tests/fixtures/resources/rules'
import { useTables } from '#tests/fixtures/resources/tables'

const foreignKey = ['shop', 'number']

class Till extends compose(BaseModel, withResourceful({ accessControlFilters: OPEN })) {
  static table = 'q_tills'

  @field.string({ isPrimary: true }) declare shop: string
  @field.integer({ isPrimary: true }) declare number: number
  @resourcefulHasMany(() => Sale, { foreignKey }) declare sales: HasMany<typeof Sale>
  @resourcefulAggregate('sales', 'sum:price', { filter: 'details.kg:>=1' }) declare heavy: string
}

/** It has no key. */
class Sale extends compose(
  BaseModel,
  withResourceful({ accessControlFilters: OPEN, readOnly: true })
) {
  static table = 'q_sales'

  @field.string() declare shop: string
  @field.integer() declare number: number
  @field.decimal({ precision: 14, scale: 2 }) declare price: string
  @field.date() declare day: DateTime
  @field.json() declare details: unknown
  @resourcefulBelongsTo(() => Till, { foreignKey }) declare till: BelongsTo<typeof Till>
}

test.group('queries | a key of two columns, over read-only rows with JSON', (group) => {
  useTables(group, {
    q_tills(table) {
      table.string('shop', 10)
      table.integer('number')
      table.primary(foreignKey)
    },
    q_sales(table) {
      table.string('shop', 10)
      table.integer('number')
      table.decimal('price', 14, 2)
      table.date('day')
      table.json('details')
    },
  })
  group.each.setup(async () => {
    const sales = [
      ['a', 1, '0.10', '2030-01-31', { kg: 1 }],
      ['a', 1, '0.20', '2030-02-01', { kg: 10 }],
      ['a', 1, '5.00', '2030-02-01', { kg: true }],
      ['a', 2, '-900000000000.07', '2030-02-28', { kg: 9 }],
      ['b', 1, '7.00', '2030-03-01', 9],
    ] as const
    const rows = sales.map(([shop, number, price, day, details]) => ({
      shop,
      number,
      price,
      day,
      details: JSON.stringify(details),
    }))
    await db.table('q_sales').multiInsert(rows)
    await db
      .table('q_tills')
      .multiInsert(rows.slice(2).map(({ shop, number }) => ({ shop, number })))
  })

  const tills = () => resource(Till, contextOf())

  test('filters, aggregate fields and includes follow the whole key', async ({ assert }) => {
    const { records } = await tills().list({
      sort: '-heavy',
      include: { sales: { sort: '-details.kg', limit: 1, fields: 'details' } },
    })
    assert.deepEqual(records, [
      { shop: 'a', number: 1, heavy: '0.30', sales: [{ details: { kg: 10 } }] },
      { shop: 'b', number: 1, heavy: '0.00', sales: [{ details: 9 }] },
      { shop: 'a', number: 2, heavy: '-900000000000.07', sales: [{ details: { kg: 9 } }] },
    ])

    const others = await tills().list({ filter: 'NOT sales:(details.kg:>5 price:>0)' })
    assert.deepEqual(
      others.records.map(({ shop, number }) => shop + number),
      ['a2', 'b1']
    )
  })

  test('rows without a key have groups by period, and a top list', async ({ assert }) => {
    const { groups } = await resource(Sale, contextOf()).aggregate({
      filter: 'till:(heavy:>=0)',
      groupBy: 'day:month',
      select: 'sum:price',
      sort: '-sum:price',
      limit: 2,
    })
    assert.deepEqual(groups, [
      { 'day:month': '2030-03-01', 'sum': { price: '7.00' } },
      { 'day:month': '2030-02-01', 'sum': { price: '5.20' } },
    ])
  })
})
