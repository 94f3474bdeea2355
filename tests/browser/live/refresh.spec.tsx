import { test } from '@japa/runner'
import { live, Live } from 'adonis-anemone/live'
import { Form } from 'adonis-anemone/views'
import db from '@adonisjs/lucid/services/db'
import { boardPath, openLive, openStreamsOf, seenBy, shows } from '#tests/fixtures/live/browser'
import { Card, Tag } from '#tests/fixtures/live/models'
import { pages, Region } from '#tests/fixtures/live/pages'
import { addCard, useWorld } from '#tests/fixtures/live/world'
import { eventually } from '#tests/support/eventually'
import { expectProblem } from '#tests/support/page_problems'

test.group('Live | refreshing a page', (group) => {
  const world = useWorld(group)

  test('shows creates, updates and deletes over one connection', async ({
    browserContext,
    assert,
  }) => {
    const page = await browserContext.newPage()
    const streams = openStreamsOf(page)
    await openLive(page, boardPath(world.board))
    const [stream] = streams

    const second = await addCard(world.board, 'Second')
    await shows(page, ['First', 'Second'])
    assert.equal(await page.title(), '2 cards')

    await second.merge({ title: 'Renamed' }).save()
    await shows(page, ['First', 'Renamed'])

    await world.card.delete()
    await shows(page, ['Renamed'])
    assert.deepEqual([...streams], [stream])
  })

  test('a row that moves updates both of its groups', async ({ browserContext }) => {
    const [from, to] = [await browserContext.newPage(), await browserContext.newPage()]
    await openLive(from, boardPath(world.board))
    await openLive(to, boardPath(world.otherBoard))

    await world.card.merge({ boardId: world.otherBoard.id }).save()
    await shows(from, [])
    await shows(to, ['First'])
  })

  test("a record's page follows its links, and ends when it is deleted", async ({
    browserContext,
  }) => {
    expectProblem(/status of 404/)
    const page = await browserContext.newPage()
    await openLive(page, `/fixtures/live/cards/${world.card.id}`)

    await Tag.create({ id: 'bug' })
    await world.card.related('tags').attach(['bug'])
    await page.getByText('First #bug').waitFor()

    await world.card.delete()
    await page.getByText('Gone').waitFor()
    await page.waitForSelector('html:not([data-live])')
  })

  test('1,000 writes cause a handful of refreshes, and the last shows', async ({
    browserContext,
    assert,
  }) => {
    const page = await browserContext.newPage()
    await openLive(page, boardPath(world.board))

    for (let count = 1; count <= 1000; count++) {
      await world.card.merge({ title: `Write ${count}` }).save()
      await new Promise(setImmediate)
    }
    await shows(page, ['Write 1000'])
    const { refreshes } = await seenBy(page)
    assert.isAtMost(refreshes, 15)
  })

  test('a burst is merged also if each refresh changes the channels', async ({
    browserContext,
    assert,
  }) => {
    pages.extra = ([{ title }]) => <Live channel={title} />
    const page = await browserContext.newPage()
    await page.clock.install()
    await openLive(page, boardPath(world.board))
    await page.clock.pauseAt(Date.now() + 1000)
    let connections = 0
    page.on('request', (request) => request.url().includes('/__anemone/live') && connections++)

    for (const title of ['Second', 'Third']) {
      await world.card.merge({ title }).save()
      await shows(page, [title])
      await page.clock.runFor(100)
    }
    assert.equal(connections, 0)

    await live.append('Third', 'cards', <li>Missed</li>)
    await page.clock.runFor(2000)
    await eventually(async () => assert.propertyVal(await seenBy(page), 'refreshes', 3))
    assert.equal(connections, 1)
  })

  test('live.touch shows what raw SQL wrote', async ({ browserContext }) => {
    const page = await browserContext.newPage()
    await openLive(page, boardPath(world.board))

    await db.from('live_cards').update({ title: 'Raw' })
    live.touch(Card, { boardId: world.board.id })
    await shows(page, ['Raw'])
  })

  test('a <Live> inside a lazy region keeps the region current', async ({ browserContext }) => {
    pages.extra = () => <Region board={world.otherBoard.id} />
    const page = await browserContext.newPage()
    await openLive(page, boardPath(world.board))
    await page.getByLabel('Note').fill('typed')

    await addCard(world.otherBoard, 'Elsewhere')
    await shows(page, ['Elsewhere'], '#region')
    await page.assertInputValue(page.getByLabel('Note'), 'typed')
  })

  test('signing out of a live page goes on as a guest, without a stumble', async ({
    browserContext,
    assert,
  }) => {
    pages.extra = () => (
      <Form action="/fixtures/live/logout">
        <button>Sign out</button>
      </Form>
    )
    const page = await browserContext.newPage()
    const streams = openStreamsOf(page)
    await page.goto(`/fixtures/live/login/${world.member.id}`)
    await openLive(page, boardPath(world.board))

    pages.afterSave = () => eventually(() => assert.equal(streams.size, 0))
    await page.getByText('Sign out').click()
    await eventually(() => assert.lengthOf(pages.renders, 2))
    await addCard(world.board, 'Second')

    await shows(page, ['First', 'Second'])
    const { states } = await seenBy(page)
    assert.notInclude(states, 'disconnected')
  })

  test('each viewer gets the page under their own rules', async ({
    browser,
    browserContext,
    cleanup,
  }) => {
    const other = await browser.newContext()
    cleanup(() => other.close())
    const [member, outsider] = [await browserContext.newPage(), await other.newPage()]
    await member.goto(`/fixtures/live/login/${world.member.id}`)
    await openLive(member, boardPath(world.privateBoard))
    await openLive(outsider, boardPath(world.privateBoard))

    await addCard(world.privateBoard, 'Secret')
    await shows(member, ['Secret'])
    await outsider.waitForFunction(() => (window as any).seen.refreshes > 0)
    await shows(outsider, [])
  })
})
