import { globSync } from 'node:fs'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { errors } from 'adonis-anemone'
import { resource } from 'adonis-anemone/resources'
import { fakeContext } from 'adonis-anemone/testing'
import { ScratchApp } from '#tests/fixtures/scaffold/scratch_app'

const plainModel = (
  name: string,
  statics = ''
) => `import { BaseModel, column } from '@adonisjs/lucid/orm'

export default class ${name} extends BaseModel {
  ${statics}
  @column({ isPrimary: true })
  declare id: number

  @column()
  declare name: string
}
`

async function migrate(app: ScratchApp) {
  const migrations: any[] = []
  for (const file of globSync('database/migrations/*', { cwd: app.root }).sort()) {
    const { default: Migration } = await app.import(file)
    await new Migration(db.connection(), file).execUp()
    migrations.unshift(new Migration(db.connection(), file))
  }
  return async () => {
    for (const migration of migrations) await migration.execDown()
  }
}

test.group('make:resource', () => {
  test('its model and migration hold a value of every type', async ({ assert, cleanup }) => {
    const app = new ScratchApp()
    await app.ace('make:resource Payer name:string')
    const { output } = await app.ace(
      'make:resource sales_invoices number:string body:text ref:uuid pages:integer cents:bigint rate:number total:decimal save:boolean paid_on:date? sentAt:datetime scan:binary extra:object tags:array payload:json payer:belongsTo copyOf:belongsTo:SalesInvoice?'
    )
    cleanup(await migrate(app))

    const ctx = await fakeContext({ user: { id: 1 } })
    const payer: any = await resource(await app.model('payers'), ctx).create({ name: 'Ann' })
    const Invoice = await app.model('sales-invoices')
    const values = {
      number: 'A-1',
      body: '',
      ref: crypto.randomUUID(),
      pages: 2,
      cents: '9007199254740993',
      rate: 0.1,
      total: '10.50',
      save: true,
      sentAt: '2030-01-31T09:00:00.000Z',
      scan: 'AAEC',
      extra: { a: 1 },
      tags: ['b'],
      payload: '5',
      payerId: payer.id,
    }
    const { id }: any = await resource(Invoice, ctx).create(values)

    assert.include(output, '/api/sales-invoices')
    assert.include(app.read('app/models/sales_invoice.ts'), "$serializeAs: { saveValue: 'save' }")
    assert.containSubset(await resource(Invoice, ctx).read(id, { include: 'payer,copyOf' }), {
      ...values,
      paidOn: null,
      payer: { name: 'Ann' },
      copyOf: null,
    })
    const guest = resource(Invoice, await fakeContext())
    await assert.rejects(() => guest.read(id), errors.E_UNAUTHENTICATED)
  })

  test('its test makes the rows that a record points at, of plain models too', async ({
    assert,
  }) => {
    const app = new ScratchApp({ 'app/models/label.ts': plainModel('Label') })
    await app.ace('make:resource Crate packedOn:date label:belongsTo')
    await app.ace('make:resource Bottle crate:belongsTo')

    assert.include(app.read('app/models/crate.ts'), '@belongsTo(() => Label)')
    assert.include(
      app.read('tests/functional/bottles.spec.ts'),
      `const label = await Label.create({ name: 'Some name' })
    const crate = await Crate.create({ packedOn: DateTime.now(), labelId: label.id })`
    )
  })

  test('a child obeys the scope of its required parent', async ({ assert, cleanup }) => {
    const app = new ScratchApp()
    await app.ace('make:resource Colour name:string')
    await app.ace('make:resource Shelf name:string')
    const Shelf = await app.model('shelves')
    Shelf.$resourceful.options.scope = (query) => query.where('name', 'Mine')
    await app.ace('make:resource Jar spare:belongsTo:Shelf? colour:belongsTo shelf:belongsTo')
    cleanup(await migrate(app))

    const [Colour, Jar] = [await app.model('colours'), await app.model('jars')]
    const colour = await Colour.create({ name: 'Red' })
    for (const { id } of await Shelf.createMany([{ name: 'Mine' }, { name: 'Theirs' }])) {
      await Jar.create({ colourId: colour.id, shelfId: id })
    }

    assert.include(app.read('app/models/jar.ts'), "parent: 'shelf'")
    assert.notInclude(app.read('app/models/shelf.ts'), 'parent')
    const jars = resource(Jar, await fakeContext({ user: { id: 1 } }))
    assert.containSubset(await jars.list(), { total: 1 })
  })

  test('writes its test where one of the suites [{suites}] finds it')
    .with([
      { suites: ['browser', 'unit'], files: ['tests/unit/bills.spec.ts'] },
      { suites: [], files: [] },
    ])
    .run(async ({ assert }, { suites, files }) => {
      const app = new ScratchApp({ 'start/resources.ts': 'export const resources = {}' })
      app.suites = suites
      await app.ace('make:resource Bill')

      assert.deepEqual(globSync('tests/**/*.ts', { cwd: app.root }), files)
      assert.isTrue(app.has('app/models/bill.ts'))
    })

  test('says what to add to a map that it cannot find', async ({ assert }) => {
    const app = new ScratchApp({ 'start/resources.ts': 'export default {}' })
    const { output } = await app.ace('make:resource Bill')

    assert.include(output, "bills: { model: () => import('#models/bill') },")
    assert.equal(app.read('start/resources.ts'), 'export default {}')
  })

  test('adds to a map that the routes hold, and mounts no second one', async ({ assert }) => {
    const app = new ScratchApp({
      'start/routes.ts': `const resources = { labels: { model: () => import('#models/label') } }
router.resourceful(resources, { prefix: '/api' })
`,
    })
    await app.ace('make:resource Bill')

    assert.include(app.read('start/routes.ts'), "bills: { model: () => import('#models/bill') }")
    assert.isFalse(app.has('start/resources.ts'))
  })

  test('refuses "{args}", and writes nothing')
    .with([
      { args: 'Bill total:money', message: '"money" in total:money is no type' },
      { args: 'Bill total', message: 'Write name:type' },
      { args: 'Bill total:decimal:Big', message: 'Only a belongsTo names a model' },
      { args: 'Bill id:integer', message: 'has a field "id" already' },
      { args: 'Bill labelId:integer label:belongsTo', message: 'has a field "labelId" already' },
      { args: 'Bill payer:belongsTo', message: 'make:resource Payer name:string' },
      { args: 'Bill parent:belongsTo:Bill', message: 'End that field with "?"' },
      { args: 'Bill shop:belongsTo', message: 'Shop is on the connection "source"' },
      { args: 'Bill till:belongsTo', message: 'Run "node ace migration:run" first' },
      { args: 'Bill seat:belongsTo', message: 'Seat has several columns (row, number)' },
      { args: 'Bill constructor:string', message: 'a column named constructor' },
      { args: 'Register', message: 'The table registers belongs to #models/till' },
      { args: 'Coin', message: 'belongs to database/migrations/1_create_coins_table.ts' },
      { args: 'total:decimal', message: 'cannot name a model' },
      { args: 'Label', message: 'app/models/label.ts exists already' },
      { args: 'Doc', message: '/api/docs is taken' },
    ])
    .run(async ({ assert }, { args, message }) => {
      const app = new ScratchApp({
        'app/models/label.ts': plainModel('Label'),
        'app/models/shop.ts': plainModel('Shop', "static connection = 'source'"),
        'app/models/till.ts': plainModel('Till', "static table = 'registers'"),
        'app/models/seat.ts': `import { BaseModel } from '@adonisjs/lucid/orm'
import { resourcefulColumn, withResourceful } from 'adonis-anemone/resources'

export default class Seat extends withResourceful()(BaseModel) {
  @resourcefulColumn.string({ isPrimary: true }) declare row: string
  @resourcefulColumn.integer({ isPrimary: true }) declare number: number
}`,
        'database/migrations/1_create_coins_table.ts': '',
      })
      const before = app.snapshot()
      const { code, output } = await app.ace(`make:resource ${args}`)

      assert.equal(code, 1)
      assert.include(output, message)
      assert.deepEqual(app.snapshot(), before)
    })
})
