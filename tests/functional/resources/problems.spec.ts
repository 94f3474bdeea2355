import { ExceptionHandler } from '@adonisjs/core/http'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { apiAs, faults } from '#tests/fixtures/resources/api'
import { Sample } from '#tests/fixtures/resources/sample'
import { freePort } from '#tests/support/environment'

const api = apiAs()
const own = apiAs(undefined, '/api/fixtures/resources-own')
const asBrowser = { headers: { accept: 'text/html' } }

test.group('API | problem details', () => {
  test('an error is application/problem+json, whatever the caller accepts', async ({ assert }) => {
    const { status, headers, body } = await api.get('samples', { sort: 'colour' }, asBrowser)
    assert.equal(status, 400)
    assert.equal(headers.get('content-type'), 'application/problem+json; charset=utf-8')
    assert.deepEqual(body, {
      type: 'about:blank',
      title: 'Bad Request',
      status: 400,
      detail: 'Unknown field "colour" in sort',
      code: 'E_INVALID_QUERY',
    })
  })

  test('so is an unknown URL under the prefix, and no other', async ({ assert }) => {
    const fixtures = apiAs(undefined, '/fixtures')
    assert.containSubset(await fixtures.get('resources/nothing', {}, asBrowser), {
      body: { status: 404, code: 'E_ROUTE_NOT_FOUND' },
    })
    assert.containSubset(await fixtures.get('resources/timeout expired'), { status: 404 })
    const outside = await fixtures.get('resources-nothing', {}, asBrowser)
    assert.match(outside.headers.get('content-type')!, /html/)
  })

  test("so are the errors of the app's own middleware", async ({ assert }) => {
    const badToken = await api.get('samples', {}, { headers: { authorization: 'Bearer nonsense' } })
    assert.containSubset(badToken.body, { status: 401, code: 'E_UNAUTHORIZED_ACCESS' })

    const noCsrfToken = await apiAs(undefined, '/fixtures/resources').post('samples', {}, asBrowser)
    assert.containSubset(noCsrfToken.body, { status: 403, code: 'E_BAD_CSRF_TOKEN' })
  })

  test("problemDetails gives an app's own routes the same form", async ({ assert }) => {
    assert.containSubset(await own.get('private', {}, asBrowser), { body: { status: 401 } })
    assert.containSubset(await own.post('login', '{"email":'), { body: { status: 400 } })
    assert.deepEqual(faults(await own.post('login', {})), ['email:required'])
    assert.containSubset(await own.post('login', { email: 'nobody@mailbox.test' }), {
      body: { status: 401, code: 'E_INVALID_CREDENTIALS' },
    })

    await own.get('limited')
    const limited = await own.get('limited')
    assert.containSubset(limited.body, { status: 429, code: 'E_TOO_MANY_REQUESTS' })
    assert.isAbove(Number(limited.headers.get('retry-after')), 0)
  })

  test('a fault of the server is reported to the app, and tells the caller nothing', async ({
    assert,
    cleanup,
  }) => {
    const { report } = ExceptionHandler.prototype
    const reported: any[] = []
    ExceptionHandler.prototype.report = async (error) => void reported.push(error)
    cleanup(() => void (ExceptionHandler.prototype.report = report))

    const { body } = await own.get('crash', {}, asBrowser)
    assert.deepEqual(body, {
      type: 'about:blank',
      title: 'Internal Server Error',
      status: 500,
      detail: 'The server could not answer this request',
      code: 'E_INTERNAL_SERVER_ERROR',
    })
    assert.match(reported[0].message, /hunter2/)
  })

  test('an unreachable {$self} database gives 503')
    .with(['pg', 'mysql2'])
    .run(async ({ assert, cleanup }, client: any) => {
      db.manager.add('away', { client, connection: { host: '127.0.0.1', port: await freePort() } })
      Sample.connection = 'away'
      cleanup(async () => {
        Sample.connection = undefined
        await db.manager.close('away', true)
      })

      for (const { body, headers } of [await api.get('samples'), await api.post('samples', {})]) {
        assert.containSubset(body, { status: 503, code: 'E_DATABASE_UNAVAILABLE' })
        assert.equal(headers.get('retry-after'), '1')
      }
    })
})
