import { getActiveTestOrFail, test } from '@japa/runner'
import { ResourceChart, ResourceStat } from 'adonis-anemone/pages'
import { resourcefulColumn } from 'adonis-anemone/resources'
import { Settings } from 'luxon'
import { addSales, at, Buyer, Sale, useSales } from '#tests/fixtures/charts/sales'
import { show } from '#tests/fixtures/charts/show'
import { get } from '#tests/fixtures/pages/reading'
import { modelOn } from '#tests/fixtures/resources/define'
import { useSetting } from '#tests/support/settings'

function itIs(iso: string) {
  const { now } = Settings
  Settings.now = () => Date.parse(iso)
  getActiveTestOrFail().cleanup(() => void (Settings.now = now))
}

const rowsOf = async (view: () => JSX.Element, as?: string) => {
  const { rows, status } = await show(view, as)
  if (status !== 200) throw new Error(`The page answered ${status}`)
  return rows
}

/** The number in one attribute of each element with this name. */
const numbersIn = (html: string, tag: string, name: string) =>
  [...html.matchAll(new RegExp(`<${tag}(?= )[^>]*? ${name}="([-\\d.]+)`, 'g'))].map(([, text]) =>
    Number(text)
  )

test.group('Charts: groups', (group) => {
  useSales(group)

  test('choices have their titles, their order and a colour that stays', async ({ assert }) => {
    await addSales([
      { stage: 'paid' },
      { stage: 'paid' },
      { stage: 'paid' },
      { stage: 'in_review' },
    ])
    const { rows, text, html } = await show(() => (
      <ResourceChart of={Sale} type="shares" groupBy="stage" />
    ))

    assert.deepEqual(rows, [
      'Stage | Sales | Share',
      'In review | 1 | 25.0%',
      'Settled | 3 | 75.0%',
    ])
    assert.match(text, /^Sales by stage .* 4 Total/)
    assert.deepEqual(numbersIn(html, 'circle', 'data-tone'), [1, 2])
    assert.deepEqual(numbersIn(html, 'circle', 'stroke-dasharray'), [24.5, 74.5])
    assert.notInclude(html, ' style=')
  })

  test('a relation shows the labels that the viewer may see', async ({ assert }) => {
    const names = ['Acme', 'Acme', 'Hidden']
    const [one, twin, hidden] = await Buyer.createMany(names.map((name) => ({ name })))
    const buyers = [one, one, one, twin, twin, hidden, undefined]
    await addSales(buyers.map((buyer) => ({ buyerId: buyer?.id ?? null, stage: 'paid' })))
    const chart = () => <ResourceChart of={Sale} groupBy="buyer" />

    const expected = [
      'Buyer | Sales',
      `Acme (#${one.id}) | 3`,
      `Acme (#${twin.id}) | 2`,
      `Buyer #${hidden.id} | 1`,
      'Not set | 1',
    ]
    assert.deepEqual(await rowsOf(chart), expected)
    assert.deepEqual(await rowsOf(chart, 'reader'), expected)
    assert.deepEqual(await rowsOf(() => <ResourceChart of={Sale} groupBy="buyerId" />), expected)

    const { text } = await show(chart, 'clerk')
    assert.include(text, `Buyer #${one.id} 3`)
    assert.notInclude(text, 'Acme')
  })

  test('text stays text, and null, empty text and booleans have words', async ({ assert }) => {
    await addSales([{ town: '<b>"', isRush: true }, { town: '', isRush: false }, { town: '' }, {}])
    const { html, rows } = await show(() => (
      <ResourceChart of={Sale} groupBy="town" splitBy="isRush" />
    ))
    assert.deepEqual(rows.slice(0, 2), [
      'Town | Yes | No | Not set | Total',
      'Empty text | 0 | 1 | 1 | 2',
    ])
    assert.equal(rows[3], 'Not set | 0 | 0 | 1 | 1')
    assert.notInclude(html, '<b>"')
  })

  test('the largest groups are kept, of either sign, and the rest add up exactly', async ({
    assert,
  }) => {
    const totals = { A: '9000000000000.01', B: '-500.00', C: '0.10', D: '0.20', E: '7.00', F: null }
    await addSales(Object.entries(totals).map(([town, total]) => ({ town, total })))

    assert.deepEqual(
      await rowsOf(() => <ResourceChart of={Sale} groupBy="town" select="sum:total" limit={2} />),
      ['Town | Total', 'A | €9,000,000,000,000.01', 'B | -€500.00', 'All others | €7.30']
    )
    const { rows, text } = await show(() => (
      <ResourceChart of={Sale} groupBy="town" select="max:total" limit={3} />
    ))
    assert.deepEqual(rows.slice(2), ['E | €7.00', 'B | -€500.00'])
    assert.include(text, 'Town: limited to 3')
  })

  test('there may be more groups and series than an aggregate returns', async ({ assert }) => {
    useSetting('anemone.limits.includedRows', 20)
    const sales = Array.from({ length: 30 }, (_, index) => ({
      town: `T${index + 10}`,
      margin: index,
    }))
    await addSales([
      ...sales,
      { town: 'T10', margin: 29 },
      { margin: 0 },
      { margin: 0 },
      { margin: 0 },
    ])

    assert.deepEqual(
      await rowsOf(() => <ResourceChart of={Sale} groupBy="town" splitBy="margin" limit={2} />),
      [
        'Town | 0 | 1 | 2 | 3 | 4 | 5 | 6 | 29 | All others | Total',
        'T10 | 1 | 0 | 0 | 0 | 0 | 0 | 0 | 1 | 0 | 2',
        'Not set | 3 | 0 | 0 | 0 | 0 | 0 | 0 | 0 | 0 | 3',
        'All others | 0 | 1 | 1 | 1 | 1 | 1 | 1 | 1 | 22 | 29',
      ]
    )
  })

  test('groups that a filter could not name are split too', async ({ assert }) => {
    const odd = [
      { town: '', stage: 'old' },
      { town: 'a*', stage: 'paid' },
    ]
    await addSales([...odd, ...odd, { town: 'A*' }, { town: 'ab' }])

    const byTown = await rowsOf(() => (
      <ResourceChart of={Sale} groupBy="town" splitBy="stage" limit={2} />
    ))
    assert.sameMembers(byTown, [
      'Town | Old | Draft | Settled | Total',
      'Empty text | 2 | 0 | 0 | 2',
      'a* | 0 | 0 | 2 | 2',
      'All others | 0 | 2 | 0 | 2',
    ])
    await addSales([{ town: '', stage: 'old' }])
    const byStage = await rowsOf(() => (
      <ResourceChart of={Sale} groupBy="stage" splitBy="isRush" limit={1} />
    ))
    assert.deepEqual(byStage.slice(1), ['Old | 3 | 3', 'All others | 4 | 4'])
  })

  test('negative amounts go the other way from zero, and make bars of shares', async ({
    assert,
  }) => {
    await addSales([
      { town: 'A', margin: 30 },
      { town: 'B', margin: -10 },
    ])
    const { html, text } = await show(() => (
      <ResourceChart of={Sale} type="shares" groupBy="town" select="sum:margin" />
    ))
    assert.include(text, 'A 30 B -10 -10 0 10 20 30')
    assert.deepEqual(numbersIn(html, 'rect', 'x'), [25, 0])
    assert.deepEqual(numbersIn(html, 'rect', 'width'), [75, 25])
  })

  test('no rows, only nulls, only zeros and extreme numbers', async ({ assert }) => {
    const charts = () => (
      <>
        <ResourceChart of={Sale} type="shares" groupBy="stage" select="sum:margin" />
        <ResourceChart of={Sale} groupBy="stage" select="avg:margin" empty={<i>No margins</i>} />
        <ResourceChart of={Sale} type="lines" groupBy="dueOn" select="max:weight" splitBy="stage" />
        <ResourceStat of={Sale} select="sum:total" />
        <ResourceStat of={Sale} select="avg:total" />
      </>
    )
    const { text } = await show(charts)
    assert.equal(
      text,
      'Margin by stage Nothing to show Average margin by stage No margins Highest weight per day Nothing to show Total €0.00 Average total —'
    )

    const [sale] = await addSales([{ dueOn: at('2030-01-01') }])
    for (const [weight, shown] of [
      [0, '0'],
      [1e-300, '1E-300'],
      [-1.7e308, '-1.7E308'],
      [0.1 + 0.2, '0.3'],
    ] as const) {
      await sale.merge({ weight }).save()
      const { html, rows } = await show(charts)
      assert.deepEqual(rows, [
        'Stage | Margin | Share',
        'Draft | 0 | 0.0%',
        'Due on | Draft',
        `1 Jan 2030 | ${shown}`,
      ])
      assert.notMatch(html, /NaN|Infinity|∞/)
    }
  })
})

