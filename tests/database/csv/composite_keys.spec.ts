import { test } from '@japa/runner'
import { csvOf, lines, places } from '#tests/fixtures/csv/client'
import { OFFICE_API, useRooms } from '#tests/fixtures/csv/office'
import { API, insert, ODD, PAGES, useShops } from '#tests/fixtures/keys/shops'
import { visit } from '#tests/fixtures/pages/visitor'

const csv = (name: string) => csvOf(name, undefined, API)

test.group('CSV import: keys of several columns', (group) => {
  useShops(group)

  test('an export of {$self} imports unchanged')
    .with(['orders', 'lines', 'parcels', 'shifts', 'scans'])
    .run(async ({ assert }, name) => {
      const { length } = await csv(name).records()
      const { text } = await csv(name).export({ labels: 'true' })
      const { body } = await csv(name).import(text, { preview: 'changes' })

      assert.isAbove(length, 0)
      assert.include(body, { created: 0, unchanged: length, refused: 0 })
    })

  test('all parts together find a record, in any order of the columns', async ({ assert }) => {
    const file = (name: string) => lines('code,name,shop', `Z,${name},"${ODD}"`, 'Z,Other,far')
    const first = await csv('products').import(file('Old'))
    const second = await csv('products').import(file('New'))

    assert.deepEqual(
      [first.body, second.body],
      [
        { created: 2, updated: 0 },
        { created: 0, updated: 2 },
      ]
    )
    assert.deepInclude(await csv('products').records(), { shop: ODD, code: 'Z', name: 'New' })
  })

  test('a repeated or incomplete key is refused', async ({ assert }) => {
    const answer = await csv('orders').import(
      lines('shop,number,title', 'far,1,A', 'far,1,B', 'far,,C')
    )
    assert.deepEqual(places(answer), ['3:shop:duplicate', '4:number:required'])
  })

  test('a label is looked for within the rest of its foreign key', async ({ assert }) => {
    await insert('key_products', 'shop code name', [[ODD, 'X', 'Bolt']])
    const file = (...rows: string[]) => lines('Shop,Order,Line no,Product,Quantity', ...rows)

    await csv('lines').import(file('north,nuts,7,bolt,1', `"${ODD}",oddments,7,bolt,1`))
    const records = await csv('lines').records('shop,orderNo,lineNo,code')
    assert.deepInclude(records, { shop: 'north', orderNo: 2, lineNo: 7, code: 'B' })
    assert.deepInclude(records, { shop: ODD, orderNo: 1, lineNo: 7, code: 'X' })

    const elsewhere = await csv('lines').import(file('north,Nuts,8,Awl,1', 'secret,Spyware,8,#A,1'))
    assert.deepEqual(places(elsewhere), ['2:Product:exists', '3:Order:exists'])
    const { body } = await csv('lines').import(lines('Product,Quantity', 'Bolt,1'))
    assert.include(body.detail, 'also needs a column for shop')
  })

  test('a label in a key is exported with its key, since others may share it', async ({
    assert,
  }) => {
    await insert('key_orders', 'shop number title', [['north', 3, 'Nuts']])
    const { text } = await csv('lines').export({ labels: 'true', filter: 'orderNo:2' })
    assert.equal(text, 'Shop,Order,Line no,Product,Quantity\r\nnorth,Nuts (#2),1,Bolt,4\r\n')

    const { body } = await csv('lines').import(text, { preview: 'changes' })
    assert.include(body, { unchanged: 1, refused: 0 })
    const part = await csv('lines').export({ labels: 'true', filter: 'orderNo:2', fields: 'code' })
    assert.equal(part.text, 'Code\r\nB\r\n')
  })

  test('the page previews such a label, and marks a column that is not written', async ({
    assert,
  }) => {
    async function preview(name: string, ...rows: string[]) {
      const page = await visit(`${PAGES}/${name}/_import`)
      const { text } = await page.submit({ file: new File([lines(...rows)], 'a.csv') })
      return text
    }
    assert.include(
      await preview('lines', 'shop,order,lineNo,product', 'north,nuts,1,anvil'),
      'B A (Anvil)'
    )
    assert.include(
      await preview('orders', 'shop,number,quantity', 'north,1,9'),
      'Quantity (not imported)'
    )
  })

  test('a part that lost its zeros makes no second record, by {$self}')
    .with(['shop,code', 'code,name'])
    .run(async ({ assert }, matchBy) => {
      await insert('key_products', 'shop code name', [['north', '007', 'Gadget']])
      const file = lines('shop,code,name', 'north,7,Gadget', 'south,7,Other')
      assert.deepEqual(places(await csv('products').import(file, { matchBy })), ['2:code:damaged'])

      const { body } = await csv('products').import(file, { matchBy, damaged: 'keep' })
      assert.deepEqual(body, { created: 1, updated: 1 })
    })
})

test.group('CSV import: a tree with keys of several columns', (group) => {
  useRooms(group)

  test('rows come in any order, by {0}')
    .with([
      ['parent', 'hall', 'hall'],
      ['parentCode', 'a', 'b'],
    ])
    .run(async ({ assert }, [header, east, west]) => {
      const rooms = csvOf('rooms', undefined, OFFICE_API)
      const file = lines(
        `site,code,name,${header}`,
        `west,a,Desk,${west}`,
        `east,b,Desk,${east}`,
        'east,a,Hall,',
        'west,b,Hall,'
      )
      const { body } = await rooms.import(file)

      assert.deepEqual(body, { created: 4, updated: 0 })
      assert.includeDeepMembers(await rooms.records('site,code,parentCode'), [
        { site: 'west', code: 'a', parentCode: 'b' },
        { site: 'east', code: 'b', parentCode: 'a' },
      ])
    })
})
