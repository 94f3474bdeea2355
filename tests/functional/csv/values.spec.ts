import { test } from '@japa/runner'
import { csvOf, lines, places } from '#tests/fixtures/csv/client'
import { SAMPLE_TABLES, useTables } from '#tests/fixtures/resources/tables'
import { useSetting } from '#tests/support/settings'

const samples = csvOf('samples')

/** A file with these cells in the field's column. */
const column = (field: string, cells: string[], delimiter = ';') =>
  lines(`text${delimiter}${field}`, ...cells.map((cell) => `x${delimiter}"${cell}"`))

async function valuesOf(field: string) {
  const records = await samples.records(field)
  return records.map((record) => record[field])
}

type Case = [field: string, cells: string[], values: unknown[], options?: string]

test.group('CSV import: values as people write them', (group) => {
  useTables(group, SAMPLE_TABLES)

  test('reads {0} from {1}')
    .with([
      [
        'flag',
        ['yes', 'No', 'TRUE', 'false', '1', '0', ''],
        [true, false, true, false, true, false, null],
      ],
      ['size', ['SMALL', ' Medium '], ['small', 'medium']],
      ['price', ['1,5', '1.234,50', '1 234,5', '1.234'], ['1.50', '1234.50', '1234.50', '1234.00']],
      ['price', ['1,234', '1,234.5', "1'234.5", '.5'], ['1234.00', '1234.50', '1234.50', '0.50']],
      ['price', ['(5)', '5-', '−5', '+5'], ['-5.00', '-5.00', '-5.00', '5.00']],
      ['ratio', ['1,234', '0,123', '2,5E-3'], [1.234, 0.123, 0.0025]],
      ['ratio', ['1,234'], [1234], 'decimal=point'],
      ['ratio', ['1,234'], [1.234], 'decimal=comma'],
      ['amount', ['1,000', '1,000,000', '12,34,567', '12.0', '１２'], [1e3, 1e6, 1234567, 12, 12]],
      ['amount', ['4,500', '4,000', '12%'], [4500, 4000, 12]],
      ['amount', ['4.500', '4.000'], [4500, 4000]],
      [
        'price',
        ['1.234,50 €', '-5 EUR', '12,- €', '(7 €)'],
        ['1234.50', '-5.00', '12.00', '-7.00'],
      ],
      [
        'price',
        ['$1,200', '-$5', '$(6)', '$ -', '$7 USD'],
        ['1200.00', '-5.00', '-6.00', '0.00', '7.00'],
      ],
      ['price', ['1.200 €'], ['1200.00']],
      ['price', ["CHF 1'200.50", 'Fr. 12.-'], ['1200.50', '12.00']],
      ['ratio', ['$3.459'], [3.459]],
      ['ratio', ['12,5 %'], [12.5], 'percent=number'],
      ['ratio', ['12.3%'], [0.123], 'percent=fraction'],
      ['amount', ['N/A', 'n/a', 'NULL', '-', '#N/A'], Array(5).fill(null)],
      [
        'day',
        ['7/13/62', '1-Mar-49', '1/1/50'],
        ['1962-07-13', '2049-03-01', '1950-01-01'],
        'firstYear=1950',
      ],
      ['ratio', ['**', '-99.9', '1,5'], [null, null, 1.5], 'noValue=**&noValue=-99.9'],
      ['day', ['N/A', 'null', ' - '], Array(3).fill(null)],
      ['flag', ['N/A', 'n'], [null, false]],
      ['day', ['Thu, 31 Dec 2026', '20261231', '31/Dec/2026'], Array(3).fill('2026-12-31')],
      ['big', ['9.007.199.254.740.993'], ['9007199254740993']],
      ['day', ['2026-12-31', '2026/1/2', '31.12.2026'], ['2026-12-31', '2026-01-02', '2026-12-31']],
      [
        'day',
        ['31 Dec 2026', '1-Sept-2026', 'March 4th, 2026'],
        ['2026-12-31', '2026-09-01', '2026-03-04'],
      ],
      ['day', ['03.04.2026', '2026-04-03 00:00:00'], ['2026-04-03', '2026-04-03']],
      ['day', ['03/04/2026', '13/04/2026'], ['2026-04-03', '2026-04-13']],
      ['day', ['03/04/2026', '4/13/2026'], ['2026-03-04', '2026-04-13']],
      ['day', ['03/03/2026'], ['2026-03-03']],
      ['day', ['03/04/2026'], ['2026-04-03'], 'dateOrder=dmy'],
      ['day', ['03/04/2026', '03.04.2026'], ['2026-03-04', '2026-03-04'], 'dateOrder=mdy'],
      [
        'moment',
        ['2026-12-31T10:30:00+01:00', '31.12.2026 9:30'],
        Array(2).fill('2026-12-31T09:30:00.000Z'),
      ],
      [
        'moment',
        ['12/31/2026 12:05 AM', '12/31/2026 1:05:09 PM'],
        ['2026-12-31T00:05:00.000Z', '2026-12-31T13:05:09.000Z'],
      ],
      ['settings', ['{""a"": [1]}'], [{ a: [1] }]],
    ] as Case[])
    .run(async ({ assert }, [field, cells, values, options]) => {
      const { status, text } = await samples.import(column(field, cells), options)
      assert.equal(status, 200, text)
      assert.deepEqual(await valuesOf(field), values)
    })

  test('between commas, a point in a field that can hold thousandths is decimal', async ({
    assert,
  }) => {
    await samples.import(column('ratio', ['1.234'], ','))
    assert.deepEqual(await valuesOf('ratio'), [1.234])
  })

  test('in a text column, the marks for no value are text', async ({ assert }) => {
    await samples.import(lines('text', 'N/A', 'NULL', '-'))
    assert.deepEqual(await valuesOf('text'), ['N/A', 'NULL', '-'])
  })

  test('a mark for no value clears a stored number', async ({ assert }) => {
    await samples.import(lines('amount', '5'))
    const [id] = await valuesOf('id')
    await samples.import(lines('id,amount', `${id},n/a`))
    assert.deepEqual(await valuesOf('amount'), [null])
  })

  test('a shortened number does not replace the stored one', async ({ assert }) => {
    await samples.import(lines('ratio,big', '447911123456,1234567890123456'))
    const [id] = await valuesOf('id')
    const answer = await samples.import(lines('id,ratio,big', `${id},4.47911E+11,1234567890123450`))
    assert.deepEqual(places(answer), ['2:ratio:damaged', '2:big:damaged'])
  })

  test('a viewer in {0} writes {2}')
    .with([
      [
        'de',
        'day',
        ['3. März 2026', '03. Mrz 2026', 'Di., 3. Mär. 2026', '3 March 2026'],
        '2026-03-03',
      ],
      ['fr', 'day', ['1er août 2026', '1 AOUT 2026', 'samedi 1 août 2026'], '2026-08-01'],
      ['es', 'day', ['3 de marzo de 2026', 'mar, 3 mar 2026'], '2026-03-03'],
      ['pl', 'day', ['3 marca 2026'], '2026-03-03'],
      ['de', 'moment', ['3. Mai 2026 um 14:30 Uhr'], '2026-05-03T14:30:00.000Z'],
      ['de', 'flag', ['Ja', 'WAHR', 'yes'], true],
      ['de', 'flag', ['nein', 'FALSCH'], false],
      ['fr', 'flag', ['oui', 'VRAI'], true],
      ['es', 'flag', ['Sí', 'si'], true],
      ['de', 'price', ['1.234'], '1234.00'],
    ] as [string, string, string[], unknown][])
    .run(async ({ assert }, [locale, field, cells, value]) => {
      useSetting('anemone.locale', () => locale)
      const { status, text } = await samples.import(column(field, cells))
      assert.equal(status, 200, text)
      assert.deepEqual(await valuesOf(field), Array(cells.length).fill(value))
    })

  test('a cell far down settles the whole column', async ({ assert }) => {
    await samples.import(column('day', ['03/04/2026', ...Array(300).fill(''), '04/13/2026']))
    const [first] = await valuesOf('day')
    assert.equal(first, '2026-03-04')
  })

  test('{1} in {0} is ambiguous, and the refusal names {2}')
    .with([
      ['day', '03/04/2026', 'dateOrder', ','],
      ['moment', '03-04-2026 09:00', 'dateOrder', ','],
      ['ratio', '1,234', 'decimal', ','],
      ['ratio', '1.234', 'decimal', ';'],
      ['amount', '1.000', 'decimal', ','],
      ['amount', '4.500', 'decimal', ','],
      ['price', '12.500', 'decimal', ';'],
      ['ratio', '1,459 €', 'decimal', ';'],
    ])
    .run(async ({ assert }, [field, cell, option, delimiter]) => {
      const answer = await samples.import(column(field, ['', cell], delimiter))

      assert.deepEqual(places(answer), [`3:${field}:ambiguous`])
      assert.equal(answer.body.errors[0].option, option)
      assert.include(answer.body.detail, `${option}=`)
      assert.isEmpty(await samples.records())
    })

  test('refuses {0} in {1}')
    .with([
      ['day', ['13/04/2026', '04/13/2026'], /Line 3.*dateOrder=dmy, as line 2/],
      ['price', ['1,5', '1.5'], /Line 3.*decimal=comma, as line 2/],
      ['day', ['30.02.2026'], /is not a date/],
      ['day', ['31 Foo 2026'], /is not a date/],
      ['day', ['2026-12-31 09:30'], /is not a date/],
      ['day', ['12/31/26'], /year of two digits/],
      ['day', ['46022'], /Format the column as dates/],
      ['moment', ['2026-12-31 13:00 PM'], /is not a date and time/],
      ['big', ['9.0072E+15'], /lost digits/],
      ['amount', ['1,5'], /integer/],
      ['amount', ['1,23,4'], /is not a number/],
      ['ratio', ['5 kg'], /is not a number/],
      ['ratio', ['5K'], /is not a number/],
      ['ratio', ['5%'], /percent=number/],
      ['price', ['$5', '5 €'], /Line 3.*not in \$, as line 2/],
      ['price', ['$3.459'], /2 decimal places/],
      ['ratio', ['1e999'], /ratio/],
      ['price', ['0.125'], /2 decimal places/],
      ['flag', ['maybe'], /yes, no/],
      ['size', ['huge'], /small, medium, large/],
      ['settings', ['{a}'], /JSON object/],
    ] as [string, string[], RegExp][])
    .run(async ({ assert }, [field, cells, cause]) => {
      const { status, body } = await samples.import(column(field, cells))
      assert.equal(status, 422)
      assert.match(body.detail, cause)
      assert.equal(body.errors[0].column, field)
    })
})

