import app from '@adonisjs/core/services/app'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { DEMO_PASSWORD } from '#database/demo_content'
import { disguise, untranslatedIn, usePseudoLocale } from '#tests/fixtures/i18n/pseudo'
import { TestClient } from '#tests/fixtures/oauth/client'
import { startAfresh } from '#tests/fixtures/oauth/setup'
import { type PageVisitor, visit } from '#tests/fixtures/pages/visitor'
import { type Example, seedExample } from '#tests/support/example'
import { oauthSettings } from '../../../src/oauth/config.js'

const TEXT_COLUMNS = {
  projects: 'name',
  tickets: 'title body',
  comments: 'body',
  labels: 'name',
  checklist_items: 'step',
  users: 'name email',
}

async function disguiseData() {
  for (const [table, names] of Object.entries(TEXT_COLUMNS)) {
    for (const row of await db.from(table)) {
      const values = names.split(' ').map((name) => [name, row[name] && disguise(row[name])])
      await db.from(table).where('id', row.id).update(Object.fromEntries(values))
    }
  }
  await db.from('anemone_history').delete()
}

test.group('In a pseudo-locale, no text is left untranslated', (group) => {
  let example: Example
  let visitor: PageVisitor
  let found: Set<string>

  group.each.setup(async () => {
    example = await seedExample()
    visitor = await visit('/login')
    await visitor.submit({ email: 'admin@example.com', password: DEMO_PASSWORD })
    await disguiseData()
    found = new Set()
  })

  async function check(step: Promise<PageVisitor>, status = 200) {
    const { html, url } = await step
    if (visitor.status !== status) found.add(`${url.pathname} answered ${visitor.status}`)
    for (const text of untranslatedIn(html)) found.add(text)
  }

  test('on any page that the admin links to', async ({ assert }) => {
    await usePseudoLocale()
    const kindOf = (href: string) => href.replaceAll(/\d+|(?<=sort=)[^&]*/g, '')
    const pending = new Map([['/admin', '/admin']])

    for (const href of pending.values()) {
      await check(visitor.open(href))
      for (const [, link] of visitor.html.matchAll(/<a [^>]*href="(\/admin[^"]*)"/g)) {
        const next = link.replaceAll(/&(amp|#38);/g, '&')
        if (!/_export|sort=.*&|&.*sort=/.test(next) && !pending.has(kindOf(next)))
          pending.set(kindOf(next), next)
      }
    }
    assert.deepEqual([...found], [])
    assert.isAbove(pending.size, 25)
  })

  test('after writes, refusals and mistakes', async ({ assert }) => {
    await usePseudoLocale()
    const { id } = example.publicTicket
    const tickets = '/admin/tickets'

    await visitor.open(`${tickets}/${id}/edit`)
    await check(visitor.submit({ title: '', points: '2000', projectId: '999999' }), 422)
    await check(
      visitor.submit({ title: 'νέο', points: '3', projectId: `${example.publicProject.id}` })
    )
    await visitor.open(`${tickets}/_actions/close?id=${id}`)
    await check(visitor.submit())
    await check(visitor.open(`${tickets}/_actions/close?id=${id}`))
    await visitor.open(`${tickets}/_delete?id=${id}`)
    await check(visitor.submit())
    await check(visitor.open(`${tickets}/_bin`))
    await check(visitor.open(`${tickets}/_purge?id=${id}`))
    await check(visitor.submit())
    await check(visitor.open(`${tickets}/${id}`), 404)

    await check(visitor.open(`${tickets}?q=ωωωω&dueOn.from=2030-01-01&status.is=open`))
    await check(visitor.open(`${tickets}?page=99`))
    for (const text of ['ωωωω', 'νέο', 'α']) await check(visitor.open(`/admin/_search?q=${text}`))
    await check(visitor.open(`${tickets}?filter=(`), 400)
    for (const query of [
      'filter=ω:1',
      'filter=%00',
      `filter=${'('.repeat(21)}ω`,
      `q=${'1'.repeat(4001)}`,
      'perPage=999',
      'points.from=ω',
      'view=ω',
    ])
      await check(visitor.open(`${tickets}?${query}`), 400)

    await visitor.open('/admin/labels/_import')
    await check(visitor.submit({ file: new File([`${disguise('Name')},ω\nα,1\n,2\n`], '1') }))
    assert.deepEqual([...found], [])
  })

  test('in an error that names a field or a parameter', async ({ assert }) => {
    await usePseudoLocale()
    const names = /\b(sort|page|comments|body|attachment|project|tickets|name|limits\.\w+)\b/g
    for (const query of [
      'sort=ω',
      'sort=comments.body',
      'page=0',
      'filter=attachment:1',
      'filter=project.tickets.project.tickets.project.name:1',
    ]) {
      const { html, status } = await visitor.open(`/admin/tickets?${query}`)
      const left = untranslatedIn(html).filter((text) => /[a-z]/i.test(text.replaceAll(names, '')))
      assert.deepEqual([status, left], [400, []], query)
    }
  })

  test('on the OAuth pages', async ({ assert }) => {
    const member = await startAfresh()
    const client = await TestClient.create({ name: 'εφαρμογή', redirectUris: ['https://[::1]/'] })
    const asked = { redirect_uri: 'https://[::1]/', scope: 'openid tickets:write labels:read' }
    await client.code(member, asked)
    await usePseudoLocale()

    for (const path of [
      client.authorizeUrl({ ...asked, prompt: 'consent' }),
      client.authorizeUrl({ ...asked, prompt: 'login' }),
      client.authorizeUrl({ client_id: 'unknown' }),
      oauthSettings().connectedAppsPage,
    ]) {
      const { text } = await member.open(path)
      assert.match(text, /<section [^>]*lang="ar-XB" dir="rtl"/)
      // The layout around it is the app's own, and the detail of a protocol error is marked as English.
      const [section] = /<section[^]*<\/section>/.exec(text)!
      assert.deepEqual(untranslatedIn(section.replace(/<span lang="en">.*?<\/span>/, '')), [], path)
    }
  })

  test('the check finds English', async ({ assert }) => {
    await check(visitor.open('/admin/tickets'))
    assert.includeMembers([...found], ['Export', 'Search tickets', 'Title'])
  })

  test('the example takes German from the browser, with its own titles', async ({ assert }) => {
    visitor.language = 'de-DE,de;q=0.9'
    const { html } = await visitor.open('/admin/tickets')
    for (const text of ['lang="de"', 'Exportieren', 'Zuständig', 'In Arbeit'])
      assert.include(html, text)
  })

  test("the example's languages have the same titles", async ({ assert }) => {
    const manager = await app.container.make('i18n')
    const keysIn = (tag: string) => Object.keys(manager.getTranslationsFor(tag))
    for (const tag of ['fr', 'es']) assert.sameMembers(keysIn(tag), keysIn('de'))
  })
})
