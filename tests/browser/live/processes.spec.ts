import { test } from '@japa/runner'
import { boardPath, inState, openLive, shows } from '#tests/fixtures/live/browser'
import { addCardWithAce } from '#tests/fixtures/live/processes'
import { listen } from '#tests/fixtures/live/sse'
import { addCard, useWorld } from '#tests/fixtures/live/world'
import { startInstance } from '#tests/support/instance'

test.group('Live | a server without Redis', (group) => {
  const world = useWorld(group)

  test('hears an ace command, stops on SIGTERM with open tabs, and is found again', async ({
    browserContext,
    assert,
  }) => {
    const server = await startInstance()
    const page = await browserContext.newPage()
    await openLive(page, server.url + boardPath(world.board))
    const feed = await listen(`${server.url}/api/fixtures/live/cards/_events`)
    const ownChannels = await listen(`${server.url}/__transmit/events?uid=open`)

    await addCardWithAce(world.board, 'From ace')
    await shows(page, ['First', 'From ace'])
    assert.containSubset(await feed.take(), [{ op: 'created', record: { title: 'From ace' } }])

    assert.equal(await server.stop('SIGTERM'), 0)
    await Promise.all([feed.ended(), ownChannels.ended(), inState(page, 'disconnected')])

    await addCard(world.board, 'While it was down')
    await startInstance({ PORT: server.port })
    await shows(page, ['First', 'From ace', 'While it was down'])
  })
})
