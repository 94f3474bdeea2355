import { test } from '@japa/runner'
import { ResourceChart, ResourceStat } from 'adonis-anemone/pages'
import type { Locator } from 'playwright'
import { withScript } from '#tests/fixtures/browser/visitor'
import { addSales, at, Sale, useSales } from '#tests/fixtures/charts/sales'
import { OWN_PAGE, shown } from '#tests/fixtures/charts/shown'

async function middleOf(element: Locator) {
  const { x, width } = (await element.boundingBox())!
  return x + width / 2
}

test.group('Charts in a browser', (group) => {
  useSales(group)
  group.each.setup(async () => {
    await addSales([
      { dueOn: at('2030-01-01'), total: '1234567.89', town: 'W'.repeat(200) },
      { dueOn: at('2030-03-01'), total: '-20000.00', town: 'Bern' },
    ])
    shown.view = () => (
      <>
        <ResourceChart of={Sale} groupBy="dueOn:month" select="sum:total" />
        <ResourceChart of={Sale} groupBy="town" select="sum:total" />
        <ResourceChart of={Sale} groupBy="stage" splitBy="town" />
        <ResourceChart of={Sale} groupBy="town" type="shares" />
        <ResourceStat of={Sale} select="sum:total" />
      </>
    )
  })

  withScript('they are live, and an opened table stays open', async ({ page, assert }) => {
    await page.goto(OWN_PAGE)
    const chart = page.getByRole('figure').first()
    await chart.getByRole('row', { name: 'February 2030 €0.00' }).waitFor()
    await chart.getByText('Show the table').click()
    await page.locator('html[data-live=connected]').waitFor()

    await addSales([{ dueOn: at('2030-02-01'), total: '500000.00' }])
    await chart.getByRole('row', { name: 'February 2030 €500,000.00' }).waitFor()
    await page.getByRole('figure').last().getByText('€1,714,567.89').waitFor()
    assert.equal(await chart.locator('details[open]').count(), 1)
    assert.isAbove((await chart.locator('rect').nth(1).boundingBox())!.height, 20)

    await chart.locator('[data-late]').hover()
    await chart.locator('b', { hasText: 'March 2030' }).waitFor()
  })

  withScript(
    'they fit a phone in either direction, and follow the theme',
    async ({ page, assert }) => {
      await page.setViewportSize({ width: 320, height: 800 })
      await page.goto(OWN_PAGE)
      const chart = page.getByRole('figure').first()
      const [bar, label] = [chart.locator('rect'), chart.locator('[data-width=narrow]')]

      for (const dir of ['ltr', 'rtl']) {
        await page.evaluate((value) => (document.documentElement.dir = value), dir)
        const [first, last] = [await middleOf(bar.first()), await middleOf(bar.last())]
        assert.equal(first < last, dir === 'ltr')
        assert.closeTo(first, await middleOf(label.first()), 1)
        assert.isAtMost(await page.evaluate('document.documentElement.scrollWidth'), 320)
      }

      const fill = await bar.first().evaluate((rect) => {
        document.documentElement.style.setProperty('--anemone-accent', 'rgb(1, 2, 3)')
        return getComputedStyle(rect).fill
      })
      assert.equal(fill, 'rgb(1, 2, 3)')
    }
  )
})
