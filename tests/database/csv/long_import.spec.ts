import { Readable } from 'node:stream'
import server from '@adonisjs/core/services/server'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { resource } from 'adonis-anemone/resources'
import { importCsv } from '../../../src/api/csv/import.js'
import { csvOf, lines } from '#tests/fixtures/csv/client'
import { apiAs } from '#tests/fixtures/resources/api'
import { contextOf } from '#tests/fixtures/resources/callers'
import { Sample } from '#tests/fixtures/resources/sample'
import { SAMPLE_TABLES, useTables } from '#tests/fixtures/resources/tables'
import { baseUrl } from '#tests/support/environment'
import { eventually } from '#tests/support/eventually'

const numbered = (count: number) =>
  lines('amount', ...Array.from({ length: count }, (_, n) => `${n}`))
const run = (file: string, options = {}, ctx = contextOf()) =>
  importCsv(ctx, resource(Sample, ctx), Readable.from([file]), options)
const stored = () => db.from('res_samples').select('id')

test.group('CSV import: while it runs', (group) => {
  useTables(group, SAMPLE_TABLES)

  /** Holds an import inside its transaction, at the row with this amount. */
  function holdAt(amount: number, cleanup: (undo: () => void) => void) {
    const [reached, gate] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()]
    const hook = async (sample: Sample) => {
      if (sample.amount !== amount) return
      reached.resolve()
      await gate.promise
    }
    Sample.$hooks.add('after:create', hook)
    cleanup(() => {
      gate.resolve()
      Sample.$hooks.remove('after:create', hook)
    })
    return { reached: reached.promise, release: gate.resolve }
  }

  test('reads are answered and see none of it, and writes are not lost', async ({
    assert,
    cleanup,
  }) => {
    const { reached, release } = holdAt(5, cleanup)
    const importing = csvOf('samples').import(numbered(10))
    await reached

    const writes = Array.from({ length: 12 }, () => apiAs().post('samples', { text: 'meanwhile' }))
    const during = await apiAs().get('samples', { filter: '_exists_:amount' })
    assert.equal(during.body.total, 0)

    release()
    for (const { status } of await Promise.all(writes)) assert.equal(status, 201)
    await importing
    assert.lengthOf(await stored(), 22)
  })

  test('a client that leaves takes its import back', async ({ assert, cleanup }) => {
    const { reached, release } = holdAt(5, cleanup)
    const closed = Promise.withResolvers<void>()
    server.getNodeServer()!.once('request', (_, response) => response.on('close', closed.resolve))
    let last: Sample | undefined
    const note = (sample: Sample) => void (last = sample)
    Sample.$hooks.add('before:create', note)
    cleanup(() => void Sample.$hooks.remove('before:create', note))

    const client = new AbortController()
    const request = fetch(`${baseUrl}/api/fixtures/resources/samples/_import`, {
      method: 'POST',
      headers: { 'content-type': 'text/csv' },
      body: numbered(10),
      signal: client.signal,
    })
    await reached
    const trx = last!.$trx!
    client.abort()
    await Promise.all([assert.rejects(() => request), closed.promise])
    release()

    await eventually(() => assert.isTrue(trx.isCompleted))
    assert.isEmpty(await stored())
  })

  test('progress runs from none of the rows to all', async ({ assert }) => {
    const reports: string[] = []
    await run(numbered(250), { onProgress: ({ done, total }) => reports.push(`${done}/${total}`) })
    assert.deepEqual(reports, ['0/250', '100/250', '200/250', '250/250'])
  })

  test('a dry run previews what would change, as it was understood', async ({ assert }) => {
    await run(lines('text,price', 'same,1', 'other,2'))
    const [same, other] = await stored().orderBy('id')

    const result = await run(
      lines('Id;Text;Price', `${same.id};same;1`, `${other.id};other;2,5`, ';new;1.000,00'),
      { dryRun: true }
    )
    assert.deepInclude(result, {
      created: 1,
      updated: 2,
      unchanged: 1,
      columns: ['id', 'text', 'price'],
      preview: [
        {
          line: 3,
          op: 'update',
          id: String(other.id),
          data: { price: '2.5' },
          before: { price: '2.00' },
        },
        { line: 4, op: 'create', data: { text: 'new', price: '1000' } },
      ],
      errors: [],
    })
  })
})
