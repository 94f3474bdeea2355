import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { freePort } from '#tests/support/environment'

test.group('an error from outside an operation', () => {
  test('{code} gives {status}, on the API and on a page')
    .with([
      { code: 'ECONNREFUSED', status: 500, problem: 'E_INTERNAL_SERVER_ERROR' },
      { code: '57P03', status: 503, problem: 'E_DATABASE_UNAVAILABLE' },
      { code: '42P01', status: 500, problem: 'E_INTERNAL_SERVER_ERROR' },
    ])
    .run(async ({ assert, client }, { code, status, problem }) => {
      const api = await client.get(`/api/fixtures/production/guarded/${code}`)
      const page = await client.get(`/fixtures/production/guarded/${code}`).accept('html')

      assert.deepEqual([api.status(), page.status()], [status, status])
      assert.equal(JSON.parse(api.text()).code, problem)
      assert.notInclude(api.text() + page.text(), 'select *')
    })

  test("is 503 if it is a guard's query that cannot connect", async ({
    assert,
    client,
    cleanup,
  }) => {
    db.manager.add('away', {
      client: 'pg',
      connection: { host: '127.0.0.1', port: await freePort() },
    })
    cleanup(() => db.manager.close('away', true))

    const page = await client.get('/fixtures/production/away').accept('html')
    assert.equal(page.status(), 503)
  })
})
