import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { DateTime } from 'luxon'
import { Gadget, Maker, Tag } from '#tests/fixtures/pages/models'
import { get } from '#tests/fixtures/pages/reading'
import { SHOP, useShop } from '#tests/fixtures/pages/shop'

test.group('Generated pages: a record', (group) => {
  useShop(group)

  test('shows each readable field, as text', async ({ assert }) => {
    const name = '<img src=x onerror=alert(1)>'
    const { id } = await Gadget.create({
      name,
      pin: 'hunter22',
      testedAt: DateTime.fromISO('2031-03-04T01:30:00+05:00'),
      settings: { volume: 11 },
      manual: Buffer.from('<b>'),
    })
    const { text, html } = await get(`${SHOP}/gadgets/${id}`)

    assert.include(text, 'Tested at 3 Mar 2031, 20:30 UTC')
    assert.notInclude(html, '<img')
    assert.include(html, '&lt;img src=x')
    assert.notMatch(html, /hunter22|>Pin</)
    assert.match(text, /Manual 3 B Settings \{ \S+volume\S+: 11 \}/)
  })

  test('offers bytes as a download, and nothing else', async ({ assert }) => {
    const { id } = await Gadget.create({ name: 'Lamp', manual: Buffer.from('<b>') })
    const file = await get(`${SHOP}/gadgets/${id}/files/manual`)
    const other = await get(`${SHOP}/gadgets/${id}/files/name`)

    assert.equal(file.html, '<b>')
    assert.equal(file.response.headers.get('content-type'), 'application/octet-stream')
    assert.equal(other.status, 404)
  })

  test('pages through a relation, and links to a form that adds to it', async ({ assert }) => {
    const maker = await Maker.create({ name: 'Acme' })
    await maker
      .related('gadgets')
      .createMany(Array.from({ length: 12 }, (_, amount) => ({ name: `G${amount}`, amount })))
    const { rows, html } = await get(`${SHOP}/makers/${maker.id}`, {
      'gadgets.page': '2',
      'gadgets.sort': '-amount',
    })
    const form = await get(`${SHOP}/gadgets/new?makerId=${maker.id}`)

    assert.deepEqual(rows, ['G1', 'G0'])
    assert.include(html, `href="${SHOP}/gadgets/new?makerId=${maker.id}"`)
    assert.include(form.html, `<option value="${maker.id}" selected>Acme`)
  })

  test('a null where none is declared gets the usual control, and need not be filled', async ({
    assert,
  }) => {
    const { id } = await Gadget.create({ name: 'Lamp' })
    const { html } = await get(`${SHOP}/gadgets/${id}/edit`)
    const [select] = /<select name="inStock"[^>]*>/.exec(html)!
    assert.notInclude(select, 'required')
  })

  test('a form leaves out a many-to-many that is too large for it', async ({ assert }) => {
    const { id } = await Gadget.create({ name: 'Lamp' })
    const codes = Array.from({ length: 501 }, (_, index) => `t${index}`)
    const knex = db.connection().getWriteClient()
    await knex.batchInsert(
      'pages_tags',
      codes.map((code) => ({ code })),
      500
    )
    await knex.batchInsert(
      'pages_gadget_tags',
      codes.map((code) => ({ gadget_id: id, tag_code: code })),
      500
    )
    const { text, html } = await get(`${SHOP}/gadgets/${id}/edit`)

    assert.include(text, 'Tags: there are too many to change in this form')
    assert.notInclude(html, 'name="tags"')
  })

  test('has a page whatever its key is', async ({ assert }) => {
    const codes = ['new', '_export', '~x', '..', 'a/b c?#', '50%25', 'größe']
    await Tag.createMany(codes.map((code) => ({ code })))
    const list = await get(`${SHOP}/tags`)

    const titles = []
    for (const [, href] of list.html.matchAll(/<th scope="row"><a href="([^"]*)"/g)) {
      const { html } = await get(href)
      titles.push(/<h1>(.*?)<\/h1>/.exec(html)![1])
    }
    assert.sameMembers(titles, codes)
  })

  test('one that is not there gets an error page with the navigation', async ({ assert }) => {
    const { status, text } = await get(`${SHOP}/gadgets/nonsense/edit`)
    assert.equal(status, 404)
    assert.match(text, /Gadgets Makers Tags.*There is no such Gadget/)
  })
})
