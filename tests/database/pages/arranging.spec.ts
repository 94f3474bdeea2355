import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { DateTime } from 'luxon'
import { BOSS, CLERK, insert, ODD_KEYS, useDepot } from '#tests/fixtures/depot/tables'
import { useTranslations, useViewer } from '#tests/fixtures/i18n/viewer'
import { get, htmlAt, textAt, textOf } from '#tests/fixtures/pages/reading'
import { SHOP, useShop } from '#tests/fixtures/pages/shop'
import { visit } from '#tests/fixtures/pages/visitor'
import { useSetting } from '#tests/support/settings'

const textsOf = (html: string, pattern: RegExp) => html.match(pattern)?.map(textOf) ?? []
const tabsOf = (html: string) => textsOf(html, /<nav [^>]*"Views">.*?<\/nav>/g)[0]
const totalsOf = (html: string) => textsOf(html, /<tfoot>.*?<\/tfoot>/g)[0]
const resultsOf = (html: string) => textsOf(html.split('<!--matches-->')[1], /<(a|h2)\b.*?<\/\1>/g)

const addSecretOrder = () =>
  insert('orders', [
    { id: 4, title: 'Acme bribes', client_id: 1, status: 'open', total: '100', secret: 'yes' },
  ])

test.group('Generated pages: arranging', (group) => {
  useDepot(group)

  test('sections divide the detail, and one that the viewer may not read is absent', async ({
    assert,
  }) => {
    const boss = await get(`${BOSS}/orders/1`)
    const clerk = await get(`${CLERK}/orders/1`)

    assert.include(
      boss.text,
      'Basics Client Acme Title Anvils Profit Margin 5 VAT and payment Total 0.10 Status Open ID 1'
    )
    assert.deepEqual(textsOf(clerk.html, /<h2>.*?<\/h2>/g), ['Basics', 'VAT and payment'])
  })

  test('sections divide the form, which still saves the fields outside them', async ({
    assert,
  }) => {
    const page = await visit(`${CLERK}/orders/1/edit`)
    const names = page.html.matchAll(/<legend>(.*?)<|<(?:input|select)[^>]* name="([a-z]\w+)"/g)
    assert.deepEqual(
      [...names].map(([, title, name]) => title ?? name).join(),
      'Basics,clientId,title,VAT and payment,total,status,payerId,dueOn,reference'
    )

    await page.submit({ title: 'Axes', reference: 'R1' })
    assert.match(page.text, /Title Axes .* Reference R1/)
  })

  test('offers the chosen filters in order, and any other that a link uses', async ({ assert }) => {
    const controls = (html: string) => html.match(/(?<= name=")\w+\.\w+/g)
    const plain = await get(`${BOSS}/orders`)
    const linked = await get(`${BOSS}/orders?title.contains=og`)

    assert.deepEqual(controls(plain.html), ['status.is', 'client.is'])
    assert.deepEqual(controls(linked.html), ['status.is', 'client.is', 'title.contains'])
    assert.deepEqual(linked.rows, ['Cogs'])
  })

  test('a view narrows the list, the search and the export', async ({ assert }) => {
    const page = await visit(`${BOSS}/orders?q=l&page=2`)
    await page.follow('Unpaid 1')
    assert.equal(page.url.search, '?q=l&view=unpaid')
    assert.match(page.html, /aria-current="page">Unpaid/)
    assert.include(page.html, '<input type="hidden" name="view" value="unpaid"')
    assert.deepEqual(textsOf(page.html, /<th scope="row">.*?<\/th>/g), ['Anvils'])

    await page.follow('Export')
    assert.deepEqual(page.html.match(/Anvils|Bells|Cogs/g), ['Anvils'])
  })

  test("a view has the viewer's day, and its own order and columns", async ({ assert }) => {
    // These two zones never have the same day.
    const [east, west] = ['Pacific/Kiritimati', 'Pacific/Pago_Pago']
    const today = DateTime.now().setZone(east).toISODate()
    await db.from('depot_orders').whereIn('id', [1, 3]).update({ due_on: today })

    useSetting('anemone.timeZone', () => east)
    const { rows, text } = await get(`${BOSS}/orders?view=dueToday`)
    const file = await get(`${BOSS}/orders/_export?view=dueToday`)
    assert.deepEqual(rows, ['Cogs', 'Anvils'])
    assert.include(text, 'Title Cogs Anvils')
    assert.deepEqual(file.html.match(/Anvils|Bells|Cogs/g), ['Cogs', 'Anvils'])

    useSetting('anemone.timeZone', () => west)
    assert.include(await textAt(`${BOSS}/orders?view=dueToday`), 'No orders match')
  })

  test("tabs and their counts follow the viewer's rules", async ({ assert }) => {
    await addSecretOrder()
    const [boss, clerk] = [await get(`${BOSS}/orders`), await get(`${CLERK}/orders`)]
    assert.equal(tabsOf(boss.html), 'All Unpaid 3 Due today Profitable Audited')
    assert.equal(tabsOf(clerk.html), 'All Unpaid 2 Due today')

    for (const path of ['?view=profitable', '?view=constructor', '/_export?view=audited']) {
      const { status, text } = await get(`${CLERK}/orders${path}`)
      assert.equal(status, 400)
      assert.include(text, 'There is no view')
    }
  })

  test('an invalid filter keeps the tabs', async ({ assert }) => {
    const { status, html } = await get(`${CLERK}/orders?filter=(`)
    assert.equal(status, 400)
    assert.equal(tabsOf(html), 'All Unpaid Due today')
  })

  test('totals cover every page of what the viewer sees', async ({ assert }) => {
    await addSecretOrder()
    const totalsAt = async (path: string) => totalsOf(await htmlAt(path))

    assert.equal(await totalsAt(`${CLERK}/orders?perPage=1`), 'All pages Total 7.30 Average 2.43')
    assert.equal(await totalsAt(`${CLERK}/orders?client.is=1`), 'Total 0.30 Average 0.15')
    assert.equal(
      await totalsAt(`${BOSS}/orders?view=unpaid`),
      'Total 107.10 Average 35.70 Total 10'
    )
  })

  test('the app translates their titles, by name or by text', async ({ assert }) => {
    useViewer('de')
    await useTranslations('de', {
      'anemone.groups.sales': 'Vertrieb',
      'anemone.models.Order.views.unpaid': 'Unbezahlt',
      'anemone.models.Order.sections.basics': 'Grunddaten',
      'anemone.texts.Due today': 'Heute fällig',
    })
    const list = await textAt(`${CLERK}/orders`)

    for (const text of [
      'Vertrieb',
      'Alle Unbezahlt 2 Heute fällig',
      'Summe 7,30 Durchschnitt 2,43',
    ])
      assert.include(list, text)
    assert.include(await textAt(`${CLERK}/orders/1`), 'Grunddaten')
  })

  test('groups the navigation, without a group that the viewer has nothing in', async ({
    assert,
  }) => {
    const navigationAt = async (path: string) =>
      textsOf(await htmlAt(path), /<nav aria-label="Resources".*?<\/nav>/g)[0]

    assert.equal(await navigationAt(BOSS), 'Folders Badges Sales Clients Orders Back Office Audits')
    assert.equal(await navigationAt(CLERK), 'Folders Badges Sales Clients Orders')
  })
})

test.group('Generated pages: the search across resources', (group) => {
  useDepot(group)

  const search = async (viewer: string, q: string) =>
    resultsOf(await htmlAt(`${viewer}/_search`, { q }))

  test('finds what the viewer may list, by the fields that they may read', async ({ assert }) => {
    await addSecretOrder()
    await insert('audits', [{ name: 'Acme audit', client_id: 1 }])
    await insert('badges', [{ name: 'Acme badge, behind middleware' }])
    const clients = ['Clients', 'Acme', 'Bolt Pays for &lt;b> Acme &lt;/b> at times']

    assert.deepEqual(await search(CLERK, 'acme'), clients)
    assert.deepEqual(await search(BOSS, 'acme'), [
      ...clients,
      ...['Audits', 'Acme audit', 'Orders', 'Acme bribes'],
    ])
    assert.deepEqual(await search(BOSS, 'stingy'), ['Clients', 'Acme stingy'])
    assert.isEmpty(await search(CLERK, 'stingy'))
  })

  test('finds a record by its key, and a resource by its title or group', async ({ assert }) => {
    assert.deepEqual(await search(CLERK, '#3'), ['Orders', 'Cogs'])
    assert.deepEqual(await search(BOSS, 'office'), ['Resources', 'Audits Back Office'])
    assert.isEmpty(await search(CLERK, 'audits'))
  })

  test('shows five of many, the exact one first, and links to the rest', async ({ assert }) => {
    const names = [...'123456'].map((digit) => `Zinc ${digit}`)
    await insert(
      'clients',
      [...names, 'Zinc'].map((name, at) => ({ id: 10 + at, name }))
    )
    assert.deepEqual(await search(CLERK, 'Zinc'), [
      'Clients',
      'Zinc',
      ...names.slice(0, 4),
      'Show all',
    ])

    const page = await visit(`${CLERK}/_search?q=Zinc`)
    await page.follow('Show all')
    assert.include(page.text, '7 clients')
  })

  test('takes any text as text', async ({ assert }) => {
    for (const q of ['(', '"', '""', '\\', '%', '*', 'status:open', '\u0301', 'x'.repeat(5000)]) {
      const { status, text } = await get(`${CLERK}/_search`, { q })
      assert.equal(status, 200)
      assert.include(text, 'Nothing was found', q)
      assert.notInclude(text, 'Could not be searched', q)
    }
  })

  test('names a resource that refuses the search, and shows the others', async ({ assert }) => {
    useSetting('anemone.limits.filterValues', 2)
    const { html, text } = await get(`${CLERK}/_search`, { q: 'acme' })
    assert.include(resultsOf(html), 'Acme')
    assert.include(text, 'Could not be searched: Orders')
  })
})

test.group('Generated pages: arranging records with no key, or one of several columns', (group) => {
  useDepot(group)

  group.each.setup(async () => {
    const hours = [0.1, 0.2, 2, 2, 2, 2]
    await insert(
      'visits',
      hours.map((one) => ({ name: 'Dock tour', client_id: 1, hours: one }))
    )
    await insert('slots', [{ client_id: 1, code: 'a,b', name: 'Dock gate' }])
  })

  test('views and totals', async ({ assert }) => {
    const html = await htmlAt(`${ODD_KEYS}/visits?view=short`)
    assert.deepEqual([tabsOf(html), totalsOf(html)], ['All Short 2', 'Total 0.3'])
  })

  test('the search, in the order of its option', async ({ assert }) => {
    const page = await visit(`${ODD_KEYS}/_search?q=dock`)
    const tours = Array.from({ length: 5 }, () => 'Dock tour')
    assert.deepEqual(resultsOf(page.html), ['Visits', ...tours, 'Show all', 'Slots', 'Dock gate'])

    await page.follow('Dock gate')
    assert.include(page.text, 'Code a,b')
    await page.follow('Delete')
    assert.include(page.text, 'This cannot be undone')
    assert.notInclude(page.text, 'could not be worked out')
  })

  test('the delete page of their parent', async ({ assert }) => {
    const text = await textAt(`${BOSS}/clients/_delete?id=1`)
    for (const entry of ['6 visits', '1 slot']) assert.include(text, entry)
  })
})

test.group('Generated pages: without the options for arranging', (group) => {
  useShop(group)

  test('there is no search page, menu or tab', async ({ assert }) => {
    const { html, status } = await get(`${SHOP}/gadgets?view=any`)
    assert.equal(status, 200)
    assert.notMatch(html, /<anemone-search|popovertarget|aria-label="Views"/)
    assert.containSubset(await get(`${SHOP}/_search?q=a`), { status: 404 })
  })
})