test.group('Charts: periods', (group) => {
  useSales(group)

  test('empty periods are zero, or a gap in an average', async ({ assert }) => {
    const days = ['2029-11-30', '2029-12-01', '2030-02-01', null]
    await addSales(days.map((day, index) => ({ dueOn: day ? at(day) : null, margin: index + 1 })))

    const sums = await show(() => (
      <ResourceChart of={Sale} groupBy="dueOn:month" select="sum:margin" />
    ))
    assert.deepEqual(sums.rows.slice(1), [
      'November 2029 | 1',
      'December 2029 | 2',
      'January 2030 | 0',
      'February 2030 | 3',
    ])
    assert.include(sums.text, 'Without a date: 4')
    assert.deepEqual(numbersIn(sums.html, 'rect', 'height'), [33.33, 66.67, 100])

    const { rows, html } = await show(() => (
      <ResourceChart of={Sale} type="lines" groupBy="dueOn:month" select="avg:margin" />
    ))
    assert.equal(rows[3], 'January 2030 | —')
    assert.include(html, '<path d="M12.5,66.67 37.5,33.33">')
    assert.deepEqual(numbersIn(html, 'circle', 'cx'), [12.5, 37.5, 87.5])
  })

  test("`last` ends today in the viewer's zone, across a change of the clocks", async ({
    assert,
  }) => {
    itIs('2030-03-31T22:30Z')
    useSetting('anemone.locale', () => 'de')
    useSetting('anemone.timeZone', () => 'Europe/Berlin')
    const times = ['03-28T22:59', '03-28T23:00', '03-31T21:59', '03-31T22:00', '04-01T22:00']
    await addSales(times.map((time) => ({ soldAt: at(`2030-${time}`), total: '1234.50' })))

    const { rows, text } = await show(() => (
      <ResourceChart
        of={Sale}
        groupBy="soldAt"
        last={4}
        select="sum:total"
        filter="stage:paid OR stage:draft"
      />
    ))
    assert.deepEqual(rows.slice(1), [
      '29. März 2030 | 1.234,50 €',
      '30. März 2030 | 0,00 €',
      '31. März 2030 | 1.234,50 €',
      '1. Apr. 2030 | 1.234,50 €',
    ])
    assert.include(text, 'Total pro Tag Letzte 4 Tage 0 € 500 € 1.000 € 1.500 €')

    const inUtc = await rowsOf(() => (
      <ResourceChart of={Sale} groupBy="soldAt" last={1} timeZone="UTC" />
    ))
    assert.deepEqual(inUtc.slice(1), ['31. März 2030 | 2'])
  })

  test('weeks begin on Monday, and quarters are named', async ({ assert }) => {
    await addSales([
      { dueOn: at('2029-12-30') },
      { dueOn: at('2030-01-07'), stage: 'paid' },
      { stage: 'in_review' },
    ])
    assert.deepEqual(
      await rowsOf(() => <ResourceChart of={Sale} groupBy="dueOn:week" splitBy="stage" />),
      [
        'Due on | Draft | Settled | Total',
        'Week of 24 Dec 2029 | 1 | 0 | 1',
        'Week of 31 Dec 2029 | 0 | 0 | 0',
        'Week of 7 Jan 2030 | 0 | 1 | 1',
      ]
    )
    const quarters = await rowsOf(() => (
      <ResourceChart of={Sale} type="shares" groupBy="dueOn:quarter" />
    ))
    assert.deepEqual(quarters.slice(1), [
      'Q4 2029 | 1 | 33.3%',
      'Q1 2030 | 1 | 33.3%',
      'Not set | 1 | 33.3%',
    ])
  })

  test('too many periods become longer ones', async ({ assert }) => {
    const chart = () => <ResourceChart of={Sale} groupBy="dueOn:day" />
    await addSales([{ dueOn: at('2020-01-31') }, { dueOn: at('2029-12-01') }])
    const { rows, text } = await show(chart)
    assert.lengthOf(rows, 1 + 120)
    assert.include(text, 'Shown per month, to fit')

    await addSales([{ dueOn: at('9999-12-31') }])
    assert.deepEqual(await rowsOf(chart), ['Due on | Sales', '2020 | 1', '2029 | 1', '9999 | 1'])
  })

  test("a stat's trend compares the last periods with those before", async ({ assert }) => {
    itIs('2030-03-10T12:00Z')
    const totals = {
      '2029-11-30': '99',
      '2029-12-01': '8',
      '2030-02-01': '4',
      '2030-03-31': '6',
      '2030-04-01': '99',
    }
    await addSales(Object.entries(totals).map(([day, total]) => ({ dueOn: at(day), total })))

    const { text, rows } = await show(() => (
      <ResourceStat of={Sale} title="Due" select="sum:total" trend="dueOn:month" last={2} />
    ))
    assert.include(text, 'Due €10.00 Last 2 months +25.0% Previous period: €8.00')
    assert.deepEqual(rows.slice(1), ['February 2030 | €4.00', 'March 2030 | €6.00'])
  })
})

