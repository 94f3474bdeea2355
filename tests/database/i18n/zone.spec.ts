import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { Booking } from '#tests/fixtures/i18n/models'
import { BOOKINGS, storedBooking, useBookings, useViewer } from '#tests/fixtures/i18n/viewer'
import { get } from '#tests/fixtures/pages/reading'
import { visit } from '#tests/fixtures/pages/visitor'

const stored = () => storedBooking().then(({ startsAt }) => startsAt)

async function editing(startsAt: string | null) {
  const { id } = await Booking.create({ name: 'Lodge', startsAt })
  return visit(`${BOOKINGS}/${id}/edit`)
}

/** What a browser would send for the date-time, if nobody touched it. */
function untouched(html: string): Record<string, string> {
  const [, startsAt] = /type="datetime-local"[^>]* value="([^"]*)"/.exec(html)!
  const [, occurrence] = /name="_repeat.startsAt" value="(\w+)" checked/.exec(html) ?? []
  return { startsAt, ...(occurrence && { '_repeat.startsAt': occurrence }) }
}

test.group("Date-times in the viewer's zone", (group) => {
  useBookings(group)

  test('one is shown and typed in the zone, which is named', async ({ assert }) => {
    useViewer(undefined, 'Asia/Kolkata')
    const form = await editing('2030-07-01T10:00:00Z')
    assert.deepEqual(untouched(form.html), { startsAt: '2030-07-01T15:30:00' })
    assert.include(form.text, 'In Asia/Kolkata.')

    await form.submit({ startsAt: '2030-07-02T00:15' })
    assert.equal(await stored(), '2030-07-01T18:45:00.000Z')
    assert.include(form.text, '2 Jul 2030, 00:15 GMT+5:30')
  })

  test('a skipped time is refused, and stays in the form', async ({ assert }) => {
    useViewer(undefined, 'Europe/Berlin')
    const form = await editing(null)
    await form.submit({ startsAt: '2030-03-31T02:30' })

    assert.equal(form.status, 422)
    assert.include(form.text, 'Clocks in Europe/Berlin skip this time')
    assert.deepEqual(untouched(form.html), { startsAt: '2030-03-31T02:30' })
    assert.isNull(await stored())
  })

  test('a repeated time is saved once the person chooses the {which} one')
    .with([
      { which: 'earlier', instant: '2030-10-27T00:30:00.000Z' },
      { which: 'later', instant: '2030-10-27T01:30:00.000Z' },
    ])
    .run(async ({ assert }, { which, instant }) => {
      useViewer(undefined, 'Europe/Berlin')
      const form = await editing(null)
      await form.submit({ startsAt: '2030-10-27T02:30' })
      assert.include(form.text, 'show this time twice')
      assert.isNull(await stored())

      await form.submit({ 'startsAt': '2030-10-27T02:30', '_repeat.startsAt': which })
      assert.equal(await stored(), instant)
    })

  test('an untouched {instant} in {zone} is not written, even if the zone has changed')
    .with([
      { zone: 'Europe/Berlin', instant: '2030-10-27T00:30:00.000Z' },
      { zone: 'Europe/Berlin', instant: '2030-10-27T01:30:00.123Z' },
      { zone: 'Australia/Lord_Howe', instant: '2030-04-06T15:15:00.000Z' },
      { zone: 'Africa/Monrovia', instant: '1960-01-01T12:00:00.000Z' },
      { zone: 'Asia/Tokyo', instant: '9999-12-31T23:59:59.000Z' },
    ])
    .run(async ({ assert }, { zone, instant }) => {
      useViewer(undefined, zone)
      const form = await editing(instant)
      const before = await db.from('i18n_bookings').firstOrFail()

      useViewer(undefined, 'America/Lima')
      await form.submit({ ...untouched(form.html), name: 'Barn' })
      assert.deepEqual(await db.from('i18n_bookings').firstOrFail(), { ...before, name: 'Barn' })
    })

  test("after a conflict, an untouched control holds the other person's time", async ({
    assert,
  }) => {
    useViewer(undefined, 'Asia/Tokyo')
    const form = await editing('2030-07-01T10:00:00Z')
    const booking = await Booking.firstOrFail()
    await booking.merge({ startsAt: '2030-07-01T11:00:00Z' }).save()

    await form.submit({ ...untouched(form.html), name: 'Barn' })
    assert.equal(form.status, 409)
    assert.deepEqual(untouched(form.html), { startsAt: '2030-07-01T20:00:00' })
    await form.submit({ ...untouched(form.html), name: 'Barn' })
    assert.equal(await stored(), '2030-07-01T11:00:00.000Z')
  })

  test("a list's filter means the viewer's day", async ({ assert }) => {
    await Booking.create({ name: 'Lodge', startsAt: '2030-07-01T20:00:00Z' })
    const found = () => get(BOOKINGS, { 'startsAt.from': '2030-07-02' }).then(({ rows }) => rows)
    assert.deepEqual(await found(), [])
    useViewer(undefined, 'Asia/Tokyo')
    assert.deepEqual(await found(), ['Lodge'])
  })

  test("each row of an app's own form is read in the zone, whatever its index", async ({
    assert,
  }) => {
    useViewer(undefined, 'Europe/Berlin')
    const form = await visit('/fixtures/i18n/stops')
    await form.submit({
      'stops[3][name]': 'Ulm',
      'stops[7][at]': '2030-01-01T12:00',
      'stops[9][at]': '2030-10-27T02:30',
      '_repeat.stops.9.at': 'later',
    })
    assert.deepEqual(JSON.parse(form.html).stops, [
      { name: 'Ulm' },
      { at: '2030-01-01T11:00:00.000Z' },
      { at: '2030-10-27T01:30:00.000Z' },
    ])
  })

  test("an app's own form uses the zone and the language too", async ({ assert }) => {
    useViewer('de', 'Europe/Berlin')
    const form = await visit('/fixtures/i18n/own')
    assert.include(form.html, 'value="2030-07-01T12:00:00"')
    assert.include(form.html, 'value="12,5"')

    await form.submit({ 'trip[at]': '2030-01-01T12:00', 'price': '2.000,5' })
    assert.include(form.text, 'Price darf höchstens 2.000 sein')
    await form.submit({ 'trip[at]': '2030-01-01T12:00', 'price': '1.000,5' })
    assert.deepEqual(JSON.parse(form.html), {
      trip: { at: '2030-01-01T11:00:00.000Z' },
      price: 1000.5,
    })
  })
})
