import { test } from '@japa/runner'
import { DateTime } from 'luxon'
import { Gadget, Maker } from '#tests/fixtures/pages/models'
import { get } from '#tests/fixtures/pages/reading'
import { addMakers, SHOP, useShop } from '#tests/fixtures/pages/shop'

const GADGETS = `${SHOP}/gadgets`
const at = (iso: string) => DateTime.fromISO(iso, { zone: 'utc' })

async function listed(query: Record<string, string>) {
  const { rows } = await get(GADGETS, query)
  return rows.join()
}

test.group('Generated pages: the list', (group) => {
  useShop(group)

  let zenith: Maker
  let lamp: Gadget
  group.each.setup(async () => {
    zenith = await Maker.create({ name: 'Zenith' })
    const acme = await Maker.create({ name: 'Acme' })
    const usual = { size: 'small', inStock: true }
    lamp = await Gadget.create({
      ...usual,
      name: 'Lamp',
      makerId: zenith.id,
      amount: 5,
      slogan: 'Say "hi" (a:b) 100%*',
      soldOn: at('2031-03-04'),
      testedAt: at('2031-03-04T23:30:00'),
    })
    await Gadget.create({
      ...usual,
      name: 'Kettle',
      makerId: acme.id,
      amount: 20,
      size: 'extra_large',
      price: '19.90',
    })
    await Gadget.create({ ...usual, name: 'Radio', inStock: false, slogan: 'Say more' })
    await lamp.related('tags').create({ code: 'home' })
  })

  test('the index counts each resource', async ({ assert }) => {
    const { text } = await get(SHOP)
    assert.include(text, 'Gadgets New 3 Makers New 2 Tags New 1')
  })

  test('shows values for people, and related rows by their label', async ({ assert }) => {
    const { text, html } = await get(GADGETS)
    assert.include(text, 'Lamp Zenith Small Yes 5 — Kettle Acme Extra large Yes 20 19.90')
    assert.include(html, `<a href="${SHOP}/makers/${zenith.id}">Zenith</a>`)
  })

  test('searches for words, phrases and keys, none of which is syntax', async ({ assert }) => {
    assert.equal(await listed({ q: 'say' }), 'Lamp,Radio')
    assert.equal(await listed({ q: 'more SAY' }), 'Radio')
    assert.equal(await listed({ q: '"more say"' }), '')
    assert.equal(await listed({ q: '(a:b) "hi 100%*' }), 'Lamp')
    assert.equal(await listed({ q: `#${lamp.id}` }), 'Lamp')
  })

  test('has a filter for each type of field', async ({ assert }) => {
    assert.equal(await listed({ 'size.is': 'extra_large' }), 'Kettle')
    assert.equal(await listed({ 'inStock.is': 'false' }), 'Radio')
    assert.equal(await listed({ 'amount.from': '5', 'amount.to': '19' }), 'Lamp')
    assert.equal(await listed({ 'price.from': '19.9' }), 'Kettle')
    assert.equal(await listed({ 'soldOn.from': '2031-03-04' }), 'Lamp')
    assert.equal(await listed({ 'testedAt.to': '2031-03-04' }), 'Lamp')
    assert.equal(await listed({ 'slogan.contains': '"HI" (a:b) 100%*' }), 'Lamp')
    assert.equal(await listed({ 'maker.is': String(zenith.id) }), 'Lamp')
    assert.equal(await listed({ 'maker.is': '(empty)' }), 'Radio')
    assert.equal(await listed({ 'tags.is': 'home' }), 'Lamp')
    assert.equal(await listed({ 'tags.is': '(empty)' }), 'Kettle,Radio')
  })

  test('filters by a part of the label where there are many related rows', async ({ assert }) => {
    await addMakers(40)
    const { html, rows } = await get(GADGETS, { 'maker.contains': 'zen' })
    assert.deepEqual(rows, ['Lamp'])
    assert.notInclude(html, 'Maker 17')
  })

  test('a typed filter narrows the others, whatever it holds', async ({ assert }) => {
    assert.equal(
      await listed({ 'filter': 'name:Lamp OR name:Radio', 'inStock.is': 'true' }),
      'Lamp'
    )
  })

  test('sorts, a relation by its label, and pages, keeping the query', async ({ assert }) => {
    assert.equal(await listed({ sort: 'maker.name' }), 'Kettle,Lamp,Radio')

    const { rows, html } = await get(GADGETS, { sort: '-amount', perPage: '1', page: '2' })
    assert.deepEqual(rows, ['Lamp'])
    assert.include(html, `href="${GADGETS}?sort=-amount&amp;perPage=1&amp;page=3"`)
    assert.include(html, `aria-sort="descending"><a href="${GADGETS}?sort=amount&amp;perPage=1"`)
  })

  test('drops empty parameters from its URL', async ({ assert }) => {
    const { response } = await get(GADGETS, { 'q': 'lamp', 'size.is': '', 'filter': '' })
    assert.isTrue(response.url.endsWith(`${GADGETS}?q=lamp`))
  })

  test('explains a bad query, and keeps it in the form: {message}')
    .with([
      { query: { filter: 'amount:(' }, message: 'Invalid filter at position 8' },
      { query: { 'amount.from': 'many' }, message: 'is not a value for Amount' },
      { query: { sort: 'colour' }, message: 'Unknown field' },
      { query: { perPage: '999' }, message: 'limits.maxPerPage' },
    ])
    .run(async ({ assert }, { query, message }) => {
      const { status, text, html } = await get(GADGETS, query as Record<string, string>)
      assert.equal(status, 400)
      assert.include(text, message)
      assert.include(html, `value="${Object.values(query)[0]}"`)
    })

  test('refuses to filter by a field that cannot be read', async ({ assert }) => {
    const { status, text } = await get(GADGETS, { 'pin.contains': '1' })
    assert.equal(status, 400)
    assert.include(text, 'There is no filter')
  })

  test('tells an empty table from a search without matches, and a page past the end', async ({
    assert,
  }) => {
    const unmatched = await get(GADGETS, { q: 'nothing' })
    const past = await get(GADGETS, { page: '9' })
    await Gadget.query().delete()
    const empty = await get(GADGETS)

    assert.include(unmatched.text, 'No gadgets match')
    assert.include(past.text, 'The list ends before this page')
    assert.include(empty.text, 'No gadgets yet')
  })

  test('exports what it shows, on all pages', async ({ assert }) => {
    const query = { 'inStock.is': 'true', 'sort': 'name', 'perPage': '1' }
    const list = await get(GADGETS, query)
    const [[, href], ...others] = list.html.matchAll(/href="([^"]*_export[^"]*)"/g)
    assert.isEmpty(others)
    const { html: csv, response } = await get(href.replaceAll('&amp;', '&'))

    assert.include(response.headers.get('content-disposition'), 'gadgets.csv')
    assert.deepEqual(
      csv
        .trim()
        .split('\r\n')
        .map((line) => line.split(',')[1]),
      ['name', 'Kettle', 'Lamp']
    )
  })
})