test.group('Charts: words and numbers', (group) => {
  useSales(group)

  class Payment extends modelOn('chart_sales') {
    @resourcefulColumn.bigint({ currency: 'JPY' }) declare margin: bigint
    @resourcefulColumn.number({ currency: 'KWD' }) declare weight: number
    @resourcefulColumn.decimal({ precision: 20, scale: 2 }) declare total: string
  }

  test('each currency has its places, and only averages and floats are rounded', async ({
    assert,
  }) => {
    await addSales([
      { margin: 1000, weight: 1.2344, total: '1.10' },
      { margin: 1, total: '2.00' },
      { margin: 0, total: '2.10' },
    ])
    const selects = ['sum:margin', 'avg:margin', 'sum:weight', 'sum:total', 'avg:total']
    const { text } = await show(() => (
      <>
        {selects.map((select) => (
          <ResourceStat of={Payment} title="|" select={select} />
        ))}
      </>
    ))
    assert.equal(text, '| JP¥1,001 | JP¥334 | KWD 1.234 | 5.20 | 1.73')
  })

  test('each language names the last periods', async ({ assert }) => {
    useSetting('anemone.locale', ({ request }) => request.input('as'))
    const expected = {
      en: ['Today', 'Last 3 weeks'],
      de: ['Heute', 'Letzte 3 Wochen'],
      fr: ['Aujourd’hui', '3 dernières semaines'],
      es: ['Hoy', 'Últimas 3 semanas'],
    }
    for (const [language, words] of Object.entries(expected)) {
      const { html } = await show(
        () => (
          <>
            <ResourceStat of={Sale} trend="dueOn" last={1} />
            <ResourceStat of={Sale} trend="dueOn:week" last={3} />
          </>
        ),
        language
      )
      for (const part of words) assert.include(html, `>${part}<`)
    }
  })
})

