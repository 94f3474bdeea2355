import { test } from '@japa/runner'
import { Drawer, Field, Form } from 'adonis-anemone/views'
import type { Page } from 'playwright'
import { answer, servePage, url } from '#tests/fixtures/browser/site'
import {
  click,
  focusIsOn,
  open,
  see,
  settled,
  withoutScript,
  withScript,
} from '#tests/fixtures/browser/visitor'
import { eventually } from '#tests/support/eventually'

function serveBoard() {
  servePage('before', () => <a href={url('board')}>To the board</a>)
  servePage('after', () => <h1>Afterwards</h1>)
  servePage('card', () => (
    <Form>
      <Field name="title" />
      <button>Save</button>
      <a href={url('after')}>Onward</a>
    </Form>
  ))
  answer('POST card', ({ response }) => response.redirect(url('board')))

  const board = servePage('board', () => (
    <p>
      Board {board.count}
      <Drawer src={url('card')} title="A <card>">
        Details
      </Drawer>
    </p>
  ))
  return board
}

const drawer = (page: Page) => page.getByRole('dialog', { name: 'A <card>' })

async function openDrawer(page: Page) {
  await click(page, 'Details')
  await drawer(page).getByLabel('Title').waitFor()
}

async function arrive(page: Page) {
  await open(page, 'before')
  await click(page, 'To the board')
  await openDrawer(page)
}

const CLOSERS: Record<string, (page: Page) => Promise<unknown>> = {
  'Escape': (page) => page.keyboard.press('Escape'),
  'Back': (page) => page.goBack(),
  'its button': (page) => click(page, 'Close'),
  'a click beside it': (page) => page.mouse.click(5, 300),
}

test.group('Drawer', () => {
  withScript(
    'closes in four ways, giving back the focus and leaving the history clean',
    async ({ page, assert }) => {
      const board = serveBoard()
      await open(page, 'before')
      await click(page, 'To the board')

      for (const close of Object.values(CLOSERS)) {
        await openDrawer(page)
        await focusIsOn(page, 'dialog:modal *')
        await close(page)
        await page.locator('dialog').waitFor({ state: 'detached' })
        await focusIsOn(page, '[data-drawer]')
        await eventually(async () =>
          assert.isUndefined(await page.evaluate('history.state.drawer'))
        )
      }

      assert.equal(board.count, 1)
      await page.goBack()
      await see(page, 'To the board')
    }
  )

  withScript('stays open after a double click, or a drag out of it', async ({ page, assert }) => {
    serveBoard()
    await open(page, 'board')
    await page.getByRole('link', { name: 'Details' }).dblclick()
    await drawer(page).getByLabel('Title').hover()

    await page.mouse.down()
    await page.mouse.move(5, 300)
    await page.mouse.up()
    assert.isTrue(await drawer(page).isVisible())
  })

  withScript('slides in at the side, and opens again on Forward', async ({ page, assert }) => {
    serveBoard()
    await arrive(page)
    await eventually(async () => {
      assert.deepEqual(await drawer(page).boundingBox(), { x: 768, y: 0, width: 512, height: 720 })
    })
    assert.notEqual(
      await drawer(page).evaluate((panel) => getComputedStyle(panel).animationName),
      'none'
    )

    await page.goBack()
    await page.locator('dialog').waitFor({ state: 'detached' })
    await page.goForward()
    await drawer(page).getByLabel('Title').waitFor()
  })

  withScript('is gone when Back returns from a page that it led to', async ({ page, assert }) => {
    serveBoard()
    await arrive(page)
    await click(page, 'Onward')
    await see(page, 'Afterwards')

    await page.goBack()
    await see(page, 'Board 1')
    await settled(page)
    assert.equal(await page.locator('dialog').count(), 0)
    await page.goBack()
    await see(page, 'To the board')
  })

  withScript('closes when its form redirects to the page behind it', async ({ page, assert }) => {
    serveBoard()
    await arrive(page)
    await click(page, 'Save')
    await see(page, 'Board 2')
    await settled(page)
    assert.equal(await page.locator('dialog').count(), 0)

    await page.goBack()
    await see(page, 'To the board')
  })

  withoutScript('is a link to the page', async ({ page }) => {
    serveBoard()
    await open(page, 'board')
    await click(page, 'Details')
    await page.waitForURL(url('card'))
  })
})
