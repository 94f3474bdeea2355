import { test } from '@japa/runner'
import { bookings } from '#tests/fixtures/islands/actions'
import Booking from '#tests/fixtures/islands/islands/booking'
import { openPage, servePage } from '#tests/fixtures/islands/pages'
import { expectProblem } from '#tests/support/page_problems'

/** The fixture island leaves its actions in this global. */
declare const server: any

async function openBooking(browserContext) {
  const page = await browserContext.newPage()
  await openPage(page, () => <Booking />)
  return page
}

const failureOf = (page, name: string) =>
  page.evaluate(
    (action) =>
      server[action]().catch(
        (error) => `${error.name} ${error.status} ${error.code}: ${error.message}`
      ),
    name
  )

test.group('Server actions | in the browser', (group) => {
  group.each.setup(() => void bookings.splice(0))

  test('an island shows a validation error, and then the result', async ({ browserContext }) => {
    expectProblem(/status of 422/)
    const page = await openBooking(browserContext)

    await page.getByText('Book').click()
    await page.assertText('output', 'name is not allowed to be empty')

    await page.getByLabel('Name').fill('Ada')
    await page.getByText('Book').click()
    await page.assertText('output', 'Ada in 1970')
  })

  test('Back does not show the props from before an action', async ({ browserContext }) => {
    const page = await browserContext.newPage()
    const next = servePage(() => <h1>Next page</h1>)
    await openPage(page, () => (
      <>
        <Booking />
        <a href={next}>{bookings.length} booked</a>
      </>
    ))
    await page.getByLabel('Name').fill('Ada')
    await page.getByRole('button').click()
    await page.assertText('output', 'Ada in 1970')

    await page.getByRole('link', { name: '0 booked' }).click()
    await page.assertText('h1', 'Next page')
    await page.goBack()
    await page.getByRole('link', { name: '1 booked' }).waitFor()
  })

  test('JSON goes there and back exactly', async ({ browserContext, assert }) => {
    const page = await openBooking(browserContext)
    const values = [' padded ', '', null, false, 0, { $type: 'Date', value: [] }]

    for (const value of values) {
      assert.deepEqual(await page.evaluate((sent) => server.echo({ value: sent }), value), value)
    }
  })

  test("an action gets the visitor's session", async ({ browserContext, assert }) => {
    const page = await openBooking(browserContext)

    assert.equal(await page.evaluate(() => server.count()), 1)
    assert.equal(await page.evaluate(() => server.count()), 2)
  })

  test('an expired CSRF token is renewed, and the action runs once', async ({
    browserContext,
    assert,
  }) => {
    expectProblem(/status of 403/)
    const page = await openBooking(browserContext)
    await browserContext.clearCookies()

    await page.getByLabel('Name').fill('Ada')
    await page.getByText('Book').click()

    await page.assertText('output', 'Ada in 1970')
    assert.lengthOf(bookings, 1)
  })

  test('every kind of failure is an ActionError', async ({ browserContext, assert }) => {
    expectProblem(/status of (409|500|502)|ERR_INTERNET_DISCONNECTED/)
    const page = await openBooking(browserContext)
    await page.route('**/actions/sum', (route) => route.fulfill({ status: 502, body: '<h1>nginx' }))

    assert.equal(await failureOf(page, 'refuse'), 'ActionError 409 E_SOLD_OUT: Sold out')
    assert.match(
      await failureOf(page, 'crash'),
      /^ActionError 500 \w+: The server could not answer/
    )
    assert.match(await failureOf(page, 'sum'), /^ActionError 502 E_ACTION_REFUSED/)
    assert.match(await failureOf(page, 'leave'), /^ActionError 302 E_ACTION_REFUSED/)

    await browserContext.setOffline(true)
    assert.match(await failureOf(page, 'count'), /^ActionError 0 E_ACTION_UNREACHABLE/)
  })
})
