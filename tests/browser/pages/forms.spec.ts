import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { DateTime } from 'luxon'
import { bothWays, click, see, withScript } from '#tests/fixtures/browser/visitor'
import { Gadget, Maker, Tag } from '#tests/fixtures/pages/models'
import { SHOP, useShop } from '#tests/fixtures/pages/shop'
import { expectProblem } from '#tests/support/page_problems'
import { useSetting } from '#tests/support/settings'

const stored = (id: number) => db.from('pages_gadgets').where('id', id).first()

const AWKWARD = {
  name: '  Edge spaces &amp; "quotes" ',
  size: 'a retired choice',
  in_stock: false,
  amount: 1000,
  price: '1234567890.10',
  sold_on: '2031-03-04',
  tested_at: '2031-03-04T05:06:07.500+05:30',
  notes: '\n\nCRLF\r\nCR\rLF\n &lt;\t\n',
  slogan: 'one\r\nline?',
  contact: 'ada@bücher.example',
  currency: 'euro',
  pin: 'secret',
  ratio: 1e-7,
  serial: '9223372036854775807',
  manual: Buffer.from([0, 255]),
  settings: '{"b": "\\r\\n", "a": 1.0}',
  parts: '[]',
}
const BLANK = {
  name: 'Blank',
  in_stock: true,
  notes: '',
  slogan: null,
  approved: false,
  tested_at: '2031-03-04 05:06:00',
}

