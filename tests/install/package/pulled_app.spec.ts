import { join } from 'node:path'
import { test } from '@japa/runner'
import Sqlite from 'better-sqlite3'
import { awkwardSchema } from '#tests/fixtures/scaffold/awkward_schema'
import { scratch } from '#tests/support/environment'
import { openPage } from '#tests/support/open_page'
import { newApp } from '#tests/support/packed'
import type { Project } from '#tests/support/project'

const GENERATORS = [
  'make:resource Customer name:string since:dateTime owner:belongsTo:User',
  "make:resource Invoice number:string total:decimal 'paidOn:date?' customer:belongsTo",
  'make:view about',
  'make:view layouts/wide',
  'make:view components/card',
  'make:island counter',
]

const SOURCE_SPEC = `import { test } from '@japa/runner'
import Artist from '#models/source/artist'

test('the source is empty', async ({ assert, client }) => {
  await assert.rejects(() => Artist.all(), /no such table/)
  const response = await client.get('/api/openapi.json')
  response.assertStatus(200)
})
`

// Each test goes on from where the one before left the app.
test.group('anemone new --from --open, and the generators', (group) => {
  const file = join(scratch, 'an awkward $hop.sqlite')
  const database = () => new Sqlite(file)
  const schema = () => database().prepare('select sql from sqlite_master').all()
  let schemaAtFirst: unknown[]
  let app: Project

  group.setup(() => {
    database().exec(awkwardSchema('sqlite').join(';')).close()
    schemaAtFirst = schema()
  })

  test('makes an app, and says what is open and what is left out', async ({ assert }) => {
    const made = await newApp('shop', `--from '${file}' --open`)
    app = made.app

    assert.include(made.output, 'ANYONE')
    assert.include(made.output, 'Left out cars: Lucid cannot load')
  })

  test('all that is generated passes its checks, and tests cannot reach the database', async ({
    assert,
  }) => {
    app.write('tests/functional/source.spec.ts', SOURCE_SPEC)
    for (const generator of GENERATORS) await app.run(`node ace ${generator}`)
    await app.run('npm run lint && npm run typecheck && node ace views:check')

    assert.include(await app.run('npm test'), 'Tests  7 passed (7)')
  })

  test('npm run dev serves an API and live pages over that very database', async ({ assert }) => {
    const { url } = await app.serve('npm run dev')
    const page = await openPage(`${url}/admin/artists`)
    await page.locator('html[data-live=connected]').waitFor({ state: 'attached' })

    await page.request.post('/api/artists', { data: { name: 'Wrack' }, failOnStatusCode: true })
    await page.getByText('Wrack').waitFor()
    assert.exists(database().prepare("select 1 from Artist where Name = 'Wrack'").get())

    database().exec("update Artist set Name = 'Kelp' where Name = 'Wrack'").close()
    await page.getByText('Kelp').waitFor()

    const totals = { 'users': 2, 'source-notes': 0, 'notes': 1, 'order-details': 1, 'книги': 0 }
    for (const [key, total] of Object.entries(totals)) {
      const response = await page.request.get(`/api/${key}`)
      assert.containSubset(await response.json(), { total }, key)
    }
    const generated = await page.request.get('/api/invoices')
    assert.equal(generated.status(), 401)
    assert.deepEqual(schema(), schemaAtFirst)
  })
})
