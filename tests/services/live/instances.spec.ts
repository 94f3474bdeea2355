import { test } from '@japa/runner'
import { boardPath, openLive, seenBy, shows } from '#tests/fixtures/live/browser'
import { addCardWithAce, ownRedis, post } from '#tests/fixtures/live/processes'
import { startProxy } from '#tests/fixtures/live/proxy'
import { listen, summary, visitor } from '#tests/fixtures/live/sse'
import { bearer, useWorld } from '#tests/fixtures/live/world'
import { eventually } from '#tests/support/eventually'
import { startInstance } from '#tests/support/instance'

const CARDS = '/api/fixtures/live/cards'
const CONTROL = '/api/fixtures/live-control'

test.group('Live | two instances on PostgreSQL and Redis', (group) => {
  const world = useWorld(group)

  const startTwo = (REDIS_URL: string) =>
    Promise.all([startInstance({ REDIS_URL }), startInstance({ REDIS_URL })])

  async function create(origin: string, title: string) {
    const card = { boardId: world.board.id, title }
    const response = await post(origin + CARDS, card, await bearer(world.member))
    return response.status
  }

  /** Waits until a page that one instance renders needs no refresh on the other. */
  function acquainted(renderer: string, streamer: string) {
    return eventually(async () => {
      const browser = visitor(renderer)
      const stream = await browser.connect(
        streamer + (await browser.streamUrlOf(boardPath(world.board)))
      )
      stream.close()
      if (stream.events.length > 0) throw new Error('The page was thought to be stale')
    })
  }

  test('share changes, pushes and logouts, with no sticky routing', async ({
    browserContext,
    assert,
  }) => {
    const REDIS_URL = process.env.TEST_REDIS_URL!
    const [a, b] = await startTwo(REDIS_URL)
    await acquainted(a.url, b.url)
    const proxy = await startProxy((path) => (path.startsWith('/__anemone') ? b.url : a.url))
    const page = await browserContext.newPage()
    await openLive(page, proxy.url + boardPath(world.board))
    const feed = await listen(`${b.url}${CARDS}/_events`)

    await create(a.url, 'Through A')
    await shows(page, ['First', 'Through A'])
    await addCardWithAce(world.board, 'From ace', { REDIS_URL })
    await shows(page, ['First', 'Through A', 'From ace'])
    assert.deepEqual(summary(await feed.take(2)), ['created Through A', 'created From ace'])
    assert.propertyVal(await seenBy(page), 'refreshes', 2)

    const member = visitor(a.url)
    await member.visit(`/fixtures/live/login/${world.member.id}`)
    const room = await member.connect(b.url + (await member.streamUrlOf('/fixtures/live/rooms/7')))
    await post(`${a.url}${CONTROL}/push/7`, { text: 'Hello' })
    assert.containSubset(await room.take(), [{ fragment: { html: '<li>Hello</li>' } }])
    await member.visit('/fixtures/live/logout')
    await room.ended()

    const own = await listen(`${b.url}/__transmit/events?uid=own`)
    await post(`${b.url}${CONTROL}/subscribe`, { uid: 'own' })
    await post(`${a.url}${CONTROL}/broadcast`, { text: 'News' })
    assert.deepEqual(await own.take(), [{ channel: 'fixtures/news', payload: 'News' }])
  })

  test('catch up with an instance that was killed before its announcement', async ({
    browserContext,
    assert,
  }) => {
    const [a, b] = await startTwo(process.env.TEST_REDIS_URL!)
    await acquainted(a.url, b.url)
    const page = await browserContext.newPage()
    await openLive(page, b.url + boardPath(world.board))
    const feed = await listen(`${b.url}${CARDS}/_events`)

    await post(`${a.url}${CONTROL}/commit-and-die`, {
      boardId: world.board.id,
      title: 'Last words',
    }).catch(() => {})
    await shows(page, ['First', 'Last words'])
    assert.deepEqual(summary(await feed.take()), ['reset'])
  })

  test('boot, write and stop while Redis is away, and catch up when it returns', async ({
    browserContext,
    assert,
  }) => {
    const redis = await ownRedis()
    const [a, b] = await startTwo(redis.url)
    const page = await browserContext.newPage()
    await openLive(page, b.url + boardPath(world.board))

    assert.equal(await create(b.url, 'Same instance'), 201)
    await shows(page, ['First', 'Same instance'])
    assert.equal(await create(a.url, 'Before Redis'), 201)
    await redis.start()
    await shows(page, ['First', 'Same instance', 'Before Redis'])

    await acquainted(a.url, b.url)
    await redis.stop()
    assert.equal(await create(a.url, 'During the outage'), 201)
    await post(`${a.url}${CONTROL}/broadcast`, { text: 'Lost' })
    assert.equal(await a.stop('SIGTERM'), 0)
    await redis.start()
    await shows(page, ['First', 'Same instance', 'Before Redis', 'During the outage'])
  })

  test('an instance that never reached Redis stops cleanly', async ({ assert }) => {
    const redis = await ownRedis()
    const instance = await startInstance({ REDIS_URL: redis.url })
    assert.equal(await instance.stop('SIGTERM'), 0)
  })
})
