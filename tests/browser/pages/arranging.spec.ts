import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { bothWays, click, see, withScript } from '#tests/fixtures/browser/visitor'
import { useHub, WIDE } from '#tests/fixtures/depot/hub'
import { BOSS, insert, useDepot } from '#tests/fixtures/depot/tables'

test.group('Generated pages: the search box and the menu', (group) => {
  useDepot(group)

  withScript('shows results while typing, through a live refresh', async ({ page, assert }) => {
    await page.goto(`${BOSS}/clients`)
    await page.locator('[data-live=connected]').waitFor()
    await page.locator('summary', { hasText: 'Back Office' }).click()
    await page.keyboard.press('Control+k')
    await page.keyboard.type('cogs')
    await see(page, '1 result')

    await insert('clients', [{ id: 3, name: 'Newcomer' }])
    await see(page, 'Newcomer')
    assert.isFalse(await page.getByRole('link', { name: 'Audits' }).isVisible())
    await page.keyboard.press('ArrowDown')
    await page.keyboard.press('Enter')
    await page.getByRole('heading', { name: 'Cogs', level: 1 }).waitFor()
    assert.equal(await page.getByLabel('Find anything').inputValue(), '')
  })

  bothWays('on a phone, the menu opens and Enter searches', async ({ page, assert }) => {
    await page.setViewportSize({ width: 375, height: 700 })
    await page.goto(`${BOSS}/clients`)
    assert.isFalse(await page.getByRole('link', { name: 'Orders' }).isVisible())
    await click(page, 'Menu')
    await click(page, 'Orders')
    await page.getByRole('heading', { name: 'Orders', level: 1 }).waitFor()

    await page.getByLabel('Find anything').fill('bolt')
    await page.keyboard.press('Enter')
    await page.getByRole('heading', { name: 'Search', level: 1 }).waitFor()
    await page.getByRole('main').getByRole('link', { name: 'Bolt' }).waitFor()
  })
})

test.group('Generated pages: a record that 150 tables point at', (group) => {
  useHub(group)

  withScript('opens, and follows a write to any of them', async ({ page, assert }) => {
    await page.goto(`${WIDE}/hubs/1`)
    await page.locator('[data-live=connected]').waitFor()
    await db.table('depot_spokes_149').insert({ id: 1, name: 'Latest', hub_id: 1 })
    await page.getByRole('link', { name: 'Spokes149 1' }).click()
    await see(page, 'Latest')
    assert.equal(await page.getByRole('table').count(), 1)
  })
})
