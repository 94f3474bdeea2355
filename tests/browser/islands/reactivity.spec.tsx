import { test } from '@japa/runner'
import Branches from '#tests/fixtures/islands/islands/branches'
import Colours from '#tests/fixtures/islands/islands/colours'
import Counter from '#tests/fixtures/islands/islands/counter'
import Gauge from '#tests/fixtures/islands/islands/gauge'
import OrderForm from '#tests/fixtures/islands/islands/order_form'
import Search from '#tests/fixtures/islands/islands/search'
import Todos from '#tests/fixtures/islands/islands/todos'
import { clearTrace, openPage, servePage, traceOf } from '#tests/fixtures/islands/pages'
import { eventually } from '#tests/support/eventually'

const styleOf = (page, selector: string, property: string) =>
  page.$eval(selector, (element, name) => getComputedStyle(element)[name], property)

test.group('Islands | reactivity', () => {
  test('signals, computed values and effects are local to each island', async ({
    browserContext,
    assert,
  }) => {
    const page = await browserContext.newPage()
    await openPage(page, () => (
      <>
        <Counter label="A" />
        <Counter label="B" start={5} />
      </>
    ))
    await eventually(async () => assert.sameMembers(await traceOf(page), ['effect 0', 'effect 5']))
    await clearTrace(page)

    await page.getByText('A: 0').click()

    await page.assertElementsText('button', ['A: 1', 'B: 5'])
    await page.assertElementsText('output', ['2', '10'])
    await eventually(async () => assert.deepEqual(await traceOf(page), ['cleanup 0', 'effect 1']))
  })

  test('a change to a reactive list renders only what read it', async ({
    browserContext,
    assert,
  }) => {
    const page = await browserContext.newPage()
    await openPage(page, () => <Todos titles={['Wash', 'Cook']} />)
    await clearTrace(page)

    await page.getByLabel('Cook', { exact: true }).check()
    await page.assertText('output', '1 left')
    await page.assertText('.done', 'Cook')
    assert.deepEqual(await traceOf(page), ['render Cook'])

    await page.getByText('Add').click()
    await page.assertText('output', '2 left')
    assert.deepEqual(await traceOf(page), ['render Cook', 'render New'])
  })

  test('the items of a list keep their elements as they move', async ({ browserContext }) => {
    const page = await browserContext.newPage()
    await openPage(page, () => <Todos titles={['Wash', 'Cook', 'Rest']} />)
    await page.getByLabel('Note on Wash').fill('At 40 degrees')

    await page.getByText('Reverse').click()
    await page.assertElementsText('label', ['Rest', 'Cook', 'Wash'])
    await page.assertInputValue(page.getByLabel('Note on Wash'), 'At 40 degrees')

    await page.getByText('Clear').click()
    await page.assertElementsText('li', ['Nothing to do'])
  })

  test('Show and Switch swap branches, and clean up the one that goes', async ({
    browserContext,
    assert,
  }) => {
    const page = await browserContext.newPage()
    await openPage(page, () => <Branches />)
    await page.assertText('h2', 'Nobody')
    await page.getByText('Sign in').click()
    await page.assertText('h2', 'Hello, Ada')

    await eventually(async () => assert.deepEqual(await traceOf(page), ['effect 0']))
    await page.getByLabel('Tab').fill('second')
    await page.getByText('Second: 10').waitFor()
    assert.include(await traceOf(page), 'cleanup 0')

    await page.getByLabel('Tab').fill('constructor')
    await page.getByText('No such tab').waitFor()
  })

  test('bound fields write to the state', async ({ browserContext, assert }) => {
    const page = await browserContext.newPage()
    await openPage(page, () => <OrderForm />)

    await page.getByLabel('Name').fill('Ada')
    await page.getByLabel('Note').fill('Two\nlines')
    await page.getByLabel('Weight').clear()
    await page.getByLabel('Weight').pressSequentially('1.05')
    await page.getByLabel('Colour').selectOption('blue')
    for (const label of ['Gift', 'Large', 'Bow', 'Card']) await page.getByLabel(label).check()
    await page.getByLabel('Bow').uncheck()

    assert.deepEqual(JSON.parse(await page.locator('output').innerText()), {
      name: 'Ada',
      note: 'Two\nlines',
      weight: 1.05,
      colour: 'blue',
      gift: true,
      size: 'large',
      extras: ['card'],
    })
  })

  test('bound fields follow the state', async ({ browserContext }) => {
    const page = await browserContext.newPage()
    await openPage(page, () => <OrderForm />)
    await page.getByLabel('Weight').fill('3')

    await page.getByText('Fill').click()

    const values = { Name: 'Grace', Note: 'Fragile', Weight: '7', Colour: 'blue' }
    for (const [label, value] of Object.entries(values)) {
      await page.assertInputValue(page.getByLabel(label), value)
    }
    for (const label of ['Gift', 'Large', 'Bow']) await page.assertChecked(page.getByLabel(label))
    await page.assertNotChecked(page.getByLabel('Small'))
  })

  test('useId differs between islands, before and after they start', async ({
    browserContext,
    assert,
  }) => {
    const page = await browserContext.newPage()
    const view = () => (
      <>
        <OrderForm />
        <OrderForm />
      </>
    )
    const served = await page.request.get(servePage(view)).then((response) => response.text())
    await openPage(page, view)

    assert.lengthOf(new Set(served.match(/<input id="[^"]+"/g)), 2)
    const ids = await page.$$eval('label', (labels) => labels.map((label) => label.control!.id))
    assert.lengthOf(new Set(ids), 2)
  })

  test("a parent calls a child's handle, which uses a ref", async ({ browserContext }) => {
    const page = await browserContext.newPage()
    await openPage(page, () => <Search />)

    await page.getByText('Suggest').click()

    await page.assertInputValue('input:focus', 'anemone')
  })

  test('styles and SVG follow the state', async ({ browserContext, assert }) => {
    const page = await browserContext.newPage()
    await openPage(page, () => <Gauge />)

    await page.getByText('Raise').click()

    assert.equal(await styleOf(page, 'h2', 'color'), 'rgb(255, 0, 0)')
    assert.equal(await styleOf(page, 'section > div', 'width'), '80px')
    const drawn = page.locator('circle').nth(1)
    assert.equal(await drawn.evaluate((circle: SVGCircleElement) => circle.getBBox().width), 8)
    const styles = await page.locator('style[data-anemone-style]').allTextContents()
    assert.lengthOf(
      styles.filter((css) => css.includes('padding:7px')),
      1
    )
  })

  test('styles hold without JavaScript', async ({ browser, assert, cleanup }) => {
    const context = await browser.newContext({ javaScriptEnabled: false })
    cleanup(() => context.close())
    const page = await context.newPage()
    await page.goto(servePage(() => <Gauge />))

    assert.equal(await styleOf(page, 'h2', 'color'), 'rgb(0, 128, 0)')
    assert.equal(await styleOf(page, 'section > div', 'height'), '9px')
    assert.equal(await styleOf(page, 'section > div', 'width'), '40px')
  })

  test('styles that keep changing do not pile up', async ({ browserContext, assert }) => {
    const page = await browserContext.newPage()
    await openPage(page, () => <Colours />)

    await page.getByText('Churn').click()

    assert.isBelow(await page.locator('style').count(), 2010)
    assert.equal(await styleOf(page, 'button', 'color'), 'rgb(1, 2, 3)')
  })
})