test.group('Charts: the viewer', (group) => {
  useSales(group)
  group.each.setup(async () => {
    await addSales([{ margin: 5 }, { stage: 'paid', margin: 7 }])
  })

  test('a figure counts the rows that they can see, and needs every name in it', async ({
    assert,
  }) => {
    const figures = () => (
      <>
        <ResourceStat of={Sale} denied="Closed" />
        <ResourceStat of={Sale} select="sum:margin" />
        <ResourceStat of={Sale} title="Filter" filter="NOT margin:>6" />
        <ResourceStat of={Sale} title="Where" where={{ 'buyer.name': null }} />
        <ResourceChart of={Sale} groupBy="stage" splitBy="margin" denied={<i>No chart</i>} />
      </>
    )
    const textFor = async (as?: string) => {
      const { text } = await show(figures, as)
      return text
    }
    assert.match(await textFor(), /^Sales 2 Margin 12 Filter 1 Where 2 Sales by stage/)
    assert.equal(await textFor('clerk'), 'Sales 1 No chart')
    assert.equal(await textFor('stranger'), 'Closed No chart')
  })

  test('the index has the figures that are theirs, with the stats first', async ({ assert }) => {
    const index = '/fixtures/charts/admin'
    const { text, html } = await get(index)
    assert.include(text, 'Overview Paid 1 Margin 7 Buyers 0 Unsent 1 Sales by stage')
    assert.include(html, `<a href="${index}/sales?filter=stage%3Apaid">Paid</a>`)
    assert.include(html, `<a href="${index}/sales?view=drafts">Unsent</a>`)
    assert.notInclude(html, 'Margin</a>')

    const clerk = await get(index, { as: 'clerk' })
    assert.include(clerk.text, 'Overview Paid 1 Unsent 0 Sales by stage')
    const stranger = await get(index, { as: 'stranger' })
    assert.notMatch(stranger.text, /Paid|Sales/)
  })
})
