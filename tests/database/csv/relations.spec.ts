import { test } from '@japa/runner'
import { csvOf, lines, places } from '#tests/fixtures/csv/client'
import {
  Account,
  Customer,
  Employee,
  OFFICE_API,
  Order,
  useOffice,
} from '#tests/fixtures/csv/office'
import { ADMIN, ANN, BOB, useWorld, WEED } from '#tests/fixtures/resources/world'
import { useSetting } from '#tests/support/settings'

const [orders, employees, accounts] = ['orders', 'employees', 'accounts'].map((name) =>
  csvOf(name, undefined, OFFICE_API)
)
const customersNamed = (...names: string[]) => Customer.createMany(names.map((name) => ({ name })))

async function customerIds() {
  const records = await orders.records()
  return records.map(({ customerId }) => customerId)
}

async function bosses() {
  const all = await Employee.query().preload('boss')
  return Object.fromEntries(all.map(({ firstName, boss }) => [firstName, boss?.firstName ?? null]))
}

test.group('CSV import: relations by label', (group) => {
  useOffice(group)

  test('a label is found in any case and spacing, among {$self} others')
    .with([0, 60])
    .run(async ({ assert }, count) => {
      const others = Array.from({ length: count }, (_, index) => `Other ${index}`)
      const [acme, mueller, ...rest] = await customersNamed('Acme Ltd', 'Müller & Söhne', ...others)
      const cells = ['acme ltd', ' MÜLLER  & SÖHNE', 'N/A', ...others]
      await orders.import(lines('Number,Customer', ...cells.map((cell, at) => `${at},${cell}`)))

      assert.deepEqual(await customerIds(), [
        acme.id,
        mueller.id,
        null,
        ...rest.map(({ id }) => id),
      ])
    })

  test('an unknown, hidden or ambiguous label is named with its line', async ({ assert }) => {
    const [one, two] = await customersNamed('Twin', 'Twin', 'Secret AG')
    const answer = await orders.import(
      lines('Number,Customer', '1,Nobody', '2,Secret AG', '3,twin', `4,${one.id}`)
    )

    assert.deepEqual(places(answer), [
      '2:Customer:exists',
      '3:Customer:exists',
      '4:Customer:ambiguous',
      '5:Customer:exists',
    ])
    const [unknown, hidden, twin] = answer.body.errors.map(({ message }) => message)
    assert.equal(unknown, 'There is no Customer called "Nobody"')
    assert.equal(hidden, 'There is no Customer called "Secret AG"')
    assert.include(twin, `"twin" fits 2 records of Customer: #${one.id}, #${two.id}`)
  })

  test('a key or the exact spelling tells records of one name apart', async ({ assert }) => {
    const [one, two, upper, none] = await customersNamed('Twin', 'Twin', 'TWIN', 'N/A')
    const cells = [`#${two.id}`, `Twin (#${one.id})`, 'TWIN', 'n/a']
    await orders.import(lines('Number,Customer', ...cells.map((cell, at) => `${at},${cell}`)))
    assert.deepEqual(await customerIds(), [two.id, one.id, upper.id, none.id])

    const wrong = await orders.import(lines('Number,Customer', `9,Twin (#${none.id})`))
    assert.deepEqual(places(wrong), ['2:Customer:exists'])
  })

  test('a letter whose lower case is longer does not hide a label', async ({ assert }) => {
    const [izmir] = await customersNamed('İZMİR')
    await orders.import(lines('Number,Customer', '1,İZMİR'))
    assert.deepEqual(await customerIds(), [izmir.id])
  })

  test('a label that is a number is no key', async ({ assert }) => {
    const [first] = await customersNamed('First')
    const [second] = await customersNamed(String(first.id))
    const { id } = await Order.create({ number: '1', customerId: first.id })
    await orders.import(lines('id,Customer', `${id},${first.id}`))
    assert.deepEqual(await customerIds(), [second.id])
  })

  test('another field of the related record can stand for it', async ({ assert }) => {
    const acme = await Customer.create({ name: 'Acme', code: 'C-1' })
    await orders.import(lines('Number,Client', '1,c-1'), { map: 'Client:customer.code' })
    assert.deepEqual(await customerIds(), [acme.id])
  })

  test('an export with labels reads well, and its import changes nothing', async ({ assert }) => {
    useSetting('anemone.locale', () => 'de')
    useSetting('anemone.timeZone', () => 'Europe/Berlin')
    const customers = await customersNamed('Twin', 'Twin', 'Secret AG', '=Sum\n Ltd', '')
    const values = { total: '1234.5', isPaid: true, status: 'in_review' }
    await Order.createMany(
      customers.map(({ id }, at) => ({ number: `00${at}`, customerId: id, ...values }))
    )
    await orders.import(lines('number,status,placedAt', 'last,open,2026-10-25T00:30:15.250Z'))
    const before = await orders.records()

    const { text } = await orders.export({ labels: 'true' })
    assert.deepEqual(
      text.split('\r\n').map((line) => line.replace(/^\d+,/, '')),
      [
        'ID,Number,Customer,Net total,Status,Paid,Placed at',
        '000,Twin,1234.50,In review,Ja,',
        '001,Twin,1234.50,In review,Ja,',
        `002,#${customers[2].id},1234.50,In review,Ja,`,
        "003,'=Sum Ltd,1234.50,In review,Ja,",
        `004,#${customers[4].id},1234.50,In review,Ja,`,
        // Its title, "Shut", would be read as another value.
        'last,,,open,Nein,2026-10-25T02:30:15.250+02:00',
        '',
      ]
    )

    const { body } = await orders.import(text, { preview: 'changes' })
    assert.include(body, { created: 0, updated: 6, unchanged: 6, refused: 0 })
    await orders.import(text)
    assert.deepEqual(await orders.records(), before)
  })
})

