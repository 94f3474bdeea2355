import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { describeModel, resource, resourcefulColumn } from 'adonis-anemone/resources'
import { csvOf, lines, places } from '#tests/fixtures/csv/client'
import { visit } from '#tests/fixtures/pages/visitor'
import { apiAs, faults, pluck } from '#tests/fixtures/resources/api'
import { contextOf } from '#tests/fixtures/resources/callers'
import { modelOn } from '#tests/fixtures/resources/define'
import { useTables } from '#tests/fixtures/resources/tables'
import { Setting } from '#tests/fixtures/values/models'
import { portableSchema } from '../../../src/mcp/portable_schema.js'

const PREFIX = '/api/fixtures/values'
const api = apiAs(undefined, PREFIX)

const VALUES = ['5', 5, false, 'false', '', 0, -1.5, '"a"', '{}', 'null', [5, 'x'], { a: { b: 2 } }]

test.group('resources | json', (group) => {
  useTables(group, {
    val_settings(table) {
      table.increments()
      table.jsonb('value').notNullable()
      table.text('spare')
    },
  })

  const createAll = () =>
    api.post('settings/_batch', {
      operations: VALUES.map((value) => ({ op: 'create', data: { value, spare: value } })),
    })

  test('keeps the type of each value, in a JSON column and in a text column', async ({
    assert,
  }) => {
    const { body } = await createAll()
    const list = await api.get('settings')

    for (const records of [body.results, list.body.records, await Setting.query().orderBy('id')]) {
      for (const name of ['value', 'spare'])
        assert.deepEqual(
          records.map((record) => record[name]),
          VALUES
        )
    }
  })

  test('changes from each value to the next', async ({ assert }) => {
    const setting = await Setting.create({ value: true })
    for (const value of VALUES) {
      await api.patch(`settings/${setting.id}`, { value })
      await setting.refresh()
      assert.deepEqual(setting.value, value)
    }
  })

  test('saves a change inside a value, and no other', async ({ assert }) => {
    const { id } = await Setting.create({ value: { valueOf: { sizes: [1] } } })
    const setting = await Setting.findOrFail(id)
    assert.isFalse(setting.$isDirty)

    Object(setting.value).valueOf.sizes.push(2)
    assert.deepEqual(Object.keys(setting.$dirty), ['value'])
  })

  test('a change inside a value keeps the digits of its other numbers', async ({ assert }) => {
    const [long, huge] = ['0.12345678901234567890123', '123456789012345678901234567890']
    const json = `{"a": {"x": ${long}, "y": ${long}}, "list": [7, 1.0, ${huge}], "t": "\\"{1.0"}`
    await db.table(Setting.table).insert({ id: 1, value: json, spare: json })
    const { body } = await api.get('settings/1')
    for (const value of [body.value, body.spare]) {
      value.list.shift()
      value.a.y = 0.5
      value.b = { x: value.a.x }
    }
    assert.containSubset(await api.put('settings/1', body), { status: 200 })

    const texts = db.raw(`concat(value, ' ', spare) as texts`)
    const row = await db.from(Setting.table).select(texts).firstOrFail()
    const numbers = [long, '0.5', '1.0', huge, '1.0', String(Number(long))]
    assert.sameMembers(String(row.texts).match(/\d[\d.e+]*/g)!, [...numbers, ...numbers])
  })

  test("another column of the model gets the driver's value", async ({ assert }) => {
    class Raw extends modelOn(Setting.table) {
      @resourcefulColumn.json({ consume: (stored) => [stored] }) declare value: unknown
      @resourcefulColumn.json({ nullable: true }) declare spare: unknown
    }
    await Setting.create({ value: '5' })
    const { value } = await db.from(Setting.table).firstOrFail()

    assert.containSubset(await Raw.first(), { value: [value] })
  })

  test('is shown as text by a string field', async ({ assert }) => {
    class Text extends modelOn(Setting.table) {
      @resourcefulColumn.string() declare value: string
    }
    const { id } = await Setting.create({ value: [{ a: 1 }] })

    assert.containSubset(await resource(Text, contextOf()).read(id), { value: '[{"a":1}]' })
  })

  test('is required, and null only if it is nullable', async ({ assert }) => {
    assert.deepEqual(faults(await api.post('settings', {})), ['value:required'])
    assert.containSubset(await api.post('settings', { value: null }), { status: 422 })
    assert.deepEqual(faults(await api.post('settings', { value: '\0' })), ['value:json'])

    await api.post('settings', { value: 1, spare: null })
    assert.containSubset(await db.from(Setting.table).first(), { spare: null })
  })

  test('takes any value as its default and its example', async ({ assert }) => {
    class Preset extends modelOn(Setting.table) {
      @resourcefulColumn.json({ default: '5', example: 'dark' }) declare value: unknown
    }
    const { jsonSchema } = describeModel(Preset).fields.get('value')!

    assert.containSubset(await resource(Preset, contextOf()).create({}), { value: '5' })
    assert.containSubset(jsonSchema, { default: '5', examples: ['dark'] })
  })

  test('filters by its whole value, its items and its paths', async ({ assert }) => {
    await createAll()
    const found = async (filter: string) => pluck(await api.get('settings', { filter }), 'value')

    assert.deepEqual(await found('value:5'), ['5', 5, [5, 'x']])
    assert.deepEqual(await found('value:false'), [false, 'false'])
    assert.deepEqual(await found('value:<1'), [0, -1.5])
    assert.deepEqual(await found('value:fal*'), ['false'])
    assert.deepEqual(await found('value.a.b:>1'), [{ a: { b: 2 } }])
    assert.deepEqual(await found('value:*'), VALUES)
  })

  test('is JSON text in CSV', async ({ assert }) => {
    const csv = csvOf('settings', undefined, PREFIX)
    await createAll()
    const { text } = await csv.export({ fields: 'value' })
    await db.from(Setting.table).delete()
    await csv.import(text)

    assert.deepEqual(pluck(await api.get('settings'), 'value'), VALUES)
    assert.deepEqual(places(await csv.import(lines('value', 'dark'))), ['2:value:type'])
  })

  test('keeps a long number that a spreadsheet has shortened', async ({ assert }) => {
    const { body } = await api.post('settings', { value: 447911123456 })
    const csv = csvOf('settings', undefined, PREFIX)
    const answer = await csv.import(lines('id,value', `${body.id},4.47911E+11`))
    assert.deepEqual(places(answer), ['2:value:damaged'])
  })

  test('is JSON text in a form, which refuses any other', async ({ assert }) => {
    const page = await visit('/fixtures/values/settings/new')
    await page.submit({ value: '{ "a": ' })
    assert.include(page.text, 'must be valid JSON')

    await page.submit({ value: '"5"', spare: 'false' })
    assert.containSubset(await Setting.first(), { value: '5', spare: false })
    assert.include(page.text, '"5"')

    await page.follow('Edit')
    await page.submit({ value: '5', spare: 'null' })
    assert.containSubset(await Setting.first(), { value: 5, spare: null })
  })

  test('has every type in OpenAPI and in a tool', async ({ assert }) => {
    const types = ['object', 'array', 'string', 'number', 'boolean']
    const { body } = await api.get('openapi.json')
    const { value, spare } = body.components.schemas.Setting.properties

    assert.deepEqual([value.type, spare.type], [types, [...types, 'null']])
    assert.containSubset(portableSchema(value), { anyOf: types.map((type) => ({ type })) })
  })
})
