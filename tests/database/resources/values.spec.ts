import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { resource, resourcefulColumn } from 'adonis-anemone/resources'
import { DateTime, Settings } from 'luxon'
import { apiAs, faults, pluck } from '#tests/fixtures/resources/api'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf, modelOn } from '#tests/fixtures/resources/define'
import { Sample } from '#tests/fixtures/resources/sample'
import { dialect, SAMPLE_TABLES, useTables } from '#tests/fixtures/resources/tables'

const api = apiAs()

test.group('resources | values', (group) => {
  useTables(group, SAMPLE_TABLES)

  test('gives each kind its JSON form, and its own type on the model', async ({ assert }) => {
    const { body } = await api.post(
      'samples',
      `{ "big": 9007199254740993, "price": 1.5, "flag": false, "moment": "2030-06-01T12:00:00.25+02:00",
         "day": "2030-06-01", "bytes": "AAEC/w==", "items": [1, "a", [null]], "settings": { "a": [] } }`
    )
    const expected = {
      big: '9007199254740993',
      price: '1.50',
      flag: false,
      moment: '2030-06-01T10:00:00.250Z',
      day: '2030-06-01',
      bytes: 'AAEC/w==',
      items: [1, 'a', [null]],
      settings: { a: [] },
    }
    assert.containSubset(body, expected)

    const sample = await Sample.findOrFail(body.id)
    assert.strictEqual(sample.big, 9007199254740993n)
    assert.strictEqual(sample.flag, false)
    assert.isTrue(DateTime.isDateTime(sample.day))
    assert.deepEqual(sample.bytes, Buffer.from([0, 1, 2, 255]))
    assert.deepEqual(sample.toJSON(), body)
  })

  test('stores text as it is sent', async ({ assert }) => {
    for (const text of ['', '  edges \r\n', '&amp; 🪸 \\ ? $1', 'null']) {
      assert.containSubset(await api.post('samples', { text }), { body: { text } })
    }
  })

  test('days and instants stay put when the server is in {$self}')
    .with(['America/Los_Angeles', 'Pacific/Kiritimati', 'Asia/Kolkata'])
    .run(async ({ assert, cleanup }, zone) => {
      // This wall-clock time does not exist in Los Angeles.
      const values = { day: '2030-03-10', moment: '2030-03-10T02:30:00.000Z' }
      const { body: before } = await api.post('samples', values)

      const original = process.env.TZ
      const moveTo = (name?: string) => {
        if (name) process.env.TZ = name
        else delete process.env.TZ
        Settings.resetCaches()
      }
      moveTo(zone)
      cleanup(() => moveTo(original))
      assert.notEqual(new Date().getTimezoneOffset(), 0)

      await api.post('samples', values)
      await Sample.create({
        day: DateTime.local(2030, 3, 10),
        moment: DateTime.fromISO(values.moment),
      })
      await Sample.create({
        day: new Date(2030, 2, 10) as any,
        moment: new Date(values.moment) as any,
      })

      const query = { filter: `day:${values.day} moment:${values.moment}`, fields: 'day,moment' }
      assert.deepEqual(
        await api.get('samples', query).then(({ body }) => body.records),
        Array(4).fill(values)
      )
      assert.containSubset(
        await Sample.findOrFail(before.id).then((sample) => sample.toJSON()),
        values
      )
    })

  if (process.env.TEST_DATABASE_URL?.startsWith('mysql')) {
    test("a MySQL session is in UTC, whatever its server's zone", async ({ assert }) => {
      const [[{ zone }]] = await db.rawQuery('select @@session.time_zone as zone')
      assert.equal(zone, '+00:00')
    })
  }

  test('days and instants stay put when the database is at {$self}')
    .with(['-08:00', '+13:00'])
    .run(async ({ assert }, offset) => {
      const client = await db.transaction()
      const moveTo = (zone: string) =>
        client.rawQuery(
          dialect() === 'postgres'
            ? `set local time zone interval ${zone}`
            : `set time_zone = ${zone}`
        )
      const samples = resource(Sample, contextOf(), { client })

      try {
        if (process.env.TEST_DATABASE_URL) await moveTo(`'${offset}'`)
        for (const moment of [
          '0001-01-01T00:00:00.000Z',
          '2030-06-01T23:30:00.000Z',
          '9999-12-31T23:59:59.000Z',
        ]) {
          const values = { day: moment.slice(0, 10), moment }
          await samples.create(values)
          const { records } = await samples.list({
            filter: `moment:${values.day}`,
            fields: 'day,moment',
          })
          assert.deepEqual<unknown>(records, [values])
        }
      } finally {
        if (dialect() === 'mysql') await moveTo("'+00:00'")
        await client.rollback()
      }
    })

  const REFUSED: [string, string][] = [
    ['"text": "a\\u0000b"', 'text:characters'],
    ['"text": "\\ud800"', 'text:characters'],
    ['"text": 5', 'text:type'],
    ['"amount": 1.5', 'amount:integer'],
    ['"amount": 9007199254740993', 'amount:range'],
    ['"ratio": 1e999', 'ratio:range'],
    ['"big": "9223372036854775808"', 'big:maximum'],
    ['"big": 1.5', 'big:type'],
    ['"big": "x"', 'big:type'],
    ['"price": "1.234"', 'price:scale'],
    ['"price": "12345678901"', 'price:precision'],
    ['"price": 0.30000000000000004', 'price:type'],
    ['"flag": 1', 'flag:type'],
    ['"day": "2030-02-30"', 'day:type'],
    ['"day": "2030-01-01T10:00:00Z"', 'day:type'],
    ['"moment": "tomorrow"', 'moment:type'],
    ['"moment": "0000-01-01T00:00:00Z"', 'moment:type'],
    ['"moment": 1700000000', 'moment:type'],
    ['"bytes": "not base64!"', 'bytes:type'],
    [`"bytes": "${'A'.repeat(24)}"`, 'bytes:maxLength'],
    ['"settings": []', 'settings:type'],
    ['"settings": "{}"', 'settings:type'],
    ['"settings": { "a": "\\u0000" }', 'settings:json'],
    ['"settings": { "__proto__": {} }', 'settings:json'],
    ['"items": [9007199254740993]', 'items:json'],
    ['"items": [1e20]', 'items:json'],
    [`"items": ${'['.repeat(32)}${']'.repeat(32)}`, 'items:json'],
  ]

  test('refuses {0}')
    .with(REFUSED)
    .run(async ({ assert }, [member, fault]) => {
      assert.deepEqual(faults(await api.post('samples', `{ ${member} }`)), [fault])
    })

  test('takes JSON as deep as it says it does', async ({ assert }) => {
    assert.containSubset(
      await api.post('samples', `{ "items": ${'['.repeat(31)}${']'.repeat(31)} }`),
      { status: 201 }
    )
  })

  test('a number that its column cannot hold is kept or refused, never a fault', async ({
    assert,
  }) => {
    const answer = await api.post('samples', { amount: 2 ** 40 })
    assert.containSubset(
      answer,
      dialect() === 'better-sqlite3' ? { body: { amount: 2 ** 40 } } : { status: 422 }
    )
  })

  test('refuses a decimal that the database would round', async ({ assert }) => {
    class Loose extends modelOn(Sample.table) {
      @resourcefulColumn.decimal() declare price: string
    }
    const error = await failureOf(
      resource(Loose, contextOf()).create({ price: '1.2345678901234567891' })
    )
    assert.containSubset(error, { status: 422, errors: [{ field: 'price', rule: 'precision' }] })
    assert.isNull(await Loose.first())
  })

  test('saves JSON whose keys Lucid would take for its own', async ({ assert }) => {
    const { body } = await api.post('samples', { settings: { valueOf: 1 } })
    for (const settings of [{ valueOf: 2 }, { isDirty: false }, { constructor: { a: 1 } }]) {
      const answer = await api.patch(`samples/${body.id}`, { settings })
      assert.equal(JSON.stringify(answer.body.settings), JSON.stringify(settings))
    }
  })

  test('pages and filters by instants that differ by less than callers see', async ({ assert }) => {
    const suffix = dialect() === 'postgres' ? '+00' : ''
    await db.table(Sample.table).multiInsert(
      [3, 1, 2].map((amount) => ({
        amount,
        moment: `2030-01-01 00:00:00.00000${amount}${suffix}`,
      }))
    )

    const first = await api.get('samples', { sort: 'moment', cursor: '', perPage: 2 })
    const second = await api.get('samples', { sort: 'moment', cursor: first.body.nextCursor })
    assert.deepEqual([...pluck(first, 'amount'), ...pluck(second, 'amount')], [1, 2, 3])
    assert.lengthOf(
      pluck(await api.get('samples', { filter: 'moment:2030-01-01T00:00:00.000Z' }), 'id'),
      3
    )
  })

  test("honours a column's own prepare and consume, in filters and aggregates too", async ({
    assert,
  }) => {
    class Priced extends modelOn(Sample.table) {
      @resourcefulColumn.number({
        columnName: 'amount',
        prepare: (euros) => euros * 100,
        consume: (cents) => cents / 100,
      })
      declare euros: number
    }
    const priced = resource(Priced, contextOf())
    await priced.create({ euros: 2.5 })

    assert.containSubset(await Sample.first(), { amount: 250 })
    assert.containSubset(await priced.list({ filter: 'euros:2.5' }), { records: [{ euros: 2.5 }] })
    assert.deepEqual(await priced.aggregate({ select: 'max:euros' }), {
      groups: [{ max: { euros: 2.5 } }],
    })
  })
})