test.group('CSV import: trees', (group) => {
  useOffice(group)

  test('rows may come before the rows that they refer to, and import twice', async ({ assert }) => {
    await Employee.create({ firstName: 'Root' })
    const file = lines(
      'First name,Last name,Badge,Boss',
      'Cy,Fox,3,bo day',
      'Di,,4,Cy Fox',
      'Bo,Day,2,Al',
      'Al,,1,Root'
    )
    const first = await employees.import(file, { matchBy: 'badge' })
    const again = await employees.import(file, { matchBy: 'badge', preview: 'changes' })

    assert.deepEqual(first.body, { created: 4, updated: 0 })
    assert.include(again.body, { created: 0, unchanged: 4, refused: 0 })
    assert.deepEqual(await bosses(), { Root: null, Al: 'Root', Bo: 'Al', Cy: 'Bo', Di: 'Cy' })
  })

  test('a chain that runs backwards over several chunks is written', async ({ assert }) => {
    const rows = Array.from({ length: 210 }, (_, n) => `E${n},${n},${n < 209 ? n + 1 : ''}`)
    await employees.import(lines('firstName,badge,boss.badge', ...rows))
    assert.include(await bosses(), { E0: 'E1', E199: 'E200', E208: 'E209', E209: null })
  })

  test('a renamed record answers to both names, and an old one can move under a new one', async ({
    assert,
  }) => {
    const [al, bo] = await Employee.createMany([
      { firstName: 'Al', lastName: 'Old' },
      { firstName: 'Bo' },
    ])
    await employees.import(
      lines('id,firstName,boss', ',Cy,Alan Old', `${bo.id},Bo,Di`, ',Di,Al Old', `${al.id},Alan,`)
    )
    assert.deepEqual(await bosses(), { Alan: null, Bo: 'Di', Cy: 'Alan', Di: 'Alan' })
  })

  test('keys that people choose may come in any order', async ({ assert }) => {
    await accounts.import(lines('code,parentCode', '111,11', '11,1', '1,'))
    const all = await Account.query().orderBy('code')
    assert.deepEqual(
      all.map(({ parentCode }) => parentCode),
      [null, '1', '11']
    )
  })

  test('a circle, a refused parent and a doubled name are each explained', async ({ assert }) => {
    const answer = await employees.import(
      lines(
        'firstName,boss',
        'Al,Bo',
        'Bo,Al',
        'Cy,Al',
        'Me,Me',
        'Di,Far too long',
        'Far too long,',
        'Ed,Jo',
        'Jo,',
        'Jo,'
      )
    )

    assert.deepEqual(places(answer), [
      '2:boss:circle',
      '3:boss:circle',
      '4:boss:depends',
      '5:boss:circle',
      '6:boss:depends',
      '7:firstName:maxLength',
      '8:boss:ambiguous',
    ])
    assert.include(answer.body.errors[6].message, 'line 9, line 10')
    assert.isEmpty(await Employee.all())
  })
})

test.group('CSV import: labels under access rules', (group) => {
  useWorld(group)

  test("only records in the caller's scope have labels", async ({ assert }) => {
    const file = lines('title,team', 'New,vault')
    const member = await csvOf('tasks', ANN).import(file)
    const outsider = await csvOf('tasks', BOB).import(file)

    assert.equal(member.status, 200)
    assert.deepEqual(places(outsider), ['2:team:exists'])
  })

  test('a hidden relation or field is unknown, as a header and in map and matchBy', async ({
    assert,
  }) => {
    const tasks = csvOf('tasks', ANN)
    const headers = await tasks.import(lines('id,creator,assignee.salary', `${WEED},Ann,200`))
    const mapped = await tasks.import(lines('id,Who', `${WEED},200`), {
      map: 'Who:assignee.salary',
    })
    assert.deepEqual(places(headers), ['1:creator:unknown', '1:assignee.salary:unknown'])
    assert.deepEqual(places(mapped), ['1:Who:map'])

    const byEmail = await csvOf('people', ANN).import(lines('email', 'bob@mailbox.test'), {
      matchBy: 'email',
    })
    assert.deepEqual(places(byEmail), ['::matchBy'])
  })

  test('a value that its row hides finds no record', async ({ assert }) => {
    const assign = (email: string) =>
      csvOf('tasks', ANN).import(lines('id,assignee.email', `${WEED},${email}`))
    const [own, other] = [await assign('ann@mailbox.test'), await assign('bob@mailbox.test')]
    assert.equal(own.status, 200)
    assert.deepEqual(places(other), ['2:assignee.email:exists'])
  })

  test('an export has labels only where the caller may follow and list', async ({ assert }) => {
    const query = { labels: 'true', fields: 'teamId,assigneeId,authorId', filter: 'title:Weed' }
    const [admin, member, guest] = await Promise.all(
      [ADMIN, ANN, undefined].map((one) => csvOf('tasks', one).export(query))
    )

    assert.equal(admin.text, 'Team,Assignee,Creator\r\nGarden,Ann,Ann\r\n')
    assert.equal(member.text, `Team,Assignee,authorId\r\nGarden,Ann,${ANN}\r\n`)
    assert.equal(guest.text, `Team,assigneeId,authorId\r\nGarden,${ANN},${ANN}\r\n`)
  })
})
