import { randomUUID } from 'node:crypto'
import { compose } from '@adonisjs/core/helpers'
import { BaseModel } from '@adonisjs/lucid/orm'
import db from '@adonisjs/lucid/services/db'
import type { BelongsTo, HasMany } from '@adonisjs/lucid/types/relations'
import { test } from '@japa/runner'
import {
  resource,
  resourcefulBelongsTo,
  resourcefulColumn,
  resourcefulHasMany,
  withResourceful,
} from 'adonis-anemone/resources'
import type { DateTime } from 'luxon'
import { apiAs, faults } from '#tests/fixtures/resources/api'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf } from '#tests/fixtures/resources/define'
import { OPEN } from '#tests/fixtures/resources/rules'
import { dialect, useTables } from '#tests/fixtures/resources/tables'
import { useWorld } from '#tests/fixtures/resources/world'

const open = () =>
  compose(
    BaseModel,
    withResourceful({ accessControlFilters: OPEN, scope: (query) => query.whereRaw('1 = 1') })
  )

class Invoice extends open() {
  static table = 'Res Invoice'

  @resourcefulColumn.bigint({ isPrimary: true, columnName: 'InvoiceId' }) declare invoiceId: bigint
  @resourcefulColumn.dateTime({ columnName: 'Invoice Date', nullable: true })
  declare invoiceDate: DateTime
  @resourcefulHasMany(() => Line, { foreignKey: 'InvoiceId' }) declare lines: HasMany<typeof Line>
}

class Line extends open() {
  static table = 'ResInvoiceLine'

  @resourcefulColumn.string({ isPrimary: true, format: 'uuid', default: () => randomUUID() })
  declare uuid: string
  @resourcefulColumn.bigint({ columnName: 'InvoiceId' }) declare invoiceId: bigint
  @resourcefulColumn.decimal({ columnName: 'UnitPrice', precision: 10, scale: 2, default: '0.99' })
  declare unitPrice: string
  @resourcefulColumn.integer({ columnName: 'order', default: 1 }) declare order: number
  @resourcefulBelongsTo(() => Invoice, { foreignKey: 'invoiceId' }) declare invoice: BelongsTo<
    typeof Invoice
  >
}

test.group('resources | keys and legacy tables', (group) => {
  useTables(group, {
    [Invoice.table](table) {
      table.bigIncrements('InvoiceId')
      table.datetime('Invoice Date', { useTz: false })
    },
    [Line.table](table) {
      table.uuid('uuid').primary()
      table.bigInteger('InvoiceId')
      table.decimal('UnitPrice', 10, 2)
      table.integer('order')
    },
  })
  const [invoices, lines] = [
    () => resource(Invoice, contextOf()),
    () => resource(Line, contextOf()),
  ]

  test('a bigint key keeps every digit, through relations and cursors', async ({ assert }) => {
    const [even, odd] = ['9007199254740992', '9007199254740993']
    for (const invoiceId of [even, odd])
      assert.containSubset(await invoices().create({ invoiceId }), { invoiceId })
    const { uuid } = await lines().create({ invoiceId: odd })

    const first = await invoices().list({ fields: 'invoiceId,lines.uuid', cursor: '', perPage: 1 })
    const second = await invoices().list({
      fields: 'invoiceId,lines.uuid',
      cursor: first.nextCursor!,
    })
    assert.deepEqual(
      [...first.records, ...second.records],
      [
        { invoiceId: even, lines: [] },
        { invoiceId: odd, lines: [{ uuid }] },
      ]
    )
    assert.containSubset(await lines().related(uuid, 'invoice'), { invoiceId: odd })
    assert.containSubset(await invoices().related(even, 'lines'), { total: 0 })

    await invoices().update(odd, { invoiceDate: '2030-01-01' })
    assert.containSubset(await invoices().read(even), { invoiceDate: null })
    await invoices().delete(odd)
    assert.containSubset(await invoices().list(), { total: 1, records: [{ invoiceId: even }] })
  })

  test('a UUID key is found in either case, and other text is not', async ({ assert }) => {
    const { invoiceId } = await invoices().create({})
    const { uuid } = await lines().create({ invoiceId })

    assert.containSubset(await lines().update(uuid.toUpperCase(), { order: 2 }), {
      uuid,
      order: 2,
      unitPrice: '0.99',
    })
    assert.containSubset(await failureOf(lines().read('abc')), { status: 404 })
    assert.containSubset(await failureOf(lines().list({ filter: 'uuid:abc' })), { status: 400 })
    assert.containSubset(await lines().list({ filter: `uuid:${uuid.slice(0, 8)}*` }), { total: 1 })
  })

  test('reads and filters times as other programs wrote them', async ({ assert }) => {
    const texts = ['2009-01-01 10:00:00', '2009-01-01T10:00:00', '2009-01-01 10:00:00.000']
    if (dialect() === 'better-sqlite3')
      texts.push('2009-01-01T10:00:00.000Z', '2008-12-31T23:00:00-11:00')
    await db.table(Invoice.table).multiInsert(texts.map((text) => ({ 'Invoice Date': text })))

    for (const filter of ['invoiceDate:2009-01-01', 'invoiceDate:2009-01-01T10:00:00Z']) {
      const { records } = await invoices().list({ filter })
      assert.deepEqual(
        records.map(({ invoiceDate }) => invoiceDate),
        texts.map(() => '2009-01-01T10:00:00.000Z')
      )
    }
    assert.containSubset(await invoices().list({ filter: 'invoiceDate:>2009-01-01T11:00:00Z' }), {
      total: 0,
    })
  })
})

test.group('resources | string keys', (group) => {
  useWorld(group)
  const api = apiAs()

  test('the key "{$self}" can be reached at its Location')
    .with(['a/b c?d#e', '100%', '%41', 'größe', '007'])
    .run(async ({ assert }, slug) => {
      const { headers } = await api.post('tags', { slug })
      const answer = await apiAs(undefined, '').get(headers.get('location')!.slice(1))
      assert.containSubset(answer, { status: 200, body: { slug } })
    })

  test('a string key is required, unique and fixed', async ({ assert }) => {
    assert.deepEqual(faults(await api.post('tags', {})), ['slug:required'])
    assert.containSubset(await api.post('tags', { slug: 'easy' }), { status: 409 })
    assert.deepEqual(faults(await api.patch('tags/easy', { slug: 'hard' })), ['slug:immutable'])
    assert.containSubset(await api.put('tags/easy', { slug: 'easy' }), { status: 200 })
    assert.containSubset(await api.get('tags/EASY'), { status: 404 })
  })
})
