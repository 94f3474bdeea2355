import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { useHub, WIDE } from '#tests/fixtures/depot/hub'
import { BOSS, CLERK, useDepot } from '#tests/fixtures/depot/tables'
import { load } from '#tests/fixtures/live_reads/page'
import { get, textAt } from '#tests/fixtures/pages/reading'
import { visit } from '#tests/fixtures/pages/visitor'

test.group('Generated pages: many resources', (group) => {
  useHub(group)

  test('a record with 150 relations shows their counts, and one table', async ({ assert }) => {
    const page = await visit(`${WIDE}/hubs/1`)
    assert.include(page.text, 'Related records Spokes7 1 Spokes140 2 148 with no records')
    assert.include(page.text, 'Early needle')
    assert.notInclude(page.text, 'Late needle')
    await page.follow('Spokes140 2')
    assert.include(page.text, 'Late needle')
  })

  test('and is live', async ({ assert }) => {
    const page = await load(`${WIDE}/hubs/1`)
    const row = { id: 1, name: 'New', hub_id: 1 }
    assert.isTrue(await page.hears(() => db.table('depot_spokes_149').insert(row)))
    await db.from('depot_spokes_149').delete()
    // All of them go in one URL, which nginx limits to 8 KB.
    assert.isBelow([...new Set(page.channels)].join().length, 4000)
  })

  test('a search stops after 100 resources, and goes on from there', async ({ assert }) => {
    const page = await visit(`${WIDE}/_search?q=needle`)
    const texts = [page.text]
    // A slow machine may stop sooner.
    for (let more; (more = /Search the (other \d+ resources|last resource)/.exec(page.text));) {
      await page.follow(more[0])
      texts.push(page.text)
    }

    assert.notInclude(texts[0], 'Late needle')
    assert.deepEqual(texts.join().match(/\w+ needle(?![\w”])/g), ['Early needle', 'Late needle'])
  })

  test('a long navigation is searchable with no option, and opens one group', async ({
    assert,
  }) => {
    const found = await get(`${WIDE}-plain/_search`, { q: 'spokes 30' })
    const records = await get(`${WIDE}-plain/_search`, { q: 'needle' })
    const { html } = await get(`${WIDE}/spokes-70`)

    assert.include(found.html, 'placeholder="Find a resource"')
    assert.include(found.text, 'Resources Spokes 30 Ring 0 1 result')
    assert.include(records.text, 'Nothing was found')
    assert.deepEqual(html.match(/(?<=<details open><summary>)[^<]+/g), ['Ring 1'])
  })
})

test.group('Generated pages: many rows', (group) => {
  useDepot(group)

  test('counts up to 100,000 of the rows in scope, and further when asked', async ({ assert }) => {
    const digit = `(${[...'0123456789'].map((n) => `select ${n} as n`).join(' union all ')})`
    await db.rawQuery(`insert into depot_orders (id, title, secret)
      select 10 + a.n + 10 * b.n + 100 * c.n + 1000 * d.n + 10000 * e.n, 'Bulk', 'yes'
      from ${[...'abcde'].map((alias) => `${digit} as ${alias}`).join(', ')}`)

    assert.include(await textAt(BOSS), 'Orders New 100,000+')
    assert.include(await textAt(CLERK), 'Orders New 3 ')
    assert.include(await textAt(`${CLERK}/orders?perPage=1`), '1–1 of 3 ')
    assert.include(await textAt(`${BOSS}/orders?page=5000`), '4,999 5,000 5,001 Next')
    assert.include(await textAt(`${BOSS}/orders?page=5001`), '100,001–100,003 of 100,003')

    const page = await visit(`${BOSS}/orders`)
    assert.include(page.text, '1–20 of more than 100,000 1 2 3 … Next')
    await page.follow('Count all')
    assert.include(page.text, '1–20 of 100,003 1 2 3 … 5,001 Next')
  })
})
