import { test } from '@japa/runner'
import fc from 'fast-check'
import { csvOf } from '#tests/fixtures/csv/client'
import { apiAs } from '#tests/fixtures/resources/api'
import { SAMPLE_TABLES, useTables } from '#tests/fixtures/resources/tables'
import { ADMIN, useWorld } from '#tests/fixtures/resources/world'

const RUNS = 15 * Number(process.env.TEST_FUZZ_RUNS ?? 10)
const COLUMNS = 'id text size ratio amount big price flag day moment bytes settings items'.split(
  ' '
)
const PIECES = [
  ...'019,.;-+/:eT Z"\'=%\t\n\r\0{}[]',
  ...[
    '12',
    '31',
    '2026',
    '0000',
    '999999999999',
    'Dec',
    'yes',
    'null',
    'sep=',
    '\u00a0',
    '\ufeff',
    '€',
    '🪸',
  ],
]

test.group('Bad input | parsers', (group) => {
  useWorld(group)
  useTables(group, SAMPLE_TABLES)

  test('a damaged cursor is refused', async ({ assert }) => {
    const api = apiAs(ADMIN)
    const query = { sort: 'title', perPage: 1 }
    const first = await api.get('tasks', { ...query, cursor: '' })
    const cursor: string = first.body.nextCursor
    const next = await api.get('tasks', { ...query, cursor })

    const property = fc.asyncProperty(
      fc.nat(cursor.length),
      fc.nat(8),
      fc.string(),
      async (at, cut, inserted) => {
        const damaged = cursor.slice(0, at) + inserted + cursor.slice(at + cut)
        const { status, body } = await api.get('tasks', { ...query, cursor: damaged })

        // Base64 ignores some characters, so a few of these are still the same cursor.
        if (status === 200) assert.deepEqual(body.records, next.body.records)
        else assert.equal(status, 400)
      }
    )
    await fc.assert(property, { seed: 1, numRuns: RUNS })
  })

  test('a CSV file is imported or refused', async ({ assert }) => {
    const cell = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 7 })
    const quoted = cell.map((text) => `"${text.replaceAll('"', '""')}"`)
    const column = fc.tuple(
      fc.constantFrom(...COLUMNS),
      fc.array(fc.oneof(cell, quoted, quoted), { minLength: 1, maxLength: 3 })
    )
    const file = fc.oneof(
      { arbitrary: column.map((parts) => parts.flat().join('\n')), weight: 6 },
      fc.uint8Array({ maxLength: 60 })
    )
    const statuses = new Set<number>()

    const property = fc.asyncProperty(file, async (contents) => {
      const { status, text } = await csvOf('samples', ADMIN).import(contents)
      assert.isBelow(status, 500, text)
      statuses.add(status)
    })
    await fc.assert(property, { seed: 2, numRuns: RUNS })
    assert.includeMembers([...statuses], [200, 422])
  })
})