test.group('Generated pages: forms', (group) => {
  useShop(group)

  bothWays(
    'saving an untouched form changes nothing, and an edit only its field',
    async ({ page, assert }) => {
      for (const row of [AWKWARD, BLANK]) {
        const [id] = await db.table('pages_gadgets').insert(row)
        const before = await stored(id)

        await page.goto(`${SHOP}/gadgets/${id}/edit`)
        await click(page, 'Save')
        await see(page, 'Saved')
        assert.deepEqual(await stored(id), before)

        await click(page, 'Edit')
        await page.getByLabel('Price').fill('2.5')
        await click(page, 'Save')
        await see(page, '2.50')
        assert.deepEqual({ ...(await stored(id)), updated_at: null }, { ...before, price: 2.5 })
      }
    }
  )

  withScript(
    'an untouched form also survives a body parser that trims',
    async ({ page, assert }) => {
      useSetting('bodyparser.multipart.trimWhitespaces', true)
      const [id] = await db.table('pages_gadgets').insert(AWKWARD)
      const before = await stored(id)

      await page.goto(`${SHOP}/gadgets/${id}/edit`)
      // What such a parser would hand over.
      await page.getByLabel('Name').fill(AWKWARD.name.trim())
      await click(page, 'Save')
      await see(page, 'Saved')
      assert.deepEqual(await stored(id), before)
    }
  )

  bothWays('creates a record from a control of each type', async ({ page, assert }) => {
    const maker = await Maker.create({ name: 'Acme' })
    await Tag.createMany([{ code: 'home' }, { code: 'office' }])
    await page.goto(`${SHOP}/gadgets/new`)

    const typed = {
      'Name': 'Lamp',
      'Amount': '3',
      'Sold on': '2031-03-04',
      'Tested at': '2031-03-04T05:06:07',
      'Notes': 'a\nb',
      'Serial': '9007199254740993',
      'Settings': '{"on":true}',
      'Pin': '1234',
    }
    for (const [label, text] of Object.entries(typed)) await page.getByLabel(label).fill(text)
    await page.getByLabel('Maker').selectOption('Acme')
    await page.getByLabel('Size').selectOption('Extra large')
    await page.getByLabel('Approved').selectOption('No')
    await page.getByLabel('In stock').uncheck()
    await page.getByLabel('office').check()
    await page
      .getByLabel('Manual')
      .setInputFiles({ name: 'm.bin', mimeType: 'text/plain', buffer: Buffer.from([0, 255]) })
    await click(page, 'Create gadget')
    await see(page, 'Created “Lamp”')

    const gadget = await Gadget.query().preload('tags').firstOrFail()
    assert.containSubset(gadget.$attributes, {
      makerId: maker.id,
      size: 'extra_large',
      inStock: false,
      approved: false,
      amount: 3,
      notes: 'a\nb',
      slogan: null,
      serial: 9007199254740993n,
      settings: { on: true },
      pin: '1234',
    })
    assert.equal(gadget.testedAt!.toMillis(), DateTime.fromISO('2031-03-04T05:06:07Z').toMillis())
    assert.deepEqual([...gadget.manual!], [0, 255])
    assert.deepEqual(
      gadget.tags.map(({ code }) => code),
      ['office']
    )
  })

  withScript('controls carry the declared constraints', async ({ page, assert }) => {
    await page.goto(`${SHOP}/gadgets/new`)
    await page.getByLabel('Amount').fill('100')
    await page.getByLabel('Contact').fill('nobody')
    await page.getByLabel('Currency').fill('EURO')

    const invalid = await page
      .locator('input:invalid')
      .evaluateAll((all) => all.map((one) => one.getAttribute('name')))
    assert.deepEqual(invalid, ['name', 'amount', 'contact', 'currency'])
    assert.equal(await page.getByLabel('Name').getAttribute('maxlength'), '50')
    await see(page, 'For the catalogue.')
  })

  withScript('empties fields, unticks boxes and removes a file', async ({ page, assert }) => {
    const gadget = await Gadget.create({
      name: 'Lamp',
      size: 'small',
      inStock: true,
      amount: 3,
      slogan: 'Hi',
      manual: Buffer.from('x'),
    })
    await gadget.related('tags').create({ code: 'home' })

    await page.goto(`${SHOP}/gadgets/${gadget.id}/edit`)
    for (const label of ['Amount', 'Slogan']) await page.getByLabel(label).clear()
    for (const label of ['In stock', 'home']) await page.getByLabel(label).uncheck()
    await page.getByLabel('Remove manual').check()
    await click(page, 'Save')
    await see(page, 'No tags')

    await gadget.refresh()
    assert.containSubset(gadget.$attributes, {
      amount: null,
      slogan: null,
      inStock: false,
      manual: null,
    })
  })

  bothWays('an empty control saves null or empty text, as chosen', async ({ page, assert }) => {
    const { id } = await Gadget.create({ name: 'Lamp', slogan: 'Hi', notes: null })
    const box = (name: string, field: string) =>
      page.getByLabel(name).and(page.getByTitle(field, { exact: true }))
    const save = async () => {
      await click(page, 'Save')
      await see(page, 'Saved')
      const { slogan, notes } = await stored(id)
      await page.goto(`${SHOP}/gadgets/${id}/edit`)
      return { slogan, notes }
    }

    await page.goto(`${SHOP}/gadgets/${id}/edit`)
    assert.isFalse(await box('Save as empty text', 'Slogan').isVisible())
    await page.getByLabel('Slogan').clear()
    for (const field of ['Slogan', 'Notes']) await box('Save as empty text', field).check()
    assert.deepEqual(await save(), { slogan: '', notes: '' })

    for (const field of ['Slogan', 'Notes']) await box('Save as no value', field).check()
    await page.getByLabel('Notes').fill('Typed after all')
    assert.deepEqual(await save(), { slogan: null, notes: 'Typed after all' })
  })

  bothWays('a refusal shows at its field, and keeps what was typed', async ({ page, assert }) => {
    expectProblem(/status of 4(09|22)/)
    await page.goto(`${SHOP}/gadgets/new`)
    await page.getByLabel('Name').fill('Lamp')
    await page.getByLabel('Settings').fill('{oops')
    await click(page, 'Create gadget')
    await see(page, 'Settings must be')
    assert.equal(await page.getByLabel('Settings').inputValue(), '{oops')

    await page.goto(`${SHOP}/makers/new`)
    for (const outcome of ['Created “Acme”', 'Name is already taken']) {
      await page.getByLabel('Name').fill('Acme')
      await click(page, 'Create and add another')
      await see(page, outcome)
    }
  })

  bothWays(
    'the second of two editors sees what changed, and keeps what they typed',
    async ({ page, assert }) => {
      expectProblem(/status of 409/)
      const maker = await Maker.create({ name: 'Acme' })
      const gadget = await Gadget.create({ name: 'Lamp', size: 'small', inStock: false, amount: 1 })
      await page.goto(`${SHOP}/gadgets/${gadget.id}/edit`)
      await page.getByLabel('Name').fill('My lamp')
      await page.getByLabel('Notes').fill('A long thought')

      await gadget
        .merge({ name: 'Their lamp', makerId: maker.id, inStock: true, amount: null })
        .save()
      await click(page, 'Save')
      await see(page, 'Name was changed to “Their lamp”')
      await see(page, 'Maker was changed to “Acme”')
      await see(page, 'Amount was emptied')
      assert.equal(await page.getByLabel('Name').inputValue(), 'My lamp')
      assert.containSubset(await stored(gadget.id), { name: 'Their lamp', notes: null })

      await click(page, 'Save')
      await see(page, 'Saved')
      await gadget.refresh()
      assert.containSubset(gadget.$attributes, {
        name: 'My lamp',
        notes: 'A long thought',
        makerId: maker.id,
        inStock: true,
        amount: null,
      })
    }
  )

  withScript(
    'a record that was deleted meanwhile leaves the form standing',
    async ({ page, assert }) => {
      expectProblem(/status of 404/)
      const maker = await Maker.create({ name: 'Acme' })
      await page.goto(`${SHOP}/makers/${maker.id}/edit`)
      await page.getByLabel('Name').fill('Typed')
      await maker.delete()
      await click(page, 'Save')

      await see(page, 'There is no such Maker')
      assert.equal(await page.getByLabel('Name').inputValue(), 'Typed')
    }
  )
})
