import { text as textOf } from 'node:stream/consumers'
import { test } from '@japa/runner'
import type { Page } from 'playwright'
import { bothWays, click, see, withScript } from '#tests/fixtures/browser/visitor'
import { Customer, OFFICE, Order, useOffice } from '#tests/fixtures/csv/office'
import { Gadget, Maker } from '#tests/fixtures/pages/models'
import { SHOP, useShop } from '#tests/fixtures/pages/shop'
import { CHROMIUM_ONLY } from '#tests/support/firefox'
import { expectProblem } from '#tests/support/page_problems'
import { useSetting } from '#tests/support/settings'

async function upload(page: Page, text: string, list = `${SHOP}/gadgets`) {
  await page.goto(list)
  await click(page, 'Import')
  await page
    .getByLabel('CSV file')
    .setInputFiles({ name: 'gadgets.csv', mimeType: 'text/csv', buffer: Buffer.from(text) })
  await click(page, 'Preview')
}

test.group('Generated pages: importing', (group) => {
  useShop(group)

  bothWays('shows the outcome first, and then imports the file once', async ({ page, assert }) => {
    const maker = await Maker.create({ name: 'Acme' })
    const lamp = await Gadget.create({ name: 'Lamp' })
    await upload(page, `id,name,maker id\n${lamp.id},Desk lamp,\n,Kettle,${maker.id}\n`)

    await page
      .getByRole('row', { name: new RegExp(`2 Update #${lamp.id}.* Lamp Desk lamp`) })
      .waitFor()
    await page.getByRole('row', { name: '3 Create Kettle Acme' }).waitFor()
    assert.lengthOf(await Gadget.query().whereIn('name', ['Desk lamp', 'Kettle']), 0)

    const preview = page.url()
    await click(page, 'Import 2 gadgets')
    await see(page, 'The file was imported')
    assert.lengthOf(await Gadget.query().whereIn('name', ['Desk lamp', 'Kettle']), 2)

    await page.goto(preview)
    await see(page, 'This file is no longer here')
  })

  withScript('names the line, column and cause of each error', async ({ page, assert }) => {
    await upload(page, 'Name,Amount\nFine,1\nToo many,100\n')
    await page.getByRole('row', { name: /3 Amount .*99/ }).waitFor()
    assert.equal(await page.getByRole('button', { name: /^Import/ }).count(), 0)
  })

  bothWays('asks what the file leaves open, without another upload', async ({ page, assert }) => {
    await upload(page, 'name,sold on,colour\nLamp,03/04/2031,red\n')
    await see(page, '1 column is left out: colour')
    await page.getByLabel('Dates').selectOption('mdy')
    await click(page, 'Check again')
    await click(page, 'Import 1 gadget')
    await see(page, 'The file was imported')

    const gadget = await Gadget.firstOrFail()
    assert.equal(gadget.soldOn!.toISODate(), '2031-03-04')
  })

  withScript('shows progress while it works', async ({ page, cleanup }) => {
    await upload(page, `name\n${Array.from({ length: 300 }, (_, index) => `G${index}`).join('\n')}`)
    await see(page, 'The first 20 of 300 changes')

    const gate = Promise.withResolvers<void>()
    const hold = async ({ name }: Gadget) => void (name === 'G250' && (await gate.promise))
    Gadget.before('create', hold)
    cleanup(() => (gate.resolve(), void Gadget.$hooks.remove('before:create', hold)))

    await click(page, 'Import 300 gadgets')
    await page.getByRole('progressbar', { name: /Importing row [1-9]\d+ of 300/ }).waitFor()
    gate.resolve()
    await see(page, 'The file was imported')
  })

  withScript("another visitor cannot use an upload's address", async ({ page }) => {
    await upload(page, 'name\nLamp\n')
    await see(page, 'Ready to import')
    await page.context().clearCookies()
    await page.reload()
    await see(page, 'This file is no longer here')
  })

  withScript('refuses a file past the limit, by its name', async ({ page }) => {
    expectProblem(/status of 422/)
    useSetting('anemone.limits.csvBytes', 5)
    await upload(page, 'name\nLamp\n')
    await see(page, 'limits.csvBytes')
  })
})

async function download(page: Page, link: string) {
  const [file] = await Promise.all([page.waitForEvent('download'), click(page, link)])
  return textOf(await file.createReadStream())
}

test.group('Generated pages: importing the files of others', (group) => {
  useOffice(group)

  bothWays(
    'guesses the columns, and previews a correction before it imports',
    async ({ page, assert }) => {
      const acme = await Customer.create({ name: 'Acme' })
      await Order.create({ number: 'A-1', total: '5' })
      await upload(
        page,
        ',Order number,Client,Total (EUR)\n0,A-1,acme,"1.234,50 €"\n',
        `${OFFICE}/orders`
      )

      await see(page, 'Guessed: “Order number” as Number, “Total (EUR)” as Net total.')
      await see(page, '2 columns are left out: Column 1, Client.')
      await see(page, '1.234,50 €')

      await page.getByLabel('Client').selectOption({ label: 'Customer' })
      await page.getByLabel('Find existing records by').selectOption({ label: 'Number' })
      await click(page, 'Check again')
      await page.getByRole('row', { name: /Update.* Acme €5.00 €1,234.50/ }).waitFor()

      await page.getByLabel('Total (EUR)').selectOption({ label: 'Leave out' })
      await click(page, 'Import 1 order')
      await see(page, 'left out: Column 1, Total (EUR).')
      assert.isEmpty(await Order.query().whereNotNull('customer_id'))

      await click(page, 'Import 1 order')
      await see(page, 'The file was imported.')
      const [order, ...others] = await Order.all()
      assert.deepEqual([order.customerId, Number(order.total), others], [acme.id, 5, []])
    }
  )

  withScript('counts every column that it leaves out', async ({ page }) => {
    const extra = Array.from({ length: 160 }, (_, index) => `x${index}`)
    const row = (unnamed: string) => `A,${unnamed},${extra}\n`
    await upload(
      page,
      `name,,${extra}\n${row('').repeat(200)}${row('late')}`,
      `${OFFICE}/customers`
    )
    await see(page, '161 columns are left out: Column 2, x0')
  })

  withScript('imports the good rows, and hands back the others', async ({ page, assert }) => {
    await upload(page, 'name,phone\nAcme,1\nApex,4.47911E+11\n', `${OFFICE}/customers`)
    const before = await download(page, 'Download the refused rows')
    await click(page, 'Skip 1 row and import 1 customer')
    await see(page, 'The file was imported without 1 refused row.')

    assert.match(
      before,
      /^Reason for refusal,name,phone\r\n"Line 3.*lost digits.*,Apex,4.47911E\+11\r\n$/
    )
    assert.equal(await download(page, 'Download the refused rows'), before)
    await click(page, 'Go to customers')
    assert.match(
      await download(page, 'Export with labels'),
      /^ID,Name,Code,Phone\r\n\d+,Acme,,1\r\n$/
    )
  }).tags([CHROMIUM_ONLY])
})
