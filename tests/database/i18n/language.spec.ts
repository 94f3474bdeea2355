import { test } from '@japa/runner'
import { Booking } from '#tests/fixtures/i18n/models'
import {
  storedBooking,
  API,
  BOOKINGS,
  useBookings,
  useTranslations,
  useViewer,
} from '#tests/fixtures/i18n/viewer'
import { get, htmlAt } from '#tests/fixtures/pages/reading'
import { visit } from '#tests/fixtures/pages/visitor'
import { baseUrl } from '#tests/support/environment'
import { useSetting } from '#tests/support/settings'

const LODGE = {
  name: 'Lodge',
  state: 'in_review',
  total: '1234.50',
  weight: 2500.25,
  guests: 1200,
  builtYear: 1987,
  dueOn: '2030-03-01',
  startsAt: '2030-03-01T23:30:00.000Z',
}

async function answer(data?: object) {
  const post = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(data),
  }
  const response = await fetch(new URL(API, baseUrl), data && post)
  return response.json()
}

test.group("Pages in the viewer's language", (group) => {
  useBookings(group)
  let page: string
  group.each.setup(async () => {
    const { id } = await Booking.create(LODGE)
    page = `${BOOKINGS}/${id}`
  })

  test('in {locale}, values read as people write them')
    .with([
      {
        locale: undefined,
        shown: [
          'In review',
          'Net total €1,234.50',
          'Weight 2500.25',
          'Guests 1200',
          '1 Mar 2030',
          '1 Mar 2030, 23:30 UTC',
        ],
      },
      {
        locale: 'en-US',
        zone: 'America/New_York',
        shown: ['2,500.25', 'Guests 1,200', 'Built year 1987', 'Mar 1, 2030, 06:30 PM EST'],
      },
      {
        locale: 'de-AT',
        zone: 'Europe/Vienna',
        shown: ['Bearbeiten', '1. März 2030', '2. März 2030, 00:30 MEZ'],
      },
      { locale: 'de', shown: ['1.234,50 €', '2.500,25'] },
      { locale: 'fr', shown: ['Modifier', '1 234,50 €', '1 mars 2030'] },
      { locale: 'es_MX', zone: 'Pacific/Honolulu', shown: ['Editar', '1 mar 2030'] },
    ])
    .run(async ({ assert }, { locale, zone, shown }) => {
      useViewer(locale, zone)
      const { text } = await get(page)
      for (const one of shown) assert.include(text, one)
    })

  test('lang and dir are set, and what is not valid counts as English and UTC', async ({
    assert,
  }) => {
    useViewer('ar-EG')
    const { html: arabic } = await get(page)
    assert.include(arabic, '<html lang="ar-EG" dir="rtl">')

    useViewer('"><script>', 'Mars/Olympus')
    const { html, text } = await get(page)
    assert.include(html, '<html lang="en" dir="ltr">')
    assert.include(text, '11:30 PM UTC')
  })

  test('a setting that throws does not break the page for an unknown URL', async ({ assert }) => {
    useSetting('anemone.locale', (ctx) => ctx.auth.user.locale)
    const { status } = await get('/no/such/page')
    assert.equal(status, 404)
  })

  test('an app adds a language with its own plurals, and the rest falls back', async ({
    assert,
  }) => {
    useViewer('pl')
    await useTranslations('pl', {
      'anemone.buttons.export': 'Eksportuj',
      'anemone.models.Booking.plural': 'rezerwacje',
      'anemone.models.Booking.count':
        '{count, plural, one {# rezerwacja} few {# rezerwacje} other {# rezerwacji}}',
      'anemone.models.Booking.fields.name': 'Nazwa',
      'anemone.models.Booking.choices.state.in_review': 'W ocenie',
      'anemone.texts.Net total': 'Suma netto',
    })
    await Booking.createMany([...'abcd'].map((name) => ({ name })))

    const { text } = await get(BOOKINGS)
    for (const one of [
      'Eksportuj',
      'Import',
      'Rezerwacje',
      '5 rezerwacji',
      'Nazwa',
      'W ocenie',
      'Suma netto',
    ])
      assert.include(text, one)
    const { text: filtered } = await get(BOOKINGS, { 'name.contains': 'd' })
    assert.include(filtered, '2 rezerwacje')
  })

  test("an app's message replaces a shipped one, and stays text", async ({ assert }) => {
    useViewer('de-CH')
    await useTranslations('de', { 'anemone.buttons.edit': '<b>Ändern</b>' })
    const { html } = await get(page)
    assert.match(html, /&(lt|#60);b(>|&gt;|&#62;)Ändern/)
  })

  test('messages are translated, while codes, rules and JSON values stay', async ({ assert }) => {
    const answers = async () => [
      await answer({ name: 'x'.repeat(21), guests: 10_001, total: '1.234' }),
      await answer({ name: 'Lodge' }),
      await answer(),
    ]
    const english = await answers()
    useViewer('de', 'Asia/Tokyo')
    const [invalid, taken, list] = await answers()

    assert.deepEqual(
      invalid.errors.map(({ message }) => message),
      [
        'name darf höchstens 20 Zeichen lang sein',
        'total darf höchstens 2 Nachkommastellen haben',
        'guests darf höchstens 10.000 sein',
      ]
    )
    assert.equal(taken.detail, 'name ist bereits vergeben')
    const machine = ({ code, errors }) => [code, errors.map(({ field, rule }) => [field, rule])]
    assert.deepEqual([invalid, taken].map(machine), english.slice(0, 2).map(machine))
    assert.deepEqual(list, english[2])
  })

  test("a form names the field by its title, and translates the app's own message", async ({
    assert,
  }) => {
    useViewer('fr')
    await useTranslations('fr', {
      'anemone.texts.is unlucky': 'porte malheur',
      'anemone.fields.guests': 'Invités',
    })
    const form = await visit(`${page}/edit`)
    await form.submit({ total: 'beaucoup' })
    assert.include(form.text, 'Net total doit être un nombre décimal')
    await form.submit({ guests: '13' })
    assert.include(form.text, 'Invités porte malheur')
  })

  test('a decimal is shown and typed with a comma', async ({ assert }) => {
    useViewer('de')
    const form = await visit(`${page}/edit`)
    assert.include(form.html, 'value="1234,50"')
    await form.submit({ total: '12.000,75', weight: '0,5' })
    assert.containSubset(await storedBooking(), { total: '12000.75', weight: 0.5 })
  })

  test("a list's filter takes a typed amount, and its URL has the plain one", async ({
    assert,
  }) => {
    useViewer('de')
    const list = await visit(BOOKINGS)
    assert.include(list.html, 'name="_notation.total.from" value="number de"')

    await list.open(`${BOOKINGS}?total.from=1.234,4&_notation.total.from=number+de`)
    assert.equal(list.url.search, '?total.from=1234.4')
    assert.include(list.html, 'value="1234,4"')
    assert.include(list.text, 'Net total ab 1.234,40 €')
    assert.include(list.text, 'Lodge')
  })

  test('from right to left, stored text keeps its own direction', async ({ assert }) => {
    const { id } = await Booking.create({ name: '+49 30 12' })
    assert.notInclude(await htmlAt(BOOKINGS), '<bdi>')

    useViewer('he')
    for (const path of [BOOKINGS, `${BOOKINGS}/${id}`])
      assert.include(await htmlAt(path), '<bdi>+49 30 12</bdi>')
    assert.include(await htmlAt(`${BOOKINGS}/_delete?id=${id}`), '“\u2068+49 30 12\u2069”')
  })

  test('a form is read in the language that it was shown in', async ({ assert }) => {
    useViewer('de')
    const form = await visit(`${page}/edit`)
    useViewer('en')
    await form.submit({ total: '1,25', weight: '1.500' })
    assert.containSubset(await storedBooking(), { total: '1.25', weight: 1500 })
  })
})
