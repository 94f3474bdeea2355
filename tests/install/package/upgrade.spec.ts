import { test } from '@japa/runner'
import { CALLBACK, request, TestClient } from '#tests/fixtures/oauth/client'
import { Visitor } from '#tests/fixtures/oauth/visitor'
import { releasedApp } from '#tests/fixtures/upgrade/release'
import { baseUrl } from '#tests/support/environment'
import { tarball } from '#tests/support/packed'
import type { Project } from '#tests/support/project'
import { codeBlocks } from '../../../scripts/support/markdown.js'

/** The release's own tests that use only public names, and run in a few seconds. */
const RELEASED_TESTS = [
  'example/*',
  'csv/values',
  'forms/posts',
  'islands/actions',
  'mcp/tools',
  'navigation/components',
  'oauth/guard',
  'pages/detail',
  'resources/access',
  'resources/crud',
  'resources/plain_lucid',
  'resources/relations',
  'resources/values',
  'testing/*',
  'views/head',
  'views/render',
  'views/stream',
]

const SPECIMENS = [
  {
    text: ' Zoë\'s "🪸",\n<b>=1</b> ',
    ratio: 0.1,
    amount: -2_147_483_648,
    big: '9007199254740993',
    price: '1234567890.10',
    flag: false,
    day: '2024-02-29',
    moment: '2030-01-31T23:59:59.123Z',
    bytes: 'AP8QgA==',
    settings: { size: { kg: 1.5 }, since: '2030-01-31', none: null },
    items: [1, '5', [true], {}],
  },
  { text: '', ratio: 1e-7, big: '-1', price: '0.00', flag: true, settings: {}, items: [] },
  {},
]

const READS = [
  '/api/lab/specimens',
  '/api/lab/specimens/1',
  '/api/lab/specimens/_export',
  '/api/lab/specimens?filter=big:9007199254740993 AND day:2024-02-29 AND moment:>2030-01-31T23:59:59Z',
  '/api/tickets?include=project,labels,assignee,comments&perPage=100',
  '/api/tickets/_aggregate?groupBy=status',
]

/** The issuer stays the same, although each server has a port of its own. */
const SETTINGS = { APP_URL: baseUrl }

// Each test goes on from where the one before left the app.
test.group('Upgrading an app of the first release', () => {
  let app: Project
  let server: string
  let token: string
  let client: TestClient
  let stored: Awaited<ReturnType<typeof store>>
  const visitor = new Visitor()

  async function serve(command: string) {
    ;({ url: server } = await app.serve(command, SETTINGS))
    visitor.servers = [server]
  }

  function api(path: string, body?: object, headers?: object) {
    const init = {
      method: body ? 'POST' : 'GET',
      headers: {
        'authorization': `Bearer ${token}`,
        'content-type': 'application/json',
        ...headers,
      },
      body: JSON.stringify(body),
    }
    return request(path, init, server)
  }

  const create = (index: number) =>
    api('/api/lab/specimens', SPECIMENS[index], { 'idempotency-key': `specimen-${index}` })

  async function read(path: string) {
    const { status, headers, body } = await api(path)
    return { path, status, version: headers.get('etag'), body }
  }

  async function store() {
    const credentials = { email: 'admin@example.com', password: 'anemone-demo' }
    const signedIn = await api('/api/tokens', credentials, { authorization: '' })
    token = signedIn.body.token

    const created = []
    for (const index of SPECIMENS.keys()) created.push(await create(index))

    await visitor.signIn(await visitor.open('/login'), 'member')
    const code = await client.code(visitor, { scope: 'openid tickets:read' })
    const { body: grant } = await client.exchange(code, {}, server)
    const { body: keys } = await request('/oauth/jwks', {}, server)

    const { body: page } = await api('/api/lab/specimens?sort=-moment&perPage=1&cursor=')
    const paths = [...READS, `/api/lab/specimens?sort=-moment&cursor=${page.nextCursor}`]
    return { created, grant, keys, answers: await Promise.all(paths.map(read)) }
  }

  test('the release stores each column type, idempotency keys and a grant', async ({ assert }) => {
    app = await releasedApp()
    await serve('npm run dev')
    const output = await app.run(`node ace oauth:client Planner --redirect-uri=${CALLBACK}`)
    const [id, secret] = [/id\W+(\S+)/i, /secret\W+(\S+)/i].map((form) => form.exec(output)![1])
    client = new TestClient(id, secret)

    stored = await store()

    assert.containsSubset(stored.answers[0].body.records, SPECIMENS)
    assert.lengthOf(stored.answers[3].body.records, 1)
    for (const { path, status } of stored.answers) assert.equal(status, 200, path)
    assert.properties(stored.grant, ['access_token', 'refresh_token', 'id_token'])
  })

  test("the documented steps install today's package, and change none of the code", async ({
    assert,
  }) => {
    const { code } = codeBlocks('docs/installation.md').find((one) => /^cp /.test(one.code))!
    const before = app.snapshot()
    assert.notInclude(app.read('node_modules/adonis-anemone/package.json'), './jsx-runtime')

    await app.run(`set -e\n${code.replace(/path\/to\/\S+/, await tarball())}`)

    const changed = Object.entries(app.snapshot())
      .filter(([file, text]) => before[file] !== text)
      .map(([file]) => file.slice(app.root.length + 1).replace(/\d+_/, ''))
    assert.sameMembers(changed, [
      'adonisrc.ts',
      'database/migrations/create_anemone_history_table.ts',
      'package-lock.json',
    ])
    assert.include(app.read('node_modules/adonis-anemone/package.json'), './jsx-runtime')
  })

  test("its code compiles, and so do the samples in the release's docs", async ({ assert }) => {
    await app.run('npm run build')

    assert.match(
      await app.run(`${process.execPath} scripts/check_docs.js`),
      /^\d\d+ samples compile/
    )
  })

  test('its tests pass', async ({ assert }) => {
    const output = await app.run(`npm test -- --files='${RELEASED_TESTS}'`)

    assert.match(output, /Tests {2}(\d{3}) passed \(\1\)/)
  })

  test('its data, versions and cursors read the same, and its keys and tokens work', async ({
    assert,
  }) => {
    await serve('npm start')

    const again = await create(0)
    assert.equal(again.headers.get('idempotent-replayed'), 'true')
    assert.deepEqual([again.status, again.body], [201, stored.created[0].body])
    for (const answer of stored.answers) assert.deepEqual(await read(answer.path), answer)

    const { text } = await visitor.open('/oauth/apps')
    assert.include(text, 'Planner')
    const { body: keys } = await request('/oauth/jwks', {}, server)
    assert.deepEqual(keys, stored.keys)

    const statusWith = async ({ access_token: bearer }: typeof stored.grant, path: string) => {
      const { status } = await api(path, undefined, { authorization: `Bearer ${bearer}` })
      return status
    }
    assert.equal(await statusWith(stored.grant, '/api/tickets'), 200)
    assert.equal(await statusWith(stored.grant, '/api/labels'), 403)
    const { body: renewed } = await client.refresh(stored.grant.refresh_token, {}, server)
    assert.equal(await statusWith(renewed, '/api/tickets'), 200)
  })
})
