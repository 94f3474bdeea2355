import { test } from '@japa/runner'
import { click, see, withScript } from '#tests/fixtures/browser/visitor'
import { Booking } from '#tests/fixtures/i18n/models'
import { BOOKINGS, storedBooking, useBookings, useViewer } from '#tests/fixtures/i18n/viewer'
import { expectProblem } from '#tests/support/page_problems'

test.group('Generated pages: language and zone', (group) => {
  useBookings(group)

  withScript('a repeated time is chosen, and then left alone', async ({ page, assert }) => {
    expectProblem(/status of 422/)
    useViewer('de', 'Europe/Berlin')
    const later = page.getByLabel('Nach der Zeitumstellung')

    await page.goto(`${BOOKINGS}/new`)
    assert.isFalse(await later.isVisible())
    await page.getByLabel('Name').fill('Hütte')
    await page.getByLabel('Net total').fill('1.234,5')
    await page.getByLabel('Starts at').fill('2030-10-27T02:30')
    await click(page, 'Booking speichern')
    await see(page, 'zweimal vor')
    await later.check()
    await click(page, 'Booking speichern')
    await see(page, '27. Okt. 2030, 02:30 MEZ')

    await click(page, 'Bearbeiten')
    await page.getByLabel('Name').fill('Alm')
    assert.isTrue(await later.isChecked())
    await click(page, 'Speichern')
    await see(page, '„Alm“ wurde gespeichert.')
    assert.containSubset(await storedBooking(), {
      total: '1234.50',
      startsAt: '2030-10-27T01:30:00.000Z',
    })
  })

  withScript("the client's own messages are translated", async ({ page }) => {
    expectProblem(/status of 413/)
    useViewer('fr')
    await page.goto(`${BOOKINGS}/new`)
    await page.route(`**${BOOKINGS}`, (route) => route.fulfill({ status: 413 }))
    await page.getByLabel('Nom').fill('Chalet')
    await click(page, 'Créer')
    await see(page, 'C’est trop volumineux')
  })

  withScript(
    'a visit may change the language, and Back restores the earlier one',
    async ({ page, assert }) => {
      const language = () =>
        page.evaluate(
          "[document.body.lang, getComputedStyle(document.querySelector('main')).direction]"
        )
      useViewer('de')
      await page.goto(BOOKINGS)
      useViewer('he')
      await click(page, 'Booking anlegen')
      await see(page, 'Create booking')
      assert.deepEqual(await language(), ['he', 'rtl'])

      await page.goBack()
      await see(page, 'Booking anlegen')
      assert.deepEqual(await language(), ['de', 'ltr'])
    }
  )

  withScript('from right to left, the layout is mirrored and fits', async ({ page, assert }) => {
    useViewer('he')
    await Booking.create({ name: 'בקתה', total: '-12.50', guests: 4, state: 'ok' })
    await page.goto(BOOKINGS)
    const leftOf = (selector: string) =>
      page
        .locator(selector)
        .first()
        .boundingBox()
        .then((box) => box!.x)
    assert.isAbove(await leftOf('header nav'), await leftOf('main'))
    assert.isAbove(await leftOf('tbody th'), await leftOf('tbody td:last-child'))

    await page.getByText('Filters', { exact: true }).click()
    await page.setViewportSize({ width: 375, height: 800 })
    assert.isFalse(await page.evaluate('document.documentElement.scrollWidth > innerWidth'))
  })
})
