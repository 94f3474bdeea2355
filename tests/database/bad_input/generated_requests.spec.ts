import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import fc from 'fast-check'
import { requestsByOperation } from '#tests/fixtures/bad_input/requests'
import { baseUrl } from '#tests/support/environment'
import { seedExample, tokenFor } from '#tests/support/example'

const RUNS = Number(process.env.TEST_FUZZ_RUNS ?? 10)
const TABLES = ['projects', 'tickets', 'comments', 'labels', 'users']

/** Seeds the example afresh, and gives the last id of each table. None is the admin's. */
async function reset() {
  await seedExample()
  const ids: Record<string, string> = {}
  for (const table of TABLES) {
    const { id } = await db.from(table).orderBy('id', 'desc').firstOrFail()
    ids[table] = String(id)
  }
  return { ids, authorization: `Bearer ${await tokenFor('admin')}` }
}

test.group('Bad input | every route of the OpenAPI document', () => {
  test('no generated request gives a server error', async ({ assert }) => {
    let { ids, authorization } = await reset()
    const document = await fetch(`${baseUrl}/api/openapi.json`, { headers: { authorization } })
    const operations = requestsByOperation(await document.json())
    const statuses = new Set<number>()

    for (const [seed, { name, requests }] of operations.entries()) {
      const own = ids[name.split('/')[1]]

      for (const { method, url, headers, body } of fc.sample(requests, { seed, numRuns: RUNS })) {
        const response = await fetch(`${baseUrl}/api${url.replaceAll('EXISTING', own)}`, {
          method,
          headers: { ...headers, authorization },
          body: body?.replaceAll(
            /"(\w+?)(Id)?":"EXISTING"/g,
            (_, key, isLink = '') => `"${key}${isLink}":${ids[`${key}s`] ?? own}`
          ),
        })
        const isFeed = response.headers.get('content-type')?.startsWith('text/event-stream')
        const text = isFeed ? await response.body!.cancel() : await response.text()

        assert.isBelow(response.status, 500, `${method} ${url} ${body} gave ${text}`)
        statuses.add(response.status)
      }
      if (/^delete|_batch/.test(name)) ({ ids, authorization } = await reset())
    }

    assert.isAbove(operations.length, 60)
    assert.includeMembers([...statuses], [200, 201, 204, 400, 404, 422])
  }).timeout(300_000)
})
