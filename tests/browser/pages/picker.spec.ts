import { test } from '@japa/runner'
import { bothWays, click, see, withScript } from '#tests/fixtures/browser/visitor'
import { Gadget, Tag } from '#tests/fixtures/pages/models'
import { addMakers, SHOP, useShop } from '#tests/fixtures/pages/shop'

test.group('Generated pages: the picker', (group) => {
  useShop(group)

  withScript('finds one of more than 100,000 rows, by keyboard', async ({ page, assert }) => {
    const last = await addMakers(100_001)
    const gadget = await Gadget.create({ name: 'Lamp', makerId: last.id })
    await page.goto(`${SHOP}/gadgets/${gadget.id}/edit`)
    assert.isBelow(await page.getByRole('radio').count(), 40)
    assert.isTrue(await page.getByLabel('Maker 100001').isChecked())

    // The first answer is from the first part of the table, and says so.
    const first = page.waitForResponse(/_quick/)
    await page.getByLabel('Search makers').fill('Maker 99999')
    const response = await first
    const [, matches] = await response.text().then((html) => html.split('<!--matches-->'))
    assert.match(matches, /^<p [^>]*>Still searching for/)
    await see(page, '1 match for “Maker 99999”')

    // Thousands of labels hold these two words, and sort before this one.
    await page.getByLabel('Search makers').fill('Maker 9')
    await see(page, 'The first matches for “Maker 9”')
    await page.keyboard.press('Enter')
    await page.keyboard.press('Space')
    await click(page, 'Save')

    await page.getByRole('link', { name: 'Maker 9', exact: true }).waitFor()
  })

  bothWays(
    'keeps its choices and the rest of the form through searches',
    async ({ page, assert, scripted }) => {
      await Tag.createMany(
        Array.from({ length: 60 }, (_, index) => ({ code: `tag-${index + 10}` }))
      )
      await page.goto(`${SHOP}/gadgets/new`)
      await page.getByLabel('Name').fill('Lamp')

      for (const code of ['tag-68', 'tag-55']) {
        await page.getByLabel('Search tags').fill(code)
        if (!scripted) await click(page, 'Search')
        await see(page, `1 match for “${code}”`)
        await page.getByLabel(code).check()
      }
      assert.isNull(await Gadget.first())

      await page.getByLabel('Name').press('Enter')
      await see(page, 'Created “Lamp”')
      assert.deepEqual(await page.getByRole('rowheader').allTextContents(), ['tag-55', 'tag-68'])
    }
  )
})
