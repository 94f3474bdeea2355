import { test } from '@japa/runner'
import { csvOf, lines, places } from '#tests/fixtures/csv/client'
import { SAMPLE_TABLES, useTables } from '#tests/fixtures/resources/tables'
import { baseUrl } from '#tests/support/environment'
import { useSetting } from '#tests/support/settings'

const samples = csvOf('samples')

const TABLE = [
  ['text', 'amount', 'day'],
  ['Crème – 5 €', '1', '2026-12-31'],
  ['"a, b; ""c""\nd"', '', ''],
]
const RECORDS = [
  { text: 'Crème – 5 €', amount: 1, day: '2026-12-31' },
  { text: 'a, b; "c"\nd', amount: null, day: null },
]

const joined = (delimiter: string) => lines(...TABLE.map((row) => row.join(delimiter)))
const CLEAN = joined(',')

const bytes = (text: string) => Buffer.from(text, 'latin1')
const utf16 = (text: string) => Buffer.from(text, 'utf16le')

test.group('CSV import: files as people save them', (group) => {
  useTables(group, SAMPLE_TABLES)

  test('{0} gives the same records as a clean file')
    .with([
      ['a clean file', CLEAN],
      ['a byte-order mark', `\uFEFF${CLEAN}`],
      ['UTF-16', utf16(`\uFEFF${CLEAN}`)],
      ['UTF-16, big-endian', utf16(`\uFEFF${CLEAN}`).swap16()],
      ['UTF-16 without a mark', utf16(CLEAN)],
      ['Windows-1252', bytes(CLEAN.replace('–', '\x96').replace('€', '\x80'))],
      ['semicolons', joined(';')],
      ['tabs', joined('\t')],
      ['a space after each comma', joined(', ')],
      ['a sep= line', `sep=;\r\n${joined(';')}`],
      ['Windows line ends', CLEAN.replaceAll('\n', '\r\n')],
      ['old Mac line ends', CLEAN.replaceAll('\n', '\r')],
      ['mixed line ends', CLEAN.replace('\n', '\r\n')],
      ['no last line end', CLEAN.trimEnd()],
      ['empty rows', `\n${CLEAN.replace('\n', '\n\n,,\n  \n')},,\n\n`],
      ['a title', `Samples, by day\nExported;today\n\n${joined(';')}`],
      ['a title that names a field', `Text\n${CLEAN}`],
      ['headers in another case', CLEAN.replace('text,amount,day', 'TEXT , Amount,Day')],
      ['an empty last column', lines(...TABLE.map((row) => `${row},`))],
      ['quotes around empty cells', CLEAN.replace(/,,\n$/, ',"",""\n')],
    ] as [string, string | Buffer][])
    .run(async ({ assert }, [, file]) => {
      const { body } = await samples.import(file)
      assert.deepEqual(body, { created: 2, updated: 0 })
      assert.deepEqual(await samples.records('text,amount,day'), RECORDS)
    })

  test('a line end or a letter that spans two reads stays one', async ({ assert }) => {
    const READ = 64 * 1024
    const first = 'x'.repeat(READ - 'text\r\n'.length - 1)
    const second = `${'y'.repeat(READ - 2)}é`
    const answer = await samples.import(`text\r\n${first}\r\n${second}\r\na,b\r\n`)
    assert.deepEqual(places(answer), ['4:2:columns'])
  })

  test('text keeps its spaces and stray quotes', async ({ assert }) => {
    const texts = [' padded ', '5" nail', '"Quoted" start']
    await samples.import(lines('text,amount', ...texts.map((text) => `${text}, 1 `)))
    assert.deepEqual(
      await samples.records('text,amount'),
      texts.map((text) => ({ text, amount: 1 }))
    )
  })

  test('another code page is refused, until it is named', async ({ assert }) => {
    const file = bytes('text\nplain\n\xcf\xf0\xe8\xe2\xe5\xf2\n')
    const { body } = await samples.import(file)
    assert.include(body.errors[0], { line: 3, option: 'encoding' })

    await samples.import(file, { encoding: 'windows-1251' })
    await samples.import(file, {}, 'text/csv; charset=windows-1251')
    const records = await samples.records('text')
    assert.deepEqual([records[1], records[3]], [{ text: 'Привет' }, { text: 'Привет' }])
  })

  test('an unknown column is named, and left out only on request', async ({ assert }) => {
    const file = lines('Notes', 'text,Colour', 'a,red')
    const refused = await samples.import(file)
    assert.include(refused.body.errors[0], { line: 2, column: 'Colour', option: 'ignore' })

    await samples.import(file, { ignore: 'colour' })
    assert.deepEqual(await samples.records('text'), [{ text: 'a' }])
  })

  test('{0} is refused with its cause')
    .with([
      ['an .xlsx', bytes('PK\x03\x04\x14\0'), '::format', /Save it as CSV/],
      ['an .xls', bytes('\xd0\xcf\x11\xe0\xa1'), '::format', /Save it as CSV/],
      ['an empty file', '', '::header', /empty/],
      ['a file without a header', 'a,1\n', '1:a:unknown', /one of id, text/],
      ['a column given twice', 'text,Text\n', '1:Text:duplicate', /Columns 1 and 2/],
      ['a value without a header', 'text,\na,b\n', '2:2:columns', /no header/],
      ['a footnote', 'text,day\na,\nExported today\n', '3:day:columns', /ends before/],
      ['a row of totals', 'text,amount\na,1\nb,2\nTotal,3\n', '4::totals', /Remove it/],
      ['a quote left open', 'text\na\n\n"b\nc\n', '4::quotes', /not closed/],
      ['a quote that a later one would close', 'text\n"a\nb\n"c"\n', '2::quotes', /not closed/],
      ['a stray byte in UTF-8', bytes('text\nCr\xc3\xa8me\n\xe9\n'), '2::encoding', /UTF-8/],
      ['broken marked UTF-8', bytes('\xef\xbb\xbftext\na\n\xe9\n'), '3::encoding', /utf-8/],
      ['a foreign sep= line', 'sep=|\ntext|day\n', '1::delimiter', /"\|"/],
      ['a row without end', `text\n${'x'.repeat(9_000_000)}`, '2::size', /8 MB/],
      ['a NUL', 'text\nab\0\n', '2:text:characters', /NUL/],
    ] as [string, string | Buffer, string, RegExp][])
    .run(async ({ assert }, [, file, place, cause]) => {
      const answer = await samples.import(file)
      assert.equal(answer.status, 422)
      assert.equal(places(answer)[0], place)
      assert.match(answer.body.detail, cause)
      assert.isEmpty(await samples.records())
    })
})

