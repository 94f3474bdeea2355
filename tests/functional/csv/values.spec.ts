import { test } from '@japa/runner'
import { csvOf, lines, places } from '#tests/fixtures/csv/client'
import { SAMPLE_TABLES, useTables } from '#tests/fixtures/resources/tables'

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
