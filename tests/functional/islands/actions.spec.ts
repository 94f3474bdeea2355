import { test } from '@japa/runner'
import { defineActions } from 'adonis-anemone/islands'
import Joi from 'joi'
import { bookings, reported } from '#tests/fixtures/islands/actions'
import { baseUrl } from '#tests/support/environment'
import { useSetting } from '#tests/support/settings'

const OPEN = '/api/fixtures/islands/open'
const VALID = { name: 'Ada', seats: 1 }

async function post(path: string, body: object | string = {}, headers = {}) {
  const response = await fetch(baseUrl + path, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', ...headers },
    body: typeof body === 'string' ? body : JSON.stringify(body),
    redirect: 'manual',
  })
  const text = await response.text()
  return { status: response.status, text, json: text && JSON.parse(text) }
}

test.group('Server actions', (group) => {
  group.each.setup(() => void bookings.splice(0))

  test('runs with the input as Joi converted it', async ({ assert }) => {
    const { status, json } = await post(`${OPEN}/book`, { ...VALID, seats: '2', on: '2030-01-02' })

    assert.equal(status, 200)
    assert.equal(json.seats, 2)
    assert.deepEqual(bookings, [{ name: 'Ada', seats: 2, on: new Date('2030-01-02') }])
  })

  test('an action that returns nothing answers 204', async ({ assert }) => {
    assert.containSubset(await post(`${OPEN}/echo`), { status: 204, text: '' })
  })

  test('"{$self}" is no action')
    .with(['constructor', '__proto__', 'toString', 'hasOwnProperty', 'bookings', 'Book'])
    .run(async ({ assert }, name) => {
      const answer = await post(`${OPEN}/${name}`)
      assert.containSubset(answer, { status: 404, json: { code: 'E_ACTION_NOT_FOUND' } })
    })

  test('only a POST runs one', async ({ client }) => {
    const response = await client.get(`${OPEN}/count`)
    response.assertStatus(405)
  })

  test('reports every wrong field, and does not run', async ({ assert }) => {
    const { status, json } = await post(`${OPEN}/book`, { seats: 9, admin: true })

    assert.equal(status, 422)
    assert.equal(json.code, 'E_VALIDATION_ERROR')
    assert.deepEqual(json.errors, [
      { field: 'name', rule: 'required', message: 'name is required' },
      { field: 'seats', rule: 'maximum', message: 'seats must be less than or equal to 4' },
      { field: 'admin', rule: 'unknown', message: 'admin is not allowed' },
    ])
    assert.isEmpty(bookings)
  })

  test('of a long input, reports the first fault only', async ({ assert }) => {
    const { json } = await post(`${OPEN}/sum`, { numbers: Array(100_000).fill('x') })
    assert.containSubset(json, { status: 422, errors: { length: 1 } })
  })

  test('an action without a schema takes nothing', async ({ assert }) => {
    assert.containSubset(await post(`${OPEN}/count`, { calls: 5 }), { status: 422 })
  })

  test('refuses the body {$self}')
    .with(['{"name":', '[]', '"text"'])
    .run(async ({ assert }, body) => {
      const answer = await post(`${OPEN}/book`, body)
      assert.containSubset(answer, { status: 400, json: { code: 'E_INVALID_BODY' } })
    })

  test('refuses a body past the limit, or of another type', async ({ assert }) => {
    useSetting('anemone.limits.jsonBytes', 20)

    const large = await post(`${OPEN}/book`, VALID)
    assert.include(large.json.detail, 'limits.jsonBytes')
    const plain = await post(`${OPEN}/count`, {}, { 'Content-Type': 'text/plain' })
    assert.equal(plain.status, 415)
  })

  test('an error with a 4xx status reaches the caller', async ({ assert }) => {
    const { json } = await post(`${OPEN}/refuse`)
    assert.containSubset(json, { status: 409, code: 'E_SOLD_OUT', detail: 'Sold out' })
  })

  test('{path} fails without a word of why')
    .with([
      { path: `${OPEN}/crash` },
      { path: `${OPEN}/leak` },
      { path: '/api/fixtures/islands/broken/count' },
    ])
    .run(async ({ assert }, { path }) => {
      const { status, text } = await post(path)

      assert.equal(status, 500)
      assert.notMatch(text, /only-the-server-knows|SQLITE|Lucid|\.ts/)
    })

  test("an unexpected error goes to the app's exception handler", async ({ assert }) => {
    reported.length = 0
    await post(`${OPEN}/crash`)

    assert.deepEqual(reported, ['only-the-server-knows-this'])
  })

  test("the route's middleware guards it", async ({ assert }) => {
    assert.containSubset(await post('/api/fixtures/islands/private/book', VALID), { status: 401 })
    assert.isEmpty(bookings)
  })

  test('a request without a CSRF token is refused', async ({ assert }) => {
    const answer = await post('/fixtures/islands/actions/book', VALID)

    assert.containSubset(answer, { status: 403, json: { code: 'E_BAD_CSRF_TOKEN' } })
    assert.isEmpty(bookings)
  })

  test('a wrong declaration names the action and the fault', ({ assert }) => {
    const run = () => null
    const define = (actions) => () => defineActions(actions)

    assert.throws(define({ move: run }), /"move": it must be an object with a "run"/)
    assert.throws(define({ move: { input: Joi.string(), run } }), /must be a Joi\.object/)
    assert.throws(define({ move: { input: { id: Joi.number() }, run } }), /must be a Joi\.object/)
    assert.throws(define({ 'a/b': { run } }), /use letters/)
    assert.throws(define({ then: { run } }), /like a promise/)
  })
})
