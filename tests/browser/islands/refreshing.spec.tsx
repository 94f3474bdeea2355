import { test } from '@japa/runner'
import { live, Live } from 'adonis-anemone/live'
import { Lazy, s } from 'adonis-anemone/views'
import Ticket from '#models/ticket'
import Counter from '#tests/fixtures/islands/islands/counter'
import OrderForm from '#tests/fixtures/islands/islands/order_form'
import ThemeLabel from '#tests/fixtures/islands/islands/theme_label'
import { islandsRunning, openPage, servePage, traceOf } from '#tests/fixtures/islands/pages'
import { serve } from '#tests/fixtures/views/routes'
import { eventually } from '#tests/support/eventually'

/** Opens a live page. `refresh()` has the server render its next version. */
async function openLive(browserContext, view: (version: number) => JSX.Element) {
  let version = 1
  const page = await browserContext.newPage()
  await page.goto(
    servePage(() => (
      <>
        <Live of={Ticket} />
        <Live channel="islands" />
        {view(version)}
        <footer>Version {version}</footer>
      </>
    ))
  )
  await page.waitForSelector('html[data-live=connected]')

  async function refresh() {
    version++
    await live.touch(Ticket)
    await page.assertText('footer', `Version ${version}`)
  }
  return { page, refresh }
}

const click = (page, text: string) => page.locator('[ready]').getByText(text).click()

test.group('Islands | in changing content', () => {
  test('keeps its state and takes new props, whatever appears before it', async ({
    browserContext,
  }) => {
    const { page, refresh } = await openLive(browserContext, (version) => (
      <>
        {version > 1 && (
          <div>
            <ThemeLabel />
          </div>
        )}
        <div>
          <Counter label={`Props ${version}`} />
        </div>
      </>
    ))
    await click(page, 'Props 1: 0')

    await refresh()

    await page.assertText('button.odd:focus', 'Props 2: 1')
    await page.assertText('[ready] h2', 'LIGHT')
  })

  test('keeps typed text and the caret', async ({ browserContext }) => {
    const { page, refresh } = await openLive(browserContext, () => <OrderForm />)
    await islandsRunning(page)
    await page.getByLabel('Name').fill('Aa')
    await page.keyboard.press('ArrowLeft')

    await refresh()
    await page.keyboard.type('d')

    await page.assertTextContains('output', '"name":"Ada"')
  })

  test('in a list, state follows the id, and one that goes cleans up', async ({
    browserContext,
    assert,
  }) => {
    const { page, refresh } = await openLive(browserContext, (version) => (
      <ul>
        {(version === 1 ? [1, 2, 3] : [4, 3, 2]).map((id) => (
          <li>
            <Counter id={id} label={`No ${id}`} start={id * 10} />
          </li>
        ))}
      </ul>
    ))
    await click(page, 'No 2: 20')
    await eventually(async () => assert.include(await traceOf(page), 'effect 21'))

    await refresh()

    await page.assertElementsText('[ready] button', ['No 4: 40', 'No 3: 30', 'No 2: 21'])
    await eventually(async () => assert.include(await traceOf(page), 'cleanup 10'))
    assert.notIncludeMembers(await traceOf(page), ['cleanup 21'])
  })

  test('one that has not started is refreshed, and starts later', async ({ browserContext }) => {
    const { page, refresh } = await openLive(browserContext, (version) => (
      <div class={s('mt:300vh')}>
        <Counter when="visible" start={version} />
      </div>
    ))

    await refresh()
    await page.assertText('anemone-island:not([ready]) button', 'Count: 2')

    await page.getByRole('button').scrollIntoViewIfNeeded()
    await click(page, 'Count: 2')
    await page.assertText('button', 'Count: 3')
  })

  test('runs in a lazy region, and keeps its state when that refreshes', async ({
    browserContext,
  }) => {
    let loads = 0
    const region = () => (
      <>
        {++loads > 1 && <div>News</div>}
        <div>
          <Counter label={`Load ${loads}`} />
        </div>
      </>
    )
    const src = serve(({ jsx }) => jsx.render(region, { layout: false }))
    const page = await browserContext.newPage()
    await openPage(page, () => <Lazy src={src}>Loading</Lazy>)
    await click(page, 'Load 1: 0')

    await page.evaluate(() => document.querySelector('anemone-lazy')!.refresh())

    await page.assertText('button.odd', 'Load 2: 1')
  })

  test('runs in a pushed fragment, and cleans up when that is removed', async ({
    browserContext,
    assert,
  }) => {
    const { page } = await openLive(browserContext, () => <div id="feed" />)

    await live.append(
      'islands',
      'feed',
      <div id="pushed">
        <Counter label="Pushed" />
      </div>
    )
    await click(page, 'Pushed: 0')
    await eventually(async () => assert.include(await traceOf(page), 'effect 1'))

    await live.remove('islands', 'pushed')
    await eventually(async () => assert.include(await traceOf(page), 'cleanup 1'))
  })
})
