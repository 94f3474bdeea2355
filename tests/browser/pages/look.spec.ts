import { test } from '@japa/runner'
import axe from 'axe-core'
import type { Page } from 'playwright'
import Label from '#models/label'
import { click, see, withScript } from '#tests/fixtures/browser/visitor'
import { addMakers, SHOP, useShop } from '#tests/fixtures/pages/shop'
import { type Example, seedExample, signIn } from '#tests/support/example'
import { expectProblem } from '#tests/support/page_problems'

/** What is wrong with the page: wide and light, and then narrow and dark. */
async function faultsOf(page: Page) {
  const faults: string[] = []
  await page.evaluate(axe.source)

  for (const [width, colorScheme] of [
    [1280, 'light'],
    [375, 'dark'],
  ] as const) {
    await page.setViewportSize({ width, height: 800 })
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' })
    await page.evaluate('Promise.all(document.getAnimations().map((one) => one.finished))')

    const { violations } = await page.evaluate<axe.AxeResults>(
      'axe.run({ preload: false, resultTypes: ["violations"] })'
    )
    faults.push(...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`))
    if (await page.evaluate('document.documentElement.scrollWidth > innerWidth'))
      faults.push('It scrolls sideways')
  }
  return faults.map((fault) => `${page.url()} ${fault}`)
}

async function faultsAt(page: Page, paths: string[]) {
  const faults = []
  for (const path of paths) {
    await page.goto(path)
    faults.push(...(await faultsOf(page)))
  }
  return faults
}

test.group('Generated pages and the example app: the look', (group) => {
  useShop(group)

  let example: Example
  group.setup(async () => {
    example = await seedExample()
    // Long names must wrap, in a chart and beside a checkbox.
    await example.member
      .merge({ name: 'Maximiliane Alexandra von Hohenzollern-Sigmaringen' })
      .save()
    await Label.create({ name: 'W'.repeat(50) })
  })

  withScript('the generated pages are accessible and fit a phone', async ({ page, assert }) => {
    expectProblem(/status of 40[04]/)
    const ticket = `/admin/tickets/${example.publicTicket.id}`
    await addMakers(50)
    await signIn(page, 'admin')

    const faults = await faultsAt(page, [
      '/admin',
      '/admin/tickets?points.from=1&perPage=5',
      '/admin/tickets?filter=(',
      '/admin/tickets/0',
      '/admin/_search?q=in',
      ticket,
      `${ticket}/edit`,
      `/admin/projects/_delete?id=${example.publicProject.id}`,
      `${SHOP}/gadgets`,
      `${SHOP}/gadgets/new`,
    ])
    assert.deepEqual(faults, [])
  })

  withScript('so are the pages of an import', async ({ page, assert }) => {
    const faults = await faultsAt(page, [`${SHOP}/makers/_import`])
    const buffer = Buffer.from('name,colour\nAcme,red\n,blue')
    await page.getByLabel('CSV file').setInputFiles({ name: 'a.csv', mimeType: 'text/csv', buffer })
    await click(page, 'Preview')
    await see(page, 'Nothing was imported')
    faults.push(...(await faultsOf(page)))

    await click(page, 'Skip 1 row and import 1 maker')
    await see(page, 'The file was imported')
    faults.push(...(await faultsOf(page)))
    assert.deepEqual(faults, [])
  })

  withScript("so are the example app's", async ({ page, assert }) => {
    expectProblem(/status of 404/)
    const project = `/projects/${example.publicProject.id}`
    const ticket = `/tickets/${example.publicTicket.id}`
    const faults = await faultsAt(page, ['/nothing', '/login'])
    await signIn(page, 'member')
    faults.push(
      ...(await faultsAt(page, ['/', ticket, `${ticket}/edit`, `${project}/report`, project]))
    )

    await click(page, 'New ticket')
    await page.getByLabel('Title').waitFor()
    faults.push(...(await faultsOf(page)))
    assert.deepEqual(faults, [])
  })

  withScript('a CSS variable themes them', async ({ page, assert }) => {
    await page.goto(`${SHOP}/gadgets`)
    const colour = await page.getByRole('link', { name: 'New gadget' }).evaluate((link) => {
      document.documentElement.style.setProperty('--anemone-accent', 'rgb(1, 2, 3)')
      return getComputedStyle(link).backgroundColor
    })
    assert.equal(colour, 'rgb(1, 2, 3)')
  })

  withScript("the app's stylesheet does not follow a visit into them", async ({ page, assert }) => {
    await signIn(page, 'member')
    await click(page, 'Admin')
    await page.getByRole('heading', { name: 'Overview' }).waitFor()
    assert.equal(await page.locator('link[rel=stylesheet]').count(), 0)
  })
})
