import { test } from '@japa/runner'
import { bothWays, click, see, withScript } from '#tests/fixtures/browser/visitor'
import { SHOP } from '#tests/fixtures/pages/shop'
import { type Example, seedExample, signIn } from '#tests/support/example'
import { expectProblem } from '#tests/support/page_problems'

test.group("Generated pages: the models' rules", (group) => {
  let example: Example
  group.setup(async () => {
    example = await seedExample()
  })

  withScript('a guest signs in first, and comes back', async ({ page, assert }) => {
    await page.goto('/admin/labels')
    assert.equal(new URL(page.url()).pathname, '/login')
    await signIn(page, 'member')
    await page.getByRole('heading', { name: 'Labels' }).waitFor()
  })

  bothWays('only who is signed in is offered to sign out', async ({ page, assert }) => {
    const offersSignOut = async () => {
      const response = await page.request.get(`${SHOP}/makers/new`)
      assert.equal(response.status(), 200)
      return /action="\/goodbye"[^]*Sign out/.test(await response.text())
    }
    await signIn(page, 'member')
    assert.isTrue(await offersSignOut())

    await page.goto('/admin/labels')
    await click(page, 'Sign out')
    await page.getByRole('link', { name: 'Sign in' }).waitFor()
    assert.isFalse(await offersSignOut())
  })

  withScript(
    'hidden rows and fields, and forbidden actions, are absent',
    async ({ page, assert }) => {
      const { admin, outsider, publicTicket, privateTicket } = example
      await signIn(page, 'outsider')

      const absent = {
        '/admin/tickets': new RegExp(`Billing|${privateTicket.title}|name="id"|New ticket|Import`),
        [`/admin/tickets/${publicTicket.id}`]: />(Edit|Delete|New comment)</,
        '/admin/labels': />(New label|Import|Delete selected)</,
        '/admin/users': /admin@example|email\.contains|sort=email|Password/,
        [`/admin/users/${admin.id}`]: /Email|Password/,
        [`/admin/users/${outsider.id}/edit`]: /name="role"|scrypt/,
      }
      for (const [path, pattern] of Object.entries(absent)) {
        const response = await page.request.get(path)
        assert.equal(response.status(), 200, path)
        assert.notMatch(await response.text(), pattern)
      }

      const refused = {
        [`/admin/tickets/${privateTicket.id}`]: 404,
        [`/admin/tickets/${publicTicket.id}/edit`]: 403,
        [`/admin/tickets/_delete?id=${publicTicket.id}`]: 403,
        '/admin/tickets/new': 403,
        '/admin/labels/new': 403,
        '/admin/labels/_import': 403,
      }
      for (const [path, status] of Object.entries(refused)) {
        const response = await page.request.get(path)
        assert.equal(response.status(), status, path)
      }
    }
  )

  withScript(
    'a post writes only what the viewer may, and an empty password stays',
    async ({ page, assert }) => {
      const { member } = example
      const { password } = member
      await signIn(page, 'member')
      await page.goto(`/admin/users/${member.id}/edit`)
      const csrf = await page.locator('main [name=_csrf]').inputValue()

      await page.getByLabel('Name').fill('Renamed')
      await click(page, 'Save')
      await see(page, 'Saved “Renamed”')
      await page.request.post(`/admin/users/${member.id}`, {
        form: { _csrf: csrf, name: 'By hand', role: 'admin' },
      })

      await member.refresh()
      assert.containSubset(member.$attributes, { name: 'By hand', role: 'member', password })
    }
  )

  withScript("a write outside the viewer's scope is explained in the form", async ({ page }) => {
    expectProblem(/status of 403/)
    await example.privateProject.related('members').attach([example.outsider.id])
    await signIn(page, 'outsider')
    await page.goto('/admin/tickets/new')
    await page.getByLabel('Project').selectOption('Website')
    await page.getByLabel('Title').fill('Let me in')
    await click(page, 'Create ticket')
    await page.getByRole('alert').getByText('outside your scope').waitFor()
  })
})
