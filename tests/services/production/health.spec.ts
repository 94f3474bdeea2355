import { once } from 'node:events'
import { type AddressInfo, connect, createServer, type Socket } from 'node:net'
import { getActiveTestOrFail, test } from '@japa/runner'
import { productionBuild, serve } from '#tests/fixtures/production/build'
import { eventually } from '#tests/support/eventually'

async function ask(url: string) {
  const response = await fetch(url)
  const { status } = await response.json()
  return `${response.status} ${status}`
}

/** A way to the test's PostgreSQL that can be cut, or made to swallow what is sent. */
async function relayToDatabase() {
  const target = new URL(process.env.TEST_DATABASE_URL!)
  const pairs: [Socket, Socket][] = []
  let isCut = false

  const server = createServer((client) => {
    if (isCut) return void client.resetAndDestroy()
    const database = connect(Number(target.port), target.hostname)
    pairs.push([client, database])
    for (const socket of [client, database]) socket.on('error', () => {})
    client.pipe(database).pipe(client)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')

  function cut() {
    isCut = true
    for (const socket of pairs.splice(0).flat()) socket.destroy()
  }
  getActiveTestOrFail().cleanup(() => void (cut(), server.close()))

  const url = new URL(target)
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`
  return {
    env: { DB_CONNECTION: 'postgres', DATABASE_URL: url.href },
    cut,
    mend: () => (isCut = false),
    silence: () => pairs.forEach(([client]) => client.unpipe()),
  }
}

test.group('production: health and readiness', (group) => {
  group.setup(async () => void (await productionBuild()))

  test('both answer a guest, and may not be cached', async ({ assert }) => {
    const { url } = await serve()

    assert.equal(await ask(`${url}/health`), '200 alive')
    assert.equal(await ask(`${url}/ready`), '200 ready')
    for (const path of ['/health', '/ready']) {
      const { headers } = await fetch(url + path)
      assert.equal(headers.get('cache-control'), 'no-store')
    }
  })

  test('without its database an instance boots, is alive, and becomes ready by itself', async ({
    assert,
  }) => {
    const relay = await relayToDatabase()
    relay.cut()
    const { url } = await serve(relay.env)

    assert.equal(await ask(`${url}/health`), '200 alive')
    assert.equal(await ask(`${url}/ready`), '503 database unreachable')

    relay.mend()
    await eventually(async () => assert.equal(await ask(`${url}/ready`), '200 ready'))
  })

  test('a database that falls silent makes it unready', async ({ assert }) => {
    const relay = await relayToDatabase()
    const { url } = await serve(relay.env)
    await eventually(async () => assert.equal(await ask(`${url}/ready`), '200 ready'))

    relay.silence()

    assert.equal(await ask(`${url}/ready`), '503 database unreachable')
  })
})
