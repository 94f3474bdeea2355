import { once } from 'node:events'
import { connect } from 'node:net'
import { test } from '@japa/runner'
import { visitor } from '#tests/fixtures/live/sse'
import { startInstance } from '#tests/support/instance'

test.group('Live | shutdown', () => {
  test("SIGTERM does not wait for a browser's spare connection", async ({ assert, cleanup }) => {
    const server = await startInstance()
    const spare = connect(Number(server.port), '127.0.0.1').on('error', () => {})
    cleanup(() => void spare.destroy())
    await once(spare, 'connect')
    const stream = await visitor(server.url).watch('/fixtures/live/rooms/1')

    assert.equal(await server.stop('SIGTERM'), 0)
    await stream.ended()
  })
})
