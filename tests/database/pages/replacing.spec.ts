import router from '@adonisjs/core/services/router'
import { test } from '@japa/runner'
import { Gadget } from '#tests/fixtures/pages/models'
import { get } from '#tests/fixtures/pages/reading'
import { useShop } from '#tests/fixtures/pages/shop'
import { describeModel } from 'adonis-anemone/resources'
import { checkNames } from '../../../src/pages/records/attributes.js'

const DESK = '/fixtures/pages/custom/acme/desk'

test.group('Generated pages: replacing their parts', (group) => {
  useShop(group)

  let lamp: Gadget
  group.each.setup(async () => {
    lamp = await Gadget.create({ name: 'Lamp', amount: 2, price: '1.50', slogan: 'Bright' })
    await Gadget.create({ name: 'Kettle', amount: 9, price: '2.00' })
  })

  test('the layout and a whole page, under a prefix with a parameter', async ({ assert }) => {
    const { text } = await get(DESK)
    assert.equal(text, `Admin: ${DESK}/gadgets ${DESK}/makers ${DESK}/tags Welcome`)
  })

  test('the title, columns, order and cells of a list', async ({ assert }) => {
    const { text } = await get(`${DESK}/gadgets`)
    assert.include(text, 'Catalogue')
    assert.include(text, 'Name Amount Worth Kettle 9 pieces 18 Lamp 2 pieces 3')
  })

  test('the fields of a detail page, inside a page that wraps it', async ({ assert }) => {
    const { text } = await get(`${DESK}/gadgets/${lamp.id}`)
    assert.include(text, 'Name Lamp Amount 2 pieces Lamp has a warranty')
  })

  test("one field's control", async ({ assert }) => {
    const { html } = await get(`${DESK}/gadgets/${lamp.id}/edit`)
    assert.match(html, /<input type="range"[^>]*max="99"[^>]*value="2"/)
    assert.notInclude(html, 'Bright')
  })

  test('`only` takes away routes, and the links to them', async ({ assert }) => {
    const list = await get(`${DESK}/makers`)
    const form = await get(`${DESK}/makers/new`)
    assert.notMatch(list.text, /New maker|Import|Export|Delete/)
    assert.equal(form.status, 404)
  })

  test("a resource's middleware guards its pages", async ({ assert }) => {
    const { status } = await get(`${DESK}/tags`)
    assert.equal(status, 403)
  })

  test('a misspelt option is refused, since it might have guarded the pages', ({ assert }) => {
    const mount = (resources, options) => () => router.resourcefulPages(resources, options)
    assert.throws(mount({}, { middlewares: [] }), /"middlewares" is not allowed/)
    assert.throws(
      mount({ gadgets: { pages: { show() {} } } }, {}),
      /gadgets: "pages.show" is not allowed/
    )
  })

  test('a name that is no field is refused with those that are', ({ assert }) => {
    assert.throws(
      () => checkNames(describeModel(Gadget), ['colour']),
      /"colour" is no field or relation. Use one of id, name/
    )
  })
})
