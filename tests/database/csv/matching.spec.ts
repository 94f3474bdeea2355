import { test } from '@japa/runner'
import { parse } from 'csv-parse/sync'
import { csvOf, lines, places } from '#tests/fixtures/csv/client'
import { Account, Customer, OFFICE_API, Order, useOffice } from '#tests/fixtures/csv/office'
import { useTranslations, useViewer } from '#tests/fixtures/i18n/viewer'
import { useSetting } from '#tests/support/settings'

const [customers, orders, accounts] = ['customers', 'orders', 'accounts'].map((name) =>
  csvOf(name, undefined, OFFICE_API)
)

test.group('CSV import: headers', (group) => {
  useOffice(group)

  test('map gives columns to fields by header or position, and leaves others out', async ({
    assert,
  }) => {
    const file = lines('Firms', ',Firm: legal,name,Tel,Tel,Fax', '0,Acme,code,111,222,333')
    const map = ['#1:', 'firm: legal:name', 'name:code', '#5:phone', '#4:', 'Fax:']
    const { text, status } = await customers.import(
      file,
      map.map((one) => `map=${encodeURIComponent(one)}`).join('&')
    )

    assert.equal(status, 200, text)
    assert.deepEqual(await customers.records('name,code,phone'), [
      { name: 'Acme', code: 'code', phone: '222' },
    ])
  })

  test('titles of fields and choices are recognised, and ignore=* takes the rest', async ({
    assert,
  }) => {
    await orders.import(lines('Number,Net Total,Paid,Status,Note', 'A,5,yes,closed,x'), {
      ignore: '*',
    })
    assert.deepEqual(await orders.records('total,isPaid,status'), [
      { total: '5.00', status: 'shut', isPaid: true },
    ])
  })

  test("titles in the viewer's language are written and recognised", async ({ assert }) => {
    useViewer('de')
    await useTranslations('de', {
      'anemone.fields.number': 'Nummer',
      'anemone.fields.customer': 'Kunde',
      'anemone.models.Order.choices.status.in_review': 'In Prüfung',
    })
    await Customer.create({ name: 'Acme' })
    await orders.import(lines('NUMMER;Kunde;Status', 'A;acme;in prüfung'))

    const { text } = await orders.export({ labels: 'true', fields: 'number,customerId,status' })
    assert.equal(text, 'Nummer,Kunde,Status\r\nA,Acme,In Prüfung\r\n')
  })

  test('a cell that holds the name of a field does not make its row the header', async ({
    assert,
  }) => {
    const answer = await customers.import(lines('List', 'Firm,Contact by,Town', 'Acme,Phone,York'))
    assert.deepEqual(places(answer), ['2:Firm:unknown', '2:Contact by:unknown', '2:Town:unknown'])
  })

  test('with ignore=*, map overrules a header that names the same field', async ({ assert }) => {
    await customers.import(lines('name,Firm', 'Ann,Acme'), { map: 'Firm:name', ignore: '*' })
    assert.deepEqual(await customers.records('name'), [{ name: 'Acme' }])
  })

  test('headerLine names the header', async ({ assert }) => {
    await customers.import(lines('name,code', 'name', 'Acme'), { headerLine: '2' })
    assert.deepEqual(await customers.records('name'), [{ name: 'Acme' }])
  })

  test('{0} is refused')
    .with([
      ['map=Town:code', '1:Town:map'],
      ['map=Firm:colour', '1:Firm:map'],
      ['map=Firm:name', '1:name:duplicate'],
      ['map=Firm:code&map=Firm:phone', '1:Firm:map'],
      ['map=Firm:&matchBy=code', '::matchBy'],
      ['map=Firm:&matchBy=colour', '::matchBy'],
      ['map=name:&ignore=*', '1::map'],
      ['headerLine=9', '9::header'],
    ])
    .run(async ({ assert }, [query, place]) => {
      const answer = await customers.import(lines('Firm,name', 'a,b'), query)
      assert.equal(places(answer)[0], place)
    })
})

