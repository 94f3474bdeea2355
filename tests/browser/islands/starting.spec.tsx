import { PassThrough } from 'node:stream'
import { test } from '@japa/runner'
import { island } from 'adonis-anemone/islands'
import { s, Suspense, viteAssets } from 'adonis-anemone/views'
import Counter from '#tests/fixtures/islands/islands/counter'
import EchoComponent from '#tests/fixtures/islands/islands/echo'
import OrderForm from '#tests/fixtures/islands/islands/order_form'
import { islandsRunning, Layout, openPage, servePage } from '#tests/fixtures/islands/pages'
import { serve } from '#tests/fixtures/views/routes'
import { eventually } from '#tests/support/eventually'
import { expectProblem } from '#tests/support/page_problems'

const Echo = island('echo', EchoComponent)

function scriptsFetchedBy(page) {
  const names: string[] = []
  page.on('request', (request) => {
    if (request.resourceType() === 'script') names.push(request.url().split('/').at(-1))
  })
  return () => names.join(' ')
}

/** Holds back an island's chunk until the returned function is called. */
async function holdChunk(page, name: string) {
  const gate = Promise.withResolvers<void>()
  await page.route(`**/assets/${name}-*.js`, (route) => gate.promise.then(() => route.continue()))
  return gate.resolve
}

test.group('Islands | starting', () => {
  test('a page fetches only its own islands, and without one no runtime', async ({
    browserContext,
    assert,
  }) => {
    const page = await browserContext.newPage()
    const scripts = scriptsFetchedBy(page)

    await page.goto(servePage(() => <p>Plain</p>))
    await page.waitForFunction(() => customElements.get('anemone-island'))
    assert.notMatch(scripts(), /runtime-(?!.*rolldown)|preact|signals|counter/)

    await openPage(page, () => <Counter />)
    assert.match(scripts(), /counter-/)
    assert.notMatch(scripts(), /todos-|gauge-/)
  })

  test('takes over the elements that the server sent', async ({ browserContext }) => {
    const page = await browserContext.newPage()
    const release = await holdChunk(page, 'counter')
    await page.goto(
      servePage(() => <Counter start={2} />),
      { waitUntil: 'domcontentloaded' }
    )
    const button = (await page.$('button'))!

    release()
    await islandsRunning(page)
    await button.click()

    await page.assertText('button', 'Count: 3')
  })

  test('an idle island waits for the browser to be idle', async ({ browserContext, assert }) => {
    const page = await browserContext.newPage()
    const scripts = scriptsFetchedBy(page)
    await page.addInitScript(() => {
      window.requestIdleCallback = (callback) => Object.assign(window, { goIdle: callback }) && 0
    })

    await page.goto(
      servePage(() => (
        <>
          <Counter when="idle" />
          <Echo value="" />
        </>
      ))
    )
    await page.waitForSelector('[name=echo][ready]', { state: 'attached' })
    assert.notMatch(scripts(), /counter-/)

    await page.evaluate('goIdle()')
    await islandsRunning(page)
  })

  test('a visible island waits to be scrolled to', async ({ browserContext, assert }) => {
    const page = await browserContext.newPage()
    const scripts = scriptsFetchedBy(page)
    await page.goto(
      servePage(() => (
        <>
          <Echo value="In view" when="visible" />
          <div class={s('h:300vh')} />
          <Counter when="visible" />
        </>
      ))
    )
    await page.waitForSelector('[name=echo][ready]', { state: 'attached' })
    assert.notMatch(scripts(), /counter-/)

    await page.getByRole('button').scrollIntoViewIfNeeded()
    await islandsRunning(page)
  })

  test('props arrive exactly', async ({ browserContext, assert }) => {
    const text = `</script><!-- &amp; &lt; "quoted" 'single' \\ \r\n\0\u2028 \ud800 🌊`
    const value = { text, at: new Date(1234), big: 2n ** 70n, gaps: [undefined, Number.NaN, null] }
    const page = await browserContext.newPage()
    await openPage(page, () => <Echo value={value} />)

    await eventually(async () => assert.deepEqual(await page.evaluate('window.received'), value))
  })

  test('keeps what was entered before it started', async ({ browserContext, assert }) => {
    const page = await browserContext.newPage()
    const release = await holdChunk(page, 'order_form')
    await page.goto(
      servePage(() => <OrderForm />),
      { waitUntil: 'domcontentloaded' }
    )
    await page.getByLabel('Gift').check()
    await page.getByLabel('Large').check()
    await page.getByLabel('Colour').selectOption('blue')
    await page.getByLabel('Name').fill('Ad')

    release()
    await islandsRunning(page)
    await page.keyboard.type('a')

    await eventually(async () => {
      const state = JSON.parse(await page.locator('output').innerText())
      assert.containSubset(state, { name: 'Ada', gift: true, size: 'large', colour: 'blue' })
    })
  })

  test('runs in the shell and in a boundary of a page that still streams', async ({
    browserContext,
  }) => {
    const [first, last] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()]
    const Late = () => first.promise.then(() => <Counter label="Late" />)
    const Last = () => last.promise.then(() => 'Done')
    const view = () => (
      <>
        <Counter label="Shell" />
        <Suspense fallback="Wait">
          <Late />
        </Suspense>
        <Suspense fallback="Wait">
          <Last />
        </Suspense>
      </>
    )
    const page = await browserContext.newPage()
    await page.goto(
      serve(({ jsx }) => jsx.stream(view, { layout: Layout })),
      { waitUntil: 'commit' }
    )

    await page.locator('[ready]').getByText('Shell: 0').click()
    first.resolve()
    await page.locator('[ready]').getByText('Late: 0').click()
    last.resolve()

    await page.getByText('Done').waitFor()
    await page.assertElementsText('button', ['Shell: 1', 'Late: 1'])
  })

  test('waits for the rest of its HTML', async ({ browserContext }) => {
    const body = new PassThrough()
    let rest = ''
    const view = () => (
      <html>
        <head>{viteAssets('tests/fixtures/islands/islands.entry.ts', { async: true })}</head>
        <body>
          <Counter label="Whole" />
          <Counter />
        </body>
      </html>
    )
    const path = serve(async ({ jsx, response }) => {
      const html = await jsx.render(view, { layout: false })
      const cut = html.lastIndexOf('<output>')
      body.write(html.slice(0, cut))
      rest = html.slice(cut)
      response.type('html').stream(body)
    })
    const page = await browserContext.newPage()
    await page.goto(path, { waitUntil: 'commit' })

    // The island before it shows that the code has arrived.
    await page.locator('[ready]').getByText('Whole').waitFor()
    await page.assertElementsCount('[ready]', 1)
    body.end(rest)

    await page.locator('[ready]').getByText('Count: 0').click()
    await page.assertElementsText('output', ['0', '2'])
  })

  test('one without a file says so, and leaves the others running', async ({
    browserContext,
    assert,
  }) => {
    expectProblem(/has no file/)
    const Missing = island('missing', () => 'Still readable')
    const page = await browserContext.newPage()
    const failure = page.waitForEvent('pageerror')
    await page.goto(
      servePage(() => (
        <>
          <Missing />
          <Counter />
        </>
      ))
    )

    const error = await failure
    assert.include(error.message, 'Island "missing" has no file')
    await page.locator('[ready]').getByText('Count: 0').click()
    await page.assertTextContains('body', 'Still readable')
  })
})
