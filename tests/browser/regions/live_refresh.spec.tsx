import { test } from '@japa/runner'
import { Live, live } from 'adonis-anemone/live'
import { Drawer, Field, Form, Lazy } from 'adonis-anemone/views'
import type { Page } from 'playwright'
import Ticket from '#models/ticket'
import { answer, Layout, servePage, url } from '#tests/fixtures/browser/site'
import { click, see, withScript } from '#tests/fixtures/browser/visitor'
import { openLive } from '#tests/fixtures/live/browser'
import { expectProblem } from '#tests/support/page_problems'

let version = 0

const Host = ({ content }: { content: () => JSX.Element }) => (
  <>
    <Live of={Ticket} />
    <h1>Page {version}</h1>
    {content()}
  </>
)

async function openHost(page: Page, content: () => JSX.Element) {
  version = 1
  servePage('part', () => (
    <Form>
      <p>Part {version}</p>
      <Field name="title" />
    </Form>
  ))
  servePage('host', () => <Host content={content} />)
  await openLive(page, url('host'))
}

async function change(page: Page) {
  version++
  live.touch(Ticket)
  await see(page, `Page ${version}`)
}

test.group('Through a live refresh', () => {
  withScript('a form keeps its errors', async ({ page, assert }) => {
    expectProblem(/status of 422/)
    answer('POST host', ({ form }) => form.reject({ title: 'Too dull', other: 'And closed' }))
    await openHost(page, () => (
      <Form>
        <Field name="title" />
        <button>Save</button>
      </Form>
    ))
    await click(page, 'Save')
    await see(page, 'Too dull')
    await change(page)

    assert.match(await page.locator('form').innerText(), /And closed[^]*Too dull/)
    assert.equal(await page.locator('.field-invalid [aria-invalid=true]').count(), 1)
  })

  withScript('a form keeps the input that its handler filled in', async ({ page, assert }) => {
    expectProblem(/status of 409/)
    const Editor = () => (
      <Form>
        <Field name="title" value="Theirs" />
        <button>Save</button>
      </Form>
    )
    answer('POST host', ({ form, jsx, response }) => {
      form.keepInput('Somebody else changed this')
      response.status(409)
      return jsx.render(() => <Host content={Editor} />, { layout: Layout })
    })
    await openHost(page, Editor)
    await page.getByLabel('Title').fill('Mine')
    await click(page, 'Save')
    await see(page, 'Somebody else changed this')

    await change(page)
    assert.equal(await page.getByLabel('Title').inputValue(), 'Mine')
  })

  withScript('a region and an open drawer are brought up to date', async ({ page, assert }) => {
    await openHost(page, () => (
      <>
        <Lazy src={url('part')} />
        <Drawer src={url('part')} title="Part">
          Open
        </Drawer>
      </>
    ))
    await page.getByLabel('Title').fill('In the region')
    await click(page, 'Open')
    await page.locator('dialog input[name=title]').fill('In the drawer')
    await change(page)

    await page.locator('main').getByText('Part 2').waitFor()
    await page.locator('dialog:modal').getByText('Part 2').waitFor()
    assert.equal(await page.locator('main [name=title]').inputValue(), 'In the region')
    assert.equal(await page.locator('dialog [name=title]').inputValue(), 'In the drawer')
  })

  withScript('a region takes a new src from the server', async ({ page }) => {
    servePage('other', () => <p>Another part</p>)
    await openHost(page, () => <Lazy src={url(version === 1 ? 'part' : 'other')} />)
    await see(page, 'Part 1')
    await change(page)
    await see(page, 'Another part')
  })

  withScript('a region tries again by itself, and hides what is now refused', async ({ page }) => {
    expectProblem(/status of (502|403)/)
    await openHost(page, () => <Lazy src={url('part')} />)
    await see(page, 'Part 1')

    const statuses = [502, 200, 403]
    answer('GET part', ({ response }) =>
      response.status(statuses.shift()!).send('<p>Recovered</p>')
    )
    await change(page)
    await see(page, 'Recovered')

    await change(page)
    await page.getByText('Recovered').waitFor({ state: 'hidden' })
    await see(page, 'could not be loaded')
  })
})
