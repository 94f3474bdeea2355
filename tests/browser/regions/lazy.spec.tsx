import { test } from '@japa/runner'
import { css, Field, Form, Lazy, Suspense } from 'adonis-anemone/views'
import { serveAccounts, servePrivatePage } from '#tests/fixtures/browser/accounts'
import { answer, gate, Layout, servePage, serveStream, url } from '#tests/fixtures/browser/site'
import {
  click,
  events,
  open,
  see,
  settled,
  withoutScript,
  withScript,
} from '#tests/fixtures/browser/visitor'
import { expectProblem } from '#tests/support/page_problems'

const REGION = 'document.querySelector("anemone-lazy")'

const serveHost = () => servePage('host', () => <Lazy src={url('part')}>Waiting</Lazy>)

test.group('Lazy regions', () => {
  withScript(
    'shows the placeholder, then the route with its styles and no layout',
    async ({ page, assert }) => {
      const [shell, rest] = [gate(), gate()]
      const Late = () =>
        rest.opened.then(() => <p class={css({ color: 'rgb(7, 8, 9)' })}>All here</p>)
      serveHost()
      serveStream('part', async () => {
        await shell.opened
        return (
          <Suspense fallback={<p>Nearly</p>}>
            <Late />
          </Suspense>
        )
      })

      await open(page, 'host')
      await page.locator('[aria-busy=true]').getByText('Waiting').waitFor()
      shell.open()
      await see(page, 'Nearly')
      rest.open()
      await page.locator('anemone-lazy:not([aria-busy])').waitFor()

      assert.equal(
        await page.getByText('All here').evaluate((text) => getComputedStyle(text).color),
        'rgb(7, 8, 9)'
      )
      assert.equal(await page.locator('body').innerText(), 'Layout\n\nAll here')
      assert.include(await events(page), 'load')
    }
  )

  withoutScript('links to the route', async ({ page }) => {
    serveHost()
    servePage('part', () => <p>The part</p>)
    await open(page, 'host')
    await page.locator('noscript a').click()
    await see(page, 'The part')
  })

  withScript('waits until it is visible', async ({ page, assert }) => {
    servePage('host', () => (
      <>
        <Lazy src={url('near')} when="visible" />
        <div class={css({ height: '5000px' })} />
        <Lazy src={url('far')} when="visible" id="far">
          Below
        </Lazy>
      </>
    ))
    servePage('near', () => <p>Near part</p>)
    const far = servePage('far', () => <p>Far part</p>)

    await open(page, 'host')
    await see(page, 'Near part')
    assert.equal(far.count, 0)
    await page.locator('#far').scrollIntoViewIfNeeded()
    await see(page, 'Far part')
  })

  withScript('offers a retry after an error or a lost connection', async ({ page, assert }) => {
    expectProblem(/Failed to load resource/)
    serveHost()
    const part = servePage('part', () => {
      if (part.count === 1) throw new Error('Broken')
      return <p>The part</p>
    })

    await open(page, 'host')
    await page.getByRole('alert').getByText('could not be loaded').waitFor()
    assert.isFalse(await page.getByText('Waiting').isVisible())
    await click(page, 'Try again')
    await see(page, 'The part')
    assert.equal(await page.getByRole('alert').count(), 0)

    await page.context().setOffline(true)
    await page.evaluate(`${REGION}.refresh()`)
    assert.equal(await page.getByRole('alert').count(), 1)
    assert.isTrue(await page.getByText('The part').isVisible())
  })

  withScript(
    'loads again on refresh(), and shows the last src that was set',
    async ({ page, assert }) => {
      const slow = gate()
      serveHost()
      const part = servePage('part', () => <p>Version {part.count}</p>)
      servePage('slow', () => slow.opened.then(() => <p>Overtaken</p>))
      answer('GET moved', ({ response }) => response.redirect(url('plain')))
      answer(
        'GET plain',
        () => '<!doctype html><html><head><title>No</title></head><body><p>Plain</p></body></html>'
      )

      await open(page, 'host')
      await see(page, 'Version 1')
      await page.evaluate(`${REGION}.refresh()`)
      assert.equal(await page.locator('main').innerText(), 'Version 2')

      const aborted = page.waitForEvent('requestfailed')
      const requested = page.waitForRequest(/slow/)
      await page.evaluate(`${REGION}.src = '${url('slow')}'`)
      await requested
      await page.evaluate(`${REGION}.setAttribute('src', '${url('moved')}')`)
      await aborted
      await see(page, 'Plain')
      assert.equal(await page.locator('.lazy-content').innerHTML(), '<p>Plain</p>')
    }
  )

  withScript('shows its first src again after another has failed', async ({ page, assert }) => {
    expectProblem(/status of 500/)
    answer('GET broken', ({ response }) => response.internalServerError())
    serveHost()
    servePage('part', () => <p>The part</p>)
    await open(page, 'host')
    await see(page, 'The part')

    await page.evaluate(`${REGION}.src = '${url('broken')}'`)
    await see(page, 'could not be loaded')
    await page.evaluate(`${REGION}.src = '${url('part')}'`)
    await see(page, 'The part')
    assert.equal(await page.getByRole('alert').count(), 0)
  })

  withScript('loads when it is unfolded, and can fail in its own words', async ({ page }) => {
    expectProblem(/status of 404/)
    servePage('host', () => (
      <details>
        <summary>More</summary>
        <Lazy src={url('part')} when="visible" catch={<button data-retry>Once more</button>} />
      </details>
    ))
    await open(page, 'host')
    await page.getByText('More', { exact: true }).click()
    await see(page, 'Once more')

    servePage('part', () => <p>The part</p>)
    await click(page, 'Once more')
    await see(page, 'The part')
  })

  withScript('takes the whole page to sign in, and comes back to it', async ({ page, assert }) => {
    serveAccounts()
    serveHost()
    servePrivatePage('part', () => <p>Private part</p>)

    await open(page, 'enter')
    await open(page, 'host')
    await see(page, 'Private part')
    await page.context().clearCookies()
    await page.evaluate(`${REGION}.refresh()`)

    await page.waitForURL(url('sign-in'))
    await click(page, 'Enter')
    await see(page, 'Private part')
    assert.isTrue(page.url().endsWith(url('host')))
  })

  withScript("knows a sign-in page that an app's own redirect leads to", async ({ page }) => {
    serveAccounts()
    serveHost()
    answer('GET part', ({ response }) => response.redirect(url('sign-in')))
    await open(page, 'host')
    await page.waitForURL(url('sign-in'))
  })

  withScript('shows the errors of a form inside it', async ({ page }) => {
    expectProblem(/status of 422/)
    serveHost()
    servePage('part', () => (
      <Form>
        <Field name="title" />
        <button>Save</button>
      </Form>
    ))
    answer('POST part', ({ form }) => form.reject({ title: 'Too dull' }))

    await open(page, 'host')
    await click(page, 'Save')
    await page.locator('anemone-lazy').getByText('Too dull').waitFor()
  })

  withScript('never lets Back show its fragment as a page', async ({ page, assert }) => {
    servePage('host', () => <Lazy src={url('part')} />)
    answer('GET part', ({ jsx, response }) => {
      response.header('Cache-Control', 'max-age=600')
      return jsx.render(() => <a href={url('host')}>The part</a>, { layout: Layout })
    })

    await open(page, 'part')
    await open(page, 'host')
    await see(page, 'The part')
    assert.equal(await page.getByText('Layout').count(), 1)

    await page.goBack()
    await settled(page)
    assert.equal(await page.locator('body').innerText(), 'Layout\nThe part')
  })
})