test.group('CSV import: the request', (group) => {
  useTables(group, SAMPLE_TABLES)

  test('a body of the type {$self} is 415')
    .with(['application/json', 'text/plain', 'multipart/form-data; boundary=x'])
    .run(async ({ assert }, type) => {
      const { status, body } = await samples.import(CLEAN, {}, type)
      assert.equal(status, 415)
      assert.include(body.detail, 'text/csv')
    })

  test('{$self} is 400, so that a slip writes nothing')
    .with([
      'dryRun=yes',
      'dryRun=true&dryRun=false',
      'dateOrder=ymd',
      'decimal=dot',
      'dryRun',
      'dry_run=true',
      'preview',
      'preview=true',
      'map=text',
      'timeZone=Mars',
    ])
    .run(async ({ assert }, query) => {
      const response = await fetch(`${baseUrl}/api/fixtures/resources/samples/_import?${query}`, {
        method: 'POST',
        headers: { 'content-type': 'text/csv' },
        body: CLEAN,
      })
      assert.equal(response.status, 400)
      assert.isEmpty(await samples.records())
    })

  test('a file past the limit is 413, with or without a stated length', async ({ assert }) => {
    useSetting('anemone.limits.csvBytes', Buffer.byteLength(CLEAN))
    const stated = await samples.import(`${CLEAN}\n`)
    const chunked = await fetch(`${baseUrl}/api/fixtures/resources/samples/_import`, {
      method: 'POST',
      headers: { 'content-type': 'text/csv' },
      body: new Blob([CLEAN, 'x'.repeat(300_000)]).stream(),
      duplex: 'half',
    } as RequestInit)
    const atLimit = await samples.import(CLEAN)

    assert.deepEqual([stated.status, chunked.status, atLimit.status], [413, 413, 200])
    assert.include(stated.body.detail, 'limits.csvBytes')
  })
})