test.group('CSV import: matchBy', (group) => {
  useOffice(group)

  test('a second import updates and does not double', async ({ assert }) => {
    const first = await customers.import(lines('id,code,name', '900,A,Acme', '901,a,Apex'), {
      matchBy: 'code',
    })
    const second = await customers.import(
      lines('id,code,name', '900,A,Acme Ltd', '901,a,Apex', '902,B,Best'),
      { matchBy: 'code' }
    )

    assert.deepEqual(
      [first.body, second.body],
      [
        { created: 2, updated: 0 },
        { created: 1, updated: 2 },
      ]
    )
    assert.deepEqual(await customers.records('name'), [
      { name: 'Acme Ltd' },
      { name: 'Apex' },
      { name: 'Best' },
    ])
  })

  test('several fields match together, by their values and labels', async ({ assert }) => {
    await Customer.create({ name: 'Acme' })
    const options = { matchBy: 'customer,total' }
    await orders.import(lines('number,customer,total', 'A,Acme,5', 'B,,5'), options)
    const { body } = await orders.import(
      lines('number,customer,total', 'C,acme,5.00 €', 'D,,5.0', 'E,Acme,6'),
      options
    )

    assert.deepEqual(body, { created: 1, updated: 2 })
    assert.deepEqual(await orders.records('number'), [
      { number: 'C' },
      { number: 'D' },
      { number: 'E' },
    ])
  })

  test('an empty, repeated or ambiguous value is refused', async ({ assert }) => {
    await Customer.createMany([
      { name: 'One', code: 'X' },
      { name: 'Two', code: 'X' },
    ])
    const answer = await customers.import(lines('code,name', ',a', 'N,b', 'N,c', 'X,d'), {
      matchBy: 'code',
    })
    assert.deepEqual(places(answer), ['2:code:required', '4:code:duplicate', '5:code:ambiguous'])
  })

  test("a record outside the caller's scope is not matched", async ({ assert }) => {
    const hidden = await Customer.create({ name: 'Secret AG', code: 'X' })
    const { body } = await customers.import(lines('code,name', 'X,Mine'), { matchBy: 'code' })

    await hidden.refresh()
    assert.deepEqual(body, { created: 1, updated: 0 })
    assert.equal(hidden.name, 'Secret AG')
  })
})

test.group("CSV import: a spreadsheet's damage", (group) => {
  useOffice(group)

  const overwrite = async (phone: string, cell: string, query = {}) => {
    const customer = await Customer.create({ name: 'Acme', phone })
    const answer = await customers.import(
      lines('id;name;phone', `${customer.id};New;${cell}`),
      query
    )
    await customer.refresh()
    return { answer, stored: [customer.name, customer.phone] }
  }

  test('{1} does not replace {0}, unless it is told to')
    .with([
      ['447911123456', '4.47911E+11'],
      ['+447911123456', '4,47911E+11'],
      ['400000000000', '4E+11'],
      ['007', '7'],
      ['+4930123', '4930123'],
      ['1.10', '1.1'],
      ['12E3', '1.20E+04'],
      ['1234567890123456', '1234567890123450'],
      ['SEPT2', '2-Sep'],
      ['Łódź', '?ód?'],
      ['-abc', '#NAME?'],
    ])
    .run(async ({ assert }, [phone, cell]) => {
      const refused = await overwrite(phone, cell)
      const kept = await overwrite(phone, cell, { damaged: 'keep' })
      const written = await overwrite(phone, cell, { damaged: 'write' })

      assert.deepEqual(places(refused.answer), ['2:phone:damaged'])
      assert.include(refused.answer.body.detail, phone)
      assert.deepEqual(
        [refused.stored, kept.stored, written.stored],
        [
          ['Acme', phone],
          ['New', phone],
          ['New', cell],
        ]
      )
    })

  test('{1} over {0} is an edit')
    .with([
      ['007', '8'],
      ['7', '007'],
      ['007', '07'],
      ['Who', 'Wh?'],
      ['1-2', '1-3'],
    ])
    .run(async ({ assert }, [phone, cell]) => {
      const { stored } = await overwrite(phone, cell)
      assert.deepEqual(stored, ['New', cell])
    })

  test('another number that was shortened can be neither kept nor stored', async ({ assert }) => {
    const { answer } = await overwrite('447911123456', '4.91711E+11', { damaged: 'keep' })
    assert.deepEqual(places(answer), ['2:phone:damaged'])
  })

  test('in a new record it is refused on request', async ({ assert }) => {
    const file = lines('name,phone', 'Acme,4.47911E+11')
    const [refused, plain] = [
      await customers.import(file, { damaged: 'refuse' }),
      await customers.import(file),
    ]
    assert.deepEqual(places(refused), ['2:phone:damaged'])
    assert.equal(plain.status, 200)
  })

  test('a damaged key or matchBy value makes no second record', async ({ assert }) => {
    await Customer.create({ name: 'Bond', code: '007' })
    await Account.create({ code: '007' })
    const file = lines('code,name', '7,James')

    assert.deepEqual(places(await accounts.import(file)), ['2:code:damaged'])
    assert.deepEqual(
      places(await customers.import(`${file}4.47911E+11,Q\n`, { matchBy: 'code' })),
      ['2:code:damaged', '3:code:damaged']
    )

    await customers.import(file, { matchBy: 'code', damaged: 'keep' })
    assert.deepEqual(await customers.records('name,code'), [{ name: 'James', code: '007' }])
    const both = await accounts.import(`${file}007,Bond\n`)
    assert.deepEqual(both.body, { created: 1, updated: 1 })
  })
})