test.group("CSV import: times in the viewer's zone", (group) => {
  useTables(group, SAMPLE_TABLES)
  const inBerlin = () => useSetting('anemone.timeZone', () => 'Europe/Berlin')

  test('a time without an offset is local, unless timeZone names another zone', async ({
    assert,
  }) => {
    inBerlin()
    await samples.import(column('moment', ['1.7.2026 12:00', '2026-01-01', '2026-07-01 12:00 UTC']))
    await samples.import(column('moment', ['1.7.2026 12:00']), { timeZone: 'Asia/Tokyo' })

    assert.deepEqual(
      await valuesOf('moment'),
      ['2026-07-01T10', '2025-12-31T23', '2026-07-01T12', '2026-07-01T03'].map(
        (hour) => `${hour}:00:00.000Z`
      )
    )
  })

  test('a skipped or repeated time is refused, and says why', async ({ assert }) => {
    inBerlin()
    const answer = await samples.import(column('moment', ['29.03.2026 02:30', '25.10.2026 02:30']))

    assert.deepEqual(places(answer), ['2:moment:skipped', '3:moment:ambiguous'])
    assert.match(answer.body.errors[1].message, /Europe\/Berlin.*\+02:00.*\+01:00/)
  })

  test('repeatedTime chooses, and a record that has either instant keeps it', async ({
    assert,
  }) => {
    inBerlin()
    for (const repeatedTime of ['earlier', 'later'])
      await samples.import(column('moment', ['25.10.2026 02:30']), { repeatedTime })
    const ids = await valuesOf('id')
    const { status } = await samples.import(
      lines('id,moment', ...ids.map((id) => `${id},25.10.2026 02:30`))
    )

    assert.equal(status, 200)
    assert.deepEqual(await valuesOf('moment'), [
      '2026-10-25T00:30:00.000Z',
      '2026-10-25T01:30:00.000Z',
    ])
  })
})
