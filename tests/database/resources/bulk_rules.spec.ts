import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { resource, resourcefulColumn } from 'adonis-anemone/resources'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf, modelOn } from '#tests/fixtures/resources/define'
import { OPEN } from '#tests/fixtures/resources/rules'
import { SAMPLE_TABLES, useTables } from '#tests/fixtures/resources/tables'
import { ANN } from '#tests/fixtures/resources/world'

async function hasRoom() {
  const rows = await db.from('res_samples')
  return rows.length < 2
}

const THREE = ['a', 'b', 'c'].map((text) => ({ op: 'create' as const, data: { text } }))

test.group('resources | a rule that reads the database', (group) => {
  useTables(group, SAMPLE_TABLES)

  test("is asked again for each of many writes, as a model's rule", async ({ assert }) => {
    class Rationed extends modelOn('res_samples', {
      accessControlFilters: { ...OPEN, create: [hasRoom] },
    }) {
      @resourcefulColumn.string() declare text: string
    }
    const samples = resource(Rationed, contextOf(ANN))

    assert.containSubset(await failureOf(samples.batch(THREE)), {
      status: 403,
      extensions: { index: 2 },
    })
    assert.containSubset(await samples.writeAll(THREE), { errors: [{ index: 2 }] })
    assert.isEmpty(await db.from('res_samples'))
  })

  test("is asked again for each of many writes, as a field's rule", async ({ assert }) => {
    class Rationed extends modelOn('res_samples') {
      @resourcefulColumn.string({ writeAccessControlFilters: [hasRoom] }) declare text: string
    }
    const refusal = await failureOf(resource(Rationed, contextOf(ANN)).batch(THREE))

    assert.containSubset(refusal, { status: 403, extensions: { index: 2, field: 'text' } })
  })
})
