import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { describeModel, resource } from 'adonis-anemone/resources'
import { visit } from '#tests/fixtures/pages/visitor'
import { apiAs } from '#tests/fixtures/resources/api'
import { contextOf } from '#tests/fixtures/resources/callers'
import { COLUMNS, dialect } from '#tests/fixtures/values/columns'
import { Specimen } from '#tests/fixtures/values/models'
import { createTables, fillTables, SAMPLE_ROWS } from '#tests/fixtures/values/tables'
import { planField } from '../../../src/scaffold/schema/fields.js'
import { readSchema } from '../../../src/scaffold/schema/read_schema.js'

const api = apiAs(undefined, '/api/fixtures/values')

test.group('resources | every type of column', (group) => {
  group.setup(createTables)
  group.each.setup(() => fillTables(SAMPLE_ROWS, 1))

  test("a pull gives each the field that these tests' model has", async ({ assert }) => {
    const tables = await readSchema(db.connection())
    const { columns } = tables.find(({ name }) => name === Specimen.table)!

    assert.deepEqual(
      columns.slice(-COLUMNS.length).map((column) => planField(column)),
      COLUMNS.map((column) => planField(column))
    )
  })

  test('each is shown the same in a list, a record and a Lucid model', async ({ assert }) => {
    const expected = COLUMNS.map(({ name, samples }) => [name, samples.map(([, shown]) => shown)])
    const { body } = await api.get('specimens', { perPage: SAMPLE_ROWS })
    const answers = await Promise.all(body.records.map(({ id }) => api.get(`specimens/${id}`)))
    const models = JSON.parse(JSON.stringify(await Specimen.query().orderBy('id')))

    for (const records of [body.records, answers.map((answer) => answer.body), models]) {
      const shown = COLUMNS.map(({ name, samples }) => [
        name,
        samples.map((_, row) => records[row][name]),
      ])
      assert.deepEqual(Object.fromEntries(shown), Object.fromEntries(expected))
    }
  })

  test('a value that is written reads back the same, unless it is refused or read-only', async ({
    assert,
  }) => {
    const { fields } = describeModel(Specimen)
    const specimens = resource(Specimen, contextOf())
    const unwritten = new Set(COLUMNS.filter(({ name }) => !fields.get(name)!.readOnly))

    for (const column of COLUMNS) {
      const { name, samples } = column
      for (const [, value] of samples) {
        await db.from(Specimen.table).where('id', 1).update(name, null)
        const saved = await specimens.update(1, { [name]: value }).catch((error) => {
          assert.equal(error.status, 422, `${name}: ${error}`)
        })
        if (!saved) continue
        const expected = column.type === 'uuid' ? String(value).toLowerCase() : value
        assert.deepEqual(saved[name], fields.get(name)!.readOnly ? null : expected, name)
        unwritten.delete(column)
      }
    }
    // An unsigned bigint's sample is beyond 2⁶³, and the decimal's beyond 35 digits.
    assert.deepEqual(
      [...unwritten].map(({ declared }) => declared),
      dialect === 'mysql' ? ['bigint(20) unsigned', 'decimal(65,0)'] : []
    )
  }).timeout(60_000)

  if (dialect === 'postgres') {
    test('text that the database cannot parse is refused, with its field', async ({ assert }) => {
      for (const { name, type } of COLUMNS.filter((one) =>
        /^(interval|numrange)$/.test(one.type)
      )) {
        const data = { name: 'a', drawerId: 9, [name]: '[2,1)' }
        const errors = [{ field: name, rule: 'type', message: `${name} must be a valid ${type}` }]

        assert.containSubset(await api.patch('specimens/1', data), { body: { errors } })
        assert.containSubset(await api.post('specimens', data), { body: { errors } })
      }
    })
  }

  test('no filter, sort or group on any of them is a fault', async ({ assert }) => {
    const faults: string[] = []
    for (const { name } of COLUMNS) {
      for (const path of [
        `specimens?filter=${name}:1`,
        `specimens?filter=${name}:>1`,
        `specimens?filter=${name}:*a*`,
        `specimens?sort=${name}&cursor=&perPage=1`,
        `specimens/_aggregate?groupBy=${name}`,
        `specimens/_aggregate?select=min:${name},max:${name}`,
      ]) {
        const { status } = await api.get(path)
        if (status !== 200 && status !== 400) faults.push(`${path}: ${status}`)
      }
    }
    assert.deepEqual(faults, [])
  }).timeout(60_000)

  test('a cursor visits each row once, whichever of them it is sorted by', async ({ assert }) => {
    const specimens = resource(Specimen, contextOf())
    const { fields } = describeModel(Specimen)

    for (const { name: sort } of COLUMNS.filter(({ name }) => fields.get(name)!.comparable)) {
      const { records } = await specimens.list({ sort, fields: 'id', perPage: SAMPLE_ROWS })
      const visited: unknown[] = []
      let cursor: string | null = ''
      while (cursor !== null && visited.length <= SAMPLE_ROWS) {
        const page = await specimens.list({ sort, fields: 'id', perPage: 1, cursor })
        visited.push(...page.records)
        cursor = page.nextCursor
      }
      assert.deepEqual(visited, records, sort)
    }
  }).timeout(60_000)

  test('the list, its search and a detail page open', async ({ assert }) => {
    for (const path of ['specimens', 'specimens?q=a', 'specimens/1']) {
      const { status, text } = await visit(`/fixtures/values/${path}`)
      assert.equal(status, 200)
      assert.notInclude(text, '[object')
    }
  })
})