test.group('CSV import: previews and refused rows', (group) => {
  useOffice(group)

  const file = lines(
    'Number;Net total;Customer',
    'A;1,5;',
    'B;lots;Nobody',
    'A;2;',
    '=C;-3,5;;stray',
    'D;4;'
  )

  test('a preview gives old and new values, and writes nothing', async ({ assert }) => {
    const acme = await Customer.create({ name: 'Acme' })
    const [changed] = await Order.createMany([{ number: 'A', total: '1' }, { number: 'B' }])
    const before = await orders.records()
    const { body } = await orders.import(lines('number,total,customer', 'A,2,', 'B,,', 'C,,acme'), {
      preview: 'changes',
      matchBy: 'number',
    })

    assert.deepEqual(body, {
      created: 1,
      updated: 2,
      unchanged: 1,
      changed: { total: 1 },
      refused: 0,
      errors: [],
      rows: [
        {
          line: 2,
          op: 'update',
          id: `${changed.id}`,
          data: { total: '2' },
          before: { total: '1.00' },
        },
        {
          line: 4,
          op: 'create',
          data: { number: 'C', customerId: acme.id },
          labels: { customerId: 'Acme' },
        },
      ],
    })
    assert.deepEqual(await orders.records(), before)
  })

  test('the refused rows come with their reasons, and import once they are mended', async ({
    assert,
  }) => {
    const { text, headers } = await orders.import(file, { preview: 'refused' })
    const [header, ...rows] = parse(text, { delimiter: ';', relax_column_count: true })

    assert.include(headers.get('content-disposition'), 'orders-refused.csv')
    assert.deepEqual(header, ['Reason for refusal', 'Number', 'Net total', 'Customer'])
    assert.deepEqual(
      rows.map((row) => row.slice(1)),
      [
        ['B', 'lots', 'Nobody'],
        ['A', '2', ''],
        ["'=C", '-3,5', '', 'stray'],
      ]
    )
    assert.match(
      rows[0][0],
      /^Line 3, column "Net total": "lots" is not a number\nLine 3.*"Nobody"$/
    )
    assert.isEmpty(await orders.records())

    const mended = text.replace(';lots;Nobody', ';7;').replace(';stray', '')
    const none = await orders.import(mended, { preview: 'refused' })
    await orders.import(mended)
    assert.equal(none.status, 204)
    assert.deepEqual(await orders.records('number'), [
      { number: 'B' },
      { number: 'A' },
      { number: '=C' },
    ])
  })

  test('a refused cell is quoted for any delimiter, and is no formula', async ({ assert }) => {
    const sent = lines('Number;Net total;@Note', 'a,=1;+1+1;\t=2')
    const { text } = await orders.import(sent, { preview: 'refused', ignore: '*' })
    assert.match(text, /;'@Note\r\n"Line 2.*";"a,=1";'\+1\+1;"'\t=2"\r\n$/)
  })

  test('skipRefused imports the others', async ({ assert }) => {
    const dry = await orders.import(file, { skipRefused: 'true', dryRun: 'true' })
    assert.isEmpty(await orders.records())

    const answer = await orders.import(file, { skipRefused: 'true' })
    assert.include(answer.body, { created: 2, updated: 0, refused: 3 })
    assert.deepEqual(dry.body, answer.body)
    assert.deepEqual(await orders.records('number,total'), [
      { number: 'A', total: '1.50' },
      { number: 'D', total: '4.00' },
    ])
  })

  test('a row that is refused after it was stored leaves nothing behind', async ({ assert }) => {
    const { body } = await customers.import(lines('name', 'Secret AG', 'Acme'), {
      skipRefused: 'true',
    })
    const stored = await Customer.all()
    assert.include(body, { created: 1, refused: 1 })
    assert.deepEqual(
      stored.map(({ name }) => name),
      ['Acme']
    )
  })

  test('past 10,000 refused rows nothing is skipped, and the download loses no row', async ({
    assert,
  }) => {
    const hopeless = lines('number,total', 'first,1', ...Array(10_000).fill('A,x'), 'last,1')
    const skipping = await orders.import(hopeless, { skipRefused: 'true' })
    const { text } = await orders.import(hopeless, { preview: 'refused' })

    assert.equal(skipping.status, 422)
    assert.isEmpty(await orders.records())
    assert.notInclude(text, 'first')
    assert.match(text, /"Not checked[^"]*",last,1\r\n$/)
  })

  test("errors are in the viewer's language, and codes are not", async ({ assert }) => {
    useSetting('anemone.locale', () => 'de')
    const { body } = await orders.import(lines('number,total', 'A,viel', 'B,mehr'))

    assert.equal(
      body.detail,
      'Nichts wurde importiert. Zeile 2, Spalte „total“: "viel" ist keine Zahl (insgesamt 2 Fehler)'
    )
    assert.include(body.errors[0], { rule: 'type', field: 'total' })
  })

  test("an amount in another currency than the field's is refused", async ({ assert }) => {
    const answer = await orders.import(lines('number,total', 'A,5 EUR', 'B,$5'))
    assert.deepEqual(places(answer), ['3:total:currency'])
  })
})
