import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import {
  insert,
  KIM,
  ODD,
  ODD_URL,
  PAGES,
  quantities,
  stored,
  useShops,
} from '#tests/fixtures/keys/shops'
import { get } from '#tests/fixtures/pages/reading'
import { type PageVisitor, visit } from '#tests/fixtures/pages/visitor'

/** The names of a form's visible controls that match. */
const controlsOf = ({ html }: PageVisitor, pattern = /^[a-z]\w*$/i) =>
  [...html.matchAll(/<(?:select|input(?![^>]*type="hidden"))[^>]* name="([^"]+)"/g)]
    .map(([, name]) => name)
    .filter((name) => pattern.test(name))

const chosenIn = ({ html }: PageVisitor) =>
  [...html.matchAll(/<option value="([^"]+)" selected/g)].map(([, value]) => value)

const parcel = (id: number) =>
  db.from('key_parcels').select('shop', 'order_no', 'line_no').where({ id }).first()

test.group('Keys of several columns | pages', (group) => {
  useShops(group)

  test('a record is shown, edited and deleted at its own URL', async ({ assert }) => {
    await insert('key_products', 'shop code name', [['~/..', '%2C,', 'Tilde']])
    for (const name of ['Tilde', 'Aerial']) {
      if (name === 'Aerial') await db.from('key_lines').where('shop', 'secret').delete()
      const page = await visit(`${PAGES}/products`)
      await page.follow(name)
      await page.follow('Edit')
      assert.deepEqual(controlsOf(page), ['name'])
      await page.submit({ name: '\0' })
      assert.equal(page.status, 422)
      await page.submit({ name: 'Renamed' })
      assert.include(page.text, 'Saved “Renamed”')
      await page.follow('Delete')
      await page.submit()
    }
    assert.deepEqual(await stored('key_products', 'name'), ['Anvil', 'Awl', 'Bolt'])
  })

  test('a detail page lists its own children, and starts a new one', async ({ assert }) => {
    const page = await visit(`${PAGES}/orders`)
    await page.follow('Oddments')
    assert.equal(page.url.pathname, `${PAGES}/orders/${ODD_URL},1`)
    assert.include(page.text, 'Awl')
    assert.notInclude(page.text, 'Anvil')

    await page.follow('New line')
    assert.deepEqual(controlsOf(page), ['order', 'lineNo', 'product', 'quantity'])
    assert.deepEqual(chosenIn(page), [`${ODD_URL},1`])

    const line = { order: `${ODD_URL},1`, lineNo: '2', product: `${ODD_URL},A`, quantity: '3' }
    await page.submit({ ...line, product: 'north,A' })
    assert.include(page.text, 'Product does not match Shop')
    await page.submit({ ...line, order: '' })
    assert.include(page.text, 'Order is required')
    await page.submit({ ...line, order: 'north' })
    assert.include(page.text, 'Order must be one of the choices')
    await page.submit(line)
    assert.equal(page.url.pathname, `${PAGES}/lines/${ODD_URL},1,2`)
  })

  test('a choice sets or clears each column of a foreign key', async ({ assert }) => {
    const page = await visit(`${PAGES}/parcels/101/edit`)
    assert.deepEqual(chosenIn(page), ['north,1,2'])
    await page.submit({ line: 'secret,1,1' })
    assert.include(page.text, 'Line must refer to an existing Line')
    await page.submit({ line: `${ODD_URL},1,1`, shifts: `2030-01-02,${KIM}` })
    assert.deepEqual(await parcel(101), { shop: ODD, order_no: 1, line_no: 1 })
    assert.include(page.text, 'Night')

    await page.follow('Edit')
    await page.submit({ line: '' })
    assert.deepEqual(await parcel(101), { shop: null, order_no: null, line_no: null })

    await page.open(`${PAGES}/parcels/103/edit`)
    await page.submit({ name: 'Bag', line: '' })
    assert.deepEqual(await parcel(103), { shop: 'north', order_no: 1, line_no: null })
  })

  test('a choice must agree with the parts that it cannot change', async ({ assert }) => {
    const page = await visit(`${PAGES}/lines/north,1,2/edit`)
    await page.submit({ product: `${ODD_URL},A` })
    assert.include(page.text, 'Product does not match Shop')
    await page.submit({ product: 'north,A' })
    assert.include(page.text, 'Anvil')
  })

  test('rows of children and of links are edited in the form', async ({ assert }) => {
    const page = await visit(`${PAGES}/orders/north,1/edit`)
    assert.match(page.text, /Line no 1 .* Line no 2 /)
    const [, product] = controlsOf(page, /^lines\.k\w+\.product$/)
    const quantity = product.replace('product', 'quantity')
    const [amount] = controlsOf(page, /^gifts\.k\w+\.pivot\.amount$/)
    await page.submit({ [product]: `${ODD_URL},A` })
    assert.include(page.text, 'Product does not match Shop')
    await page.submit({ [product]: 'north,A', [quantity]: '3', [amount]: '4' })
    assert.deepEqual(await quantities(), [1, 3, 4, 8, 16])
    assert.deepEqual(await stored('key_lines', 'code'), ['A', 'A', 'A', 'A', 'B'])

    await page.follow('Edit')
    await page.submit({ _add: 'gifts' })
    const [gift] = controlsOf(page, /^gifts\.n\w+\.gifts$/)
    await page.submit({ [gift]: `${ODD_URL},A` })
    assert.include(page.text, 'Product must refer to an existing Product')
    await page.submit({ [gift]: 'north,B' })
    assert.deepEqual(await stored('key_gifts', 'amount'), [1, 4, 5, 7])
    assert.include(page.text, 'Anvil (4), Bolt (1)')
  })

  test('a list is filtered by a related record, and searched by a key', async ({ assert }) => {
    const rows = (path: string, query: Record<string, string>) =>
      get(`${PAGES}/${path}`, query).then((page) => page.rows)
    assert.deepEqual(await rows('parcels', { 'line.is': 'north,2,1' }), ['Crate'])
    assert.deepEqual(await rows('parcels', { 'line.is': '(empty)' }), ['Loose'])
    assert.deepEqual(await rows('orders', { 'gifts.is': `${ODD_URL},A` }), ['Oddments'])
    assert.deepEqual(await rows('orders', { q: '#north,2' }), ['Nuts'])
    assert.containSubset(await get(`${PAGES}/parcels`, { 'line.is': 'north' }), { status: 400 })
  })

  test('an action, Undo and the bin act on one record', async ({ assert }) => {
    const page = await visit(`${PAGES}/lines/${ODD_URL},1,1`)
    await page.submit()
    assert.deepEqual(await quantities(), [1, 2, 4, 16, 16])

    await page.open(`${PAGES}/orders/${ODD_URL},1`)
    await page.follow('Delete')
    await page.submit()
    assert.deepEqual(await get(`${PAGES}/orders/_bin`).then(({ rows }) => rows), ['Oddments'])
    await page.submit()
    assert.include(await get(`${PAGES}/orders`).then(({ rows }) => rows), 'Oddments')
  })

  test('a form may name only the relation, and a part may be hidden', async ({ assert }) => {
    const page = await visit(`${PAGES}/local-lines/north,1,2/edit`)
    assert.deepEqual(controlsOf(page), ['product'])
    assert.deepEqual(chosenIn(page), ['north,B'])
    await page.submit({ product: `${ODD_URL},A` })
    assert.equal(page.status, 422)
    await page.submit({ product: 'north,A' })
    assert.include(page.text, 'Anvil')
  })

  test('ticked rows are deleted together, after a note of what that detaches', async ({
    assert,
  }) => {
    const ticked = new URLSearchParams([
      ['id', 'north,1,2'],
      ['id', `${ODD_URL},1,1`],
    ])
    const page = await visit(`${PAGES}/lines/_delete?${ticked}`)
    assert.include(page.text, '1 parcel')
    await page.submit()
    assert.deepEqual(await quantities(), [1, 4, 16])
  })
})
