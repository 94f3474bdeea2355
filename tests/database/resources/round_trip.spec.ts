import { test } from '@japa/runner'
import { anyone, resource, resourcefulColumn } from 'adonis-anemone/resources'
import { csvOf } from '#tests/fixtures/csv/client'
import { PageVisitor } from '#tests/fixtures/pages/visitor'
import { apiAs } from '#tests/fixtures/resources/api'
import { contextOf } from '#tests/fixtures/resources/callers'
import { modelOn } from '#tests/fixtures/resources/define'
import { submitWhole } from '#tests/fixtures/values/form'
import {
  createTables,
  fillTables,
  ROWS_PER_DRAWER,
  storedRows,
} from '#tests/fixtures/values/tables'
import { useSetting } from '#tests/support/settings'

const SEED = Number(process.env.TEST_SEED ?? 22)
const ROWS = 3 * ROWS_PER_DRAWER

const [PREFIX, LISTED] = ['/api/fixtures/values', '/api/fixtures/listed-values']

/** Reads all records and sends them back whole, with this name. Returns the responses. */
type Way = (name: string) => Promise<{ status: number; text: string }[]>

async function inTurn<Item, Result>(items: Item[], run: (item: Item) => Promise<Result>) {
  const results: Result[] = []
  for (const item of items) results.push(await run(item))
  return results
}

async function recordsOf(path: string, prefix = PREFIX, query = {}): Promise<any[]> {
  const { body } = await apiAs(undefined, prefix).get(path, { perPage: ROWS, ...query })
  return body.records
}

const singly =
  (method: string, path: string, prefix = PREFIX): Way =>
  async (name) =>
    inTurn(await recordsOf(path, prefix), (record) =>
      apiAs(undefined, prefix).call(method, `${path}/${record.id}`, { ...record, name })
    )

const batch: Way = async (name) => {
  const records = await recordsOf('specimens')
  const operations = records.map((one) => ({ op: 'update', id: one.id, data: { ...one, name } }))
  return [await apiAs(undefined, PREFIX).post('specimens/_batch', { operations })]
}

const nested =
  (prefix: string): Way =>
  async (name) =>
    inTurn(await recordsOf('drawers', prefix, { include: 'specimens' }), ({ id, specimens }) =>
      apiAs(undefined, prefix).put(`drawers/${id}`, {
        specimens: specimens.map((record) => ({ ...record, name })),
      })
    )

const form =
  (path: string): Way =>
  async (name) =>
    inTurn(await recordsOf(path), async ({ id }) => {
      const page = await new PageVisitor().open(`/fixtures/values/${path}/${id}/edit`)
      return submitWhole(page, (control, value) => (/(^|\.)name$/.test(control) ? name : value))
    })

const csv =
  (path: string, query = {}, prefix = PREFIX): Way =>
  async (name) => {
    const client = csvOf(path, undefined, prefix)
    const { text } = await client.export(query)
    return [await client.import(`\ufeff${text.replaceAll(/(?<=^\d+,)old,/gm, `${name},`)}`, query)]
  }

const inBerlin =
  (way: Way): Way =>
  (name) => {
    useSetting('anemone.locale', () => 'de')
    useSetting('anemone.timeZone', () => 'Europe/Berlin')
    return way(name)
  }

const WAYS: Record<string, Way> = {
  'PUT': singly('PUT', 'specimens'),
  'PATCH, past a validation that refuses it': singly('PATCH', 'strict'),
  'PUT, by a caller who may list but not read': singly('PUT', 'specimens', LISTED),
  'a batch': batch,
  'its parent': nested(PREFIX),
  'its parent, by a caller who may list but not read': nested(LISTED),
  'a multipart form': form('specimens'),
  'a form in another language and zone': inBerlin(form('drawers')),
  'a form, past a validation that refuses it': form('strict'),
  "the rows of its parent's form": form('drawers'),
  'CSV': csv('specimens'),
  'CSV in another language and zone': inBerlin(csv('specimens')),
  'CSV in a time zone, past a validation that refuses it': csv('strict', {
    timeZone: 'Asia/Kathmandu',
  }),
}

test.group('resources | a record that is sent back whole', (group) => {
  group.setup(createTables)

  for (const [index, [title, sendBack]] of Object.entries(WAYS).entries()) {
    test(`changes no stored byte through ${title}`, async ({ assert }) => {
      await fillTables(ROWS, SEED + 1000 * index)
      const before = await storedRows()
      assert.lengthOf(before, ROWS)

      // First nothing is edited, and so nothing is saved. Then only the name is.
      for (const name of ['old', 'new']) {
        for (const { status, text } of await sendBack(name)) assert.equal(status, 200, text)
        const after = await storedRows()
        for (const [row, { values, ...rest }] of after.entries()) {
          for (const [column, value] of Object.entries(values))
            assert.equal(value, before[row].values[column], `${column} of row ${row + 1}`)
          assert.deepEqual(rest, { name, isSaved: name === 'new' }, `Row ${row + 1}`)
        }
      }
    }).timeout(60_000)
  }

  test('confirms no guess at a value that a list hides from the caller', async ({ assert }) => {
    const nobody = () => false
    const guessing = (list = anyone) => {
      const accessControlFilters = { list: [list], update: [anyone] }
      class Guessed extends modelOn('val_specimens', { accessControlFilters }) {
        @resourcefulColumn.string({ writeAccessControlFilters: [nobody] }) declare name: string

        @resourcefulColumn.integer({
          readAccessControlFilters: [nobody],
          writeAccessControlFilters: [nobody],
        })
        declare drawerId: number
      }
      Guessed.before('fetch', (query) => void query.whereNot('id', 2))
      return (id: number, data: object) =>
        resource(Guessed, contextOf())
          .update(id, data)
          .then(
            () => 'ignored',
            ({ status }) => status
          )
    }
    await fillTables(2, SEED)

    assert.equal(await guessing()(1, { name: 'old' }), 'ignored')
    assert.equal(await guessing()(1, { name: 'new' }), 401)
    assert.equal(await guessing()(1, { drawerId: 1 }), 401)
    assert.equal(await guessing()(2, { name: 'old' }), 401)
    assert.equal(await guessing(nobody)(1, { name: 'old' }), 401)
  })
})
