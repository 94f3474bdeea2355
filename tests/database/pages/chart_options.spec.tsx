/** @jsxImportSource @kitajs/html */
import app from '@adonisjs/core/services/app'
import type { BelongsTo } from '@adonisjs/lucid/types/relations'
import { test } from '@japa/runner'
import { type OverviewEntry, ResourceChart, ResourceStat } from 'adonis-anemone/pages'
import { describeModel, resourcefulBelongsTo, resourcefulColumn } from 'adonis-anemone/resources'
import { addSales, Buyer, Sale, useSales } from '#tests/fixtures/charts/sales'
import { show } from '#tests/fixtures/charts/show'
import { overview } from '#tests/fixtures/charts/shown'
import { failureOf, modelOn } from '#tests/fixtures/resources/define'
import { Vault } from '#tests/fixtures/resources/vaults'
import { useSetting } from '#tests/support/settings'
import { describeOverview } from '../../../src/pages/charts/overview.js'
import PagesProvider from '../../../src/pages/provider.js'

test.group('Charts: options', (group) => {
  useSales(group)

  test('in stock Kita, content is HTML and a title is text', async ({ assert }) => {
    useSetting('anemone.views.escape', false)
    await addSales([{ town: '<u>' }])
    const { html } = await show(
      () => (
        <div>
          <ResourceChart of={Sale} groupBy="town" title="<s>" />
          <ResourceChart of={Sale} groupBy="town" filter="town:none" empty={<i>Nothing</i>} />
          <ResourceStat of={Buyer} denied={<i>Closed</i>} />
        </div>
      ),
      'reader'
    )
    for (const part of ['<th scope="row">&lt;u', '<b>&lt;s', '<i>Nothing</i>', '<i>Closed</i>'])
      assert.include(html, part)
  })

  const MISTAKES: [props: object, problem: string][] = [
    [{}, '"groupBy" is required'],
    [
      { groupBy: 'town', by: 'x' },
      '"by" is not allowed. The options are description, filter, groupBy',
    ],
    [{ groupBy: 'town', type: 'pie' }, '"type" must be one of [bars, lines, shares]'],
    [
      { groupBy: 'buyer.nam' },
      '"buyer.nam" in "groupBy" is no field or relation. Buyer has id, name, sales',
    ],
    [{ groupBy: 'buyer.sales' }, 'a record has many sales. Start from Sale'],
    [{ groupBy: 'town:month' }, '"town" is no date'],
    [{ groupBy: 'dueOn:hour' }, 'is no period. Use one of day, week, month, quarter, year'],
    [{ groupBy: 'town', type: 'lines' }, 'lines need a date in "groupBy"'],
    [{ groupBy: 'town', last: 3 }, '"last" needs a date'],
    [{ groupBy: 'dueOn', last: 401 }, '"last" must be less than or equal to 400'],
    [{ groupBy: 'dueOn', limit: 3 }, 'Use "last"'],
    [{ groupBy: 'town', type: 'shares', limit: 9 }, '"limit" must be less than or equal to 8'],
    [{ groupBy: 'town', type: 'shares', select: 'avg:total' }, 'shares need a count or a sum'],
    [{ groupBy: 'town', type: 'shares', splitBy: 'stage' }, 'shares take no "splitBy"'],
    [{ groupBy: 'town', splitBy: 'dueOn' }, '"splitBy" cannot take a date'],
    [{ groupBy: 'buyer', splitBy: 'buyerId' }, '"splitBy" must differ'],
    [{ groupBy: 'town', select: 'total' }, '"select" takes count, or one of sum:'],
    [{ groupBy: 'town', select: 'max:town' }, '"select" needs a number'],
    [{ groupBy: 'town', where: { twon: 1 } }, '"twon"'],
    [{ groupBy: 'town', timeZone: 'Mars' }, 'timeZone takes a name such as'],
  ]

  test('a wrong prop is an error that names it', async ({ assert }) => {
    for (const [props, problem] of MISTAKES) {
      const { code, message } = await failureOf(ResourceChart({ of: Sale, ...props } as never))
      assert.equal(code, 'E_INVALID_DECLARATION')
      assert.include(message, '<ResourceChart> of Sale: ')
      assert.include(message, problem)
    }
    const trend = await failureOf(ResourceStat({ of: Sale, trend: 'town' }))
    assert.include(trend.message, '<ResourceStat> of Sale: "trend" takes a date')
    const stored = await failureOf(ResourceStat({ of: Vault, trend: 'seen:day' }))
    assert.include(stored.message, '"trend" cannot use "seen", which is stored in another form')
    const last = await failureOf(ResourceStat({ of: Sale, last: 3 }))
    assert.include(last.message, '"last" needs a "trend"')
  })

  test('a relation over several columns is not grouped by the first alone', async ({ assert }) => {
    class Visit extends modelOn('chart_visits') {
      @resourcefulColumn.string() declare town: string
      @resourcefulColumn.string() declare stage: string
      @resourcefulBelongsTo(() => Sale, {
        foreignKey: ['town', 'stage'],
        localKey: ['town', 'stage'],
      })
      declare sale: BelongsTo<typeof Sale>
    }
    const { message } = await failureOf(ResourceChart({ of: Visit, groupBy: 'sale' }))
    assert.include(message, '"sale" is linked by several columns. Use a field, such as "sale.town"')
  })

  test("a wrong filter is a 400, since it may be a visitor's", async ({ assert }) => {
    for (const filter of ['(', 'buyer:(nam:a)', 'margin:many', ['stage:paid']]) {
      const { status } = await show(() => <ResourceStat of={Sale} filter={filter as string} />)
      assert.equal(status, 400)
    }
  })

  test('a wrong overview stops the boot', async ({ assert, cleanup }) => {
    overview.push({ of: 'sales', select: 'sum:totl' })
    cleanup(() => void overview.pop())
    const { message } = await failureOf(new PagesProvider(app).ready())
    assert.include(message, 'overview[5]: "totl" in "select" is no field or relation')
  })

  test("the overview is checked against the mount's resources", ({ assert }) => {
    const check =
      (entry: OverviewEntry, middleware = []) =>
      () =>
        describeOverview(
          [{ of: 'sales' }, entry],
          [
            { name: 'sales', model: describeModel(Sale), definition: {} as never },
            { name: 'buyers', model: describeModel(Buyer), definition: { middleware } as never },
          ]
        )
    assert.throws(check({ of: 'sale' }), /overview\[1\]: "of" must be one of sales, buyers/)
    assert.throws(check({ of: 'sales', groupBy: 'twon' }), /overview\[1\]: "twon" in "groupBy"/)
    assert.throws(check({ of: 'sales', filter: 'stage:piad' }), /stage is never "piad"/)
    assert.throws(check({ of: 'sales', type: 'bars' } as never), /"groupBy" is required/)
    assert.throws(check({ of: 'buyers' }, [() => {}] as never), /buyers has its own middleware/)
  })
})
