import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { visit } from '#tests/fixtures/pages/visitor'
import { apiAs } from '#tests/fixtures/resources/api'
import { COLUMNS } from '#tests/fixtures/values/columns'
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

  test('no filter, sort or group on any of them is a fault', async ({ assert }) => {
    const faults: string[] = []
    for (const { name } of COLUMNS) {
      for (const path of [
        `specimens?filter=${name}:1`,
        `specimens?filter=${name}:>1`,
        `specimens?filter=${name}:*a*`,
        `specimens?sort=${name}&cursor=&perPage=1`,
        `specimens/_aggregate?groupBy=${name}`,
      ]) {
        const { status } = await api.get(path)
        if (status !== 200 && status !== 400) faults.push(`${path}: ${status}`)
      }
    }
    assert.deepEqual(faults, [])
  }).timeout(60_000)

  test('the list, its search and a detail page open', async ({ assert }) => {
    for (const path of ['specimens', 'specimens?q=a', 'specimens/1']) {
      const { status, text } = await visit(`/fixtures/values/${path}`)
      assert.equal(status, 200)
      assert.notInclude(text, '[object')
    }
  })
})
