import { getActiveTestOrFail, test } from '@japa/runner'
import type { Browser, BrowserContext, Locator, Page } from 'playwright'
import Ticket from '#models/ticket'
import { eventually } from '#tests/support/eventually'
import { type Example, seedExample, signIn } from '#tests/support/example'
import { expectProblem } from '#tests/support/page_problems'

const TITLE = 'Say </script> &amp; mean it'
const PHONE = { width: 375, height: 500 }

type Point = { id: number; x: number; y: number }

let example: Example
let ticket: Ticket
let cookies: Awaited<ReturnType<BrowserContext['cookies']>> | undefined

const boardPath = () => `/projects/${example.publicProject.id}`
const column = (page: Page, name: string) => page.getByRole('region', { name })
const linkIn = (page: Page, name: string) =>
  column(page, name).getByRole('link', { name: TITLE, exact: true })
const grip = (page: Page) => page.getByRole('button', { name: `Move ${TITLE}` })
const savedStatus = () => ticket.refresh().then(({ status }) => status)

async function openBoard(context: BrowserContext) {
  const page = await context.newPage()
  if (cookies) await context.addCookies(cookies)
  else await signIn(page, 'member')
  cookies = await context.cookies()

  await page.goto(boardPath())
  await page.waitForSelector('html[data-live=connected] [ready] .board')
  return page
}

async function openOnPhone(browser: Browser) {
  const phone = await browser.newContext({ hasTouch: true, viewport: PHONE })
  getActiveTestOrFail().cleanup(() => phone.close())
  return openBoard(phone)
}

async function centreOf(element: Locator): Promise<Point> {
  const { x, y, width, height } = (await element.boundingBox())!
  return { id: 0, x: x + width / 2, y: y + height / 2 }
}

async function dragOver(page: Page, from: Locator, to: Locator) {
  await from.hover()
  await page.mouse.down()
  const box = (await to.boundingBox())!
  await page.mouse.move(box.x + box.width / 2, box.y + 20, { steps: 4 })
}

/** Keeps moves from reaching the server until the returned function is called. */
async function holdMoves(page: Page) {
  const gate = Promise.withResolvers<void>()
  await page.route('**/actions/board/move', (route) => gate.promise.then(() => route.continue()))
  return gate.resolve
}

async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key)
}

