import { test } from '@japa/runner'
import { csvOf, lines, places } from '#tests/fixtures/csv/client'
import { API, ODD, useShops } from '#tests/fixtures/keys/shops'

const csv = (name: string) => csvOf(name, undefined, API)

test.group('CSV import: keys of several columns', (group) => {
  useShops(group)

  test('an export of {$self} imports unchanged')
    .with(['orders', 'lines', 'shifts', 'scans'])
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
})
