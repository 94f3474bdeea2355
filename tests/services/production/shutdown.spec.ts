import { once } from 'node:events'
import { request } from 'node:http'
import { connect } from 'node:net'
import { test } from '@japa/runner'
import Database from 'better-sqlite3'
import { listen } from '#tests/fixtures/live/sse'
import { ADMIN, productionBuild, serve } from '#tests/fixtures/production/build'
import { eventually } from '#tests/support/eventually'

/** Sends a write but for its body. "100 Continue" shows that the server has taken it on. */
async function beginWrite(url: string) {
  const { password } = await productionBuild()
  const json = { 'content-type': 'application/json' }
  const body = JSON.stringify({ email: ADMIN, password })
  const issued = await fetch(`${url}/api/tokens`, { method: 'POST', headers: json, body })
  const { token } = await issued.json()

  const write = request(`${url}/api/labels`, {
    method: 'POST',
    headers: { ...json, authorization: `Bearer ${token}`, expect: '100-continue' },
  })
  write.on('error', () => {}).flushHeaders()
  await once(write, 'continue')
  return write
}

test.group('production: SIGTERM', (group) => {
  group.setup(async () => void (await productionBuild()))

  test('a write that is under way is finished and kept, while new ones are refused', async ({
    assert,
    cleanup,
  }) => {
    const { url, child, exitCode, database } = await serve()
    const write = await beginWrite(url)

    child.kill('SIGTERM')
    await eventually(() => assert.rejects(() => fetch(`${url}/health`)))
    // A supervisor and npm may each pass the signal on.
    child.kill('SIGTERM')
    const [response] = await once(write.end('{"name":"late"}'), 'response')

    assert.equal(response.resume().statusCode, 201)
    assert.equal(await exitCode, 0)
    const stored = new Database(database)
    cleanup(() => void stored.close())
    assert.deepEqual(stored.prepare('select name from labels').all(), [{ name: 'late' }])
  })

  test('open streams and Redis do not hold it up', async ({ assert }) => {
    const { url, child, exitCode } = await serve({ REDIS_URL: process.env.TEST_REDIS_URL! })
    const feed = await listen(`${url}/api/tickets/_events`)
    assert.equal(feed.status, 200)

    child.kill('SIGTERM')

    await feed.ended()
    assert.equal(await exitCode, 0)
  })

  test('during SHUTDOWN_DELAY it is not ready, and still serves', async ({ assert }) => {
    const { url, child } = await serve({ SHUTDOWN_DELAY: '600' })

    child.kill('SIGTERM')

    await eventually(async () => {
      const ready = await fetch(`${url}/ready`)
      assert.deepEqual([ready.status, await ready.json()], [503, { status: 'stopping' }])
    })
    for (const path of ['/health', '/', '/api/tickets']) {
      const { status } = await fetch(url + path)
      assert.equal(status, 200)
    }
  })

  test('a request that never ends is given up after SHUTDOWN_TIMEOUT', async ({ assert }) => {
    const { url, child, exitCode, output } = await serve({ SHUTDOWN_TIMEOUT: '0.2' })
    await beginWrite(url)

    child.kill('SIGTERM')

    assert.equal(await exitCode, 1)
    assert.include(output(), 'SHUTDOWN_TIMEOUT')
  })

  test("a busy instance lets a stopped one's streams wait for it", async ({ assert, cleanup }) => {
    const { url, child } = await serve()
    child.kill('SIGSTOP')

    const { port, hostname } = new URL(url)
    const sockets = Array.from({ length: 700 }, () => connect(Number(port), hostname))
    for (const socket of sockets) socket.on('error', () => {})
    cleanup(() => sockets.forEach((socket) => socket.destroy()))

    await eventually(() => assert.equal(sockets.filter(({ pending }) => pending).length, 0))
  })
})
