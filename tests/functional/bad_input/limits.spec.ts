import { once } from 'node:events'
import { request } from 'node:http'
import { json } from 'node:stream/consumers'
import { test } from '@japa/runner'
import { baseUrl } from '#tests/support/environment'
import { seedExample, tokenFor } from '#tests/support/example'

const MEGABYTE = 1024 * 1024

let authorization: string

async function call(path: string, body?: string) {
  const response = await fetch(`${baseUrl}/api/${path}`, {
    method: body ? 'POST' : 'GET',
    headers: { authorization, 'content-type': 'application/json' },
    body,
  })
  return { status: response.status, text: await response.text() }
}

const filtered = (filter: string) => call(`tickets?filter=${filter}`)
const path = (depth: number) =>
  Array.from({ length: depth }, (_, n) => (n % 2 ? 'tickets' : 'project')).join('.')
const creates = (count: number) =>
  Array.from({ length: count }, (_, n) => ({ op: 'create', data: { name: `Label ${n}` } }))

const LIMITS = [
  { name: 'maxPerPage', at: 200, far: 10 ** 9, send: (n: number) => call(`tickets?perPage=${n}`) },
  { name: 'filterLength', at: 4_000, far: 15_000, send: (n: number) => filtered('x'.repeat(n)) },
  {
    name: 'filterDepth',
    at: 20,
    far: 1_900,
    send: (n: number) => filtered(`${'('.repeat(n)}x${')'.repeat(n)}`),
  },
  {
    name: 'relationDepth',
    at: 3,
    far: 1_000,
    send: (n: number) => call(`tickets?include=${path(n)}`),
  },
  {
    name: 'batchOperations',
    at: 1_000,
    far: 20_000,
    send: (n: number) => call('labels/_batch', JSON.stringify({ operations: creates(n) })),
  },
  {
    name: 'jsonBytes',
    at: MEGABYTE,
    far: 2 * MEGABYTE,
    send: (n: number) => call('labels', '{"name":"Padded"}'.padEnd(n)),
  },
]

test.group('Bad input | the default limits', (group) => {
  group.setup(async () => {
    await seedExample()
    authorization = `Bearer ${await tokenFor('admin')}`
  })

  test('{name} allows {at}, and refuses one more and far more')
    .with(LIMITS)
    .run(async ({ assert }, { name, at, far, send }) => {
      const allowed = await send(at)
      assert.isBelow(allowed.status, 300, allowed.text)

      for (const size of [at + 1, far]) {
        const { status, text } = await send(size)
        assert.oneOf(status, [400, 413])
        assert.include(text, `limits.${name}`)
      }
    })

  test('a gigabyte over {name} is refused before it is sent')
    .with([
      { name: 'jsonBytes', route: 'labels', type: 'application/json' },
      { name: 'csvBytes', route: 'labels/_import', type: 'text/csv' },
    ])
    .run(async ({ assert }, { name, route, type }) => {
      const headers = { authorization, 'content-type': type, 'content-length': 1024 * MEGABYTE }
      const upload = request(`${baseUrl}/api/${route}`, { method: 'POST', headers })
      upload.on('error', () => {}).write('name')
      const [response] = await once(upload, 'response')
      const problem: any = await json(response)
      upload.destroy()

      assert.equal(response.statusCode, 413)
      assert.include(problem.detail, `limits.${name}`)
    })
})
