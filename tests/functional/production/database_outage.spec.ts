import { test } from '@japa/runner'

test.group("a driver's error from outside an operation", () => {
  test('{code} gives {status}, on the API and on a page')
    .with([
      { code: 'ECONNREFUSED', status: 503, problem: 'E_DATABASE_UNAVAILABLE' },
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
})