test.group('Example | board', (group) => {
  group.setup(async () => {
    example = await seedExample()
  })
  group.each.setup(async () => {
    await Ticket.query().where('title', TITLE).delete()
    ticket = await Ticket.create({ projectId: example.publicProject.id, title: TITLE })
  })

  test('a dragged card moves at once, and is saved', async ({ browserContext, assert }) => {
    const page = await openBoard(browserContext)
    const release = await holdMoves(page)

    await dragOver(page, linkIn(page, 'Open'), column(page, 'Doing'))
    await page.mouse.up()
    await linkIn(page, 'Doing').waitFor()
    assert.equal(await savedStatus(), 'open')

    release()
    await eventually(async () => assert.equal(await savedStatus(), 'doing'))
    await page.assertPath(boardPath())
  })

  test('a refused move is taken back, with the reason', async ({ browserContext, assert }) => {
    expectProblem(/status of 403/)
    const page = await openBoard(browserContext)
    const release = await holdMoves(page)
    await grip(page).focus()
    await press(page, 'Space', 'ArrowRight', 'Space')
    await linkIn(page, 'Doing').waitFor()

    const members = example.publicProject.related('members')
    await members.detach([example.member.id])
    getActiveTestOrFail().cleanup(() => members.attach([example.member.id]))
    release()

    await linkIn(page, 'Open').waitFor()
    await page.assertTextContains('.board-refusal', `“${TITLE}” was not moved.`)
    assert.equal(await savedStatus(), 'open')
  })

  test('the keyboard moves a card, keeps the focus, and is announced', async ({
    browserContext,
    assert,
  }) => {
    const page = await openBoard(browserContext)
    const announcement = page.locator('.board').getByRole('status')
    await grip(page).focus()

    await press(page, 'Space')
    await page.assertTextContains(announcement, `Picked up “${TITLE}” in Open`)
    await press(page, 'ArrowRight', 'ArrowRight', 'ArrowRight')
    await page.assertText(announcement, 'Over Done.')
    await press(page, 'Enter')
    await page.assertText(announcement, `“${TITLE}” moved to Done.`)

    await page.assertExists(`[data-status=done] #ticket-${ticket.id} .card-grip:focus`)
    await eventually(async () => assert.equal(await savedStatus(), 'done'))
  })

  test('Escape, or a drop outside the columns, moves nothing', async ({
    browserContext,
    assert,
  }) => {
    const page = await openBoard(browserContext)
    const posts: string[] = []
    page.on('request', (request) => request.method() === 'POST' && posts.push(request.url()))

    await grip(page).focus()
    await press(page, 'Space', 'ArrowRight', 'Escape')
    await dragOver(page, linkIn(page, 'Open'), column(page, 'Done'))
    await press(page, 'Escape')
    await page.mouse.up()
    await dragOver(page, grip(page), page.getByRole('heading', { level: 1 }))
    await page.mouse.up()

    await page.assertNotExists('.held')
    await linkIn(page, 'Open').click()
    await page.assertPath(`/tickets/${ticket.id}`)
    assert.isEmpty(posts)
  })

  test('a finger drags a card by its grip, to a column off the screen', async ({
    browser,
    assert,
  }) => {
    const page = await openOnPhone(browser)
    const screen = await page.context().newCDPSession(page)
    const touch = (type: 'touchStart' | 'touchMove' | 'touchEnd', ...touchPoints: Point[]) =>
      screen.send('Input.dispatchTouchEvent', { type, touchPoints })

    await grip(page).scrollIntoViewIfNeeded()
    const finger = await centreOf(grip(page))
    const done = column(page, 'Done').getByRole('heading')
    assert.isAbove((await done.boundingBox())!.y, PHONE.height)

    await touch('touchStart', finger)
    await touch('touchMove', { ...finger, y: PHONE.height - 5 })
    await page.waitForSelector('.dragged')
    // A second finger that comes and goes drops nothing.
    const other = { id: 1, x: 5, y: 5 }
    await touch('touchStart', { ...finger, y: PHONE.height - 5 }, other)
    await touch('touchEnd', other)

    // The edge scrolls on past the column, so the finger comes back up to it.
    const offTheEdge = PHONE.height - 100
    await eventually(async () => {
      const heading = await centreOf(done)
      assert.isBelow(heading.y, offTheEdge)
    })
    await touch('touchMove', { ...finger, y: offTheEdge })
    await page.waitForSelector('.target[data-status=done]')
    await touch('touchEnd')

    await eventually(async () => assert.equal(await savedStatus(), 'done'))
  })

  test('two taps move a card on a phone', async ({ browser, assert }) => {
    const page = await openOnPhone(browser)

    await grip(page).tap()
    await column(page, 'Done').getByRole('button', { name: 'Move here' }).tap()

    await eventually(async () => assert.equal(await savedStatus(), 'done'))
  })

  test("follows others' changes, also after a move and under a filter", async ({
    browserContext,
    assert,
  }) => {
    const page = await openBoard(browserContext)
    await page.getByLabel('Filter the board').fill('MEAN say')
    await page.assertElementsCount('.card', 1)
    await grip(page).focus()
    const saved = page.waitForResponse('**/actions/board/move')
    await press(page, 'Space', 'ArrowRight', 'Space')
    await saved

    assert.equal(await savedStatus(), 'doing')
    await ticket.merge({ status: 'done' }).save()

    await linkIn(page, 'Done').waitFor()
    await page.assertElementsCount('.card', 1)
  })

  test('lets go of a card that somebody else deletes', async ({ browserContext }) => {
    const page = await openBoard(browserContext)
    await grip(page).click()
    await page.assertExists('.column.target')

    await ticket.delete()

    await page.assertNotExists('.column.target')
  })

  test('shows and links its tickets without JavaScript', async ({ browser, cleanup }) => {
    const context = await browser.newContext({ javaScriptEnabled: false })
    cleanup(() => context.close())
    const page = await context.newPage()
    await page.goto(boardPath())

    await linkIn(page, 'Open').click()
    await page.assertText('h1', TITLE)
  })

  test('an outsider gets no way to move a card', async ({ browserContext }) => {
    const page = await browserContext.newPage()
    await signIn(page, 'outsider')
    await page.goto(boardPath())

    await linkIn(page, 'Open').waitFor()
    await page.assertNotExists('.card-grip')
  })
})
