import { compose } from '@adonisjs/core/helpers'
import testUtils from '@adonisjs/core/services/test_utils'
import { BaseModel } from '@adonisjs/lucid/orm'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { anyone, resource, resourcefulColumn, withResourceful } from 'adonis-anemone/resources'
import { useTables } from '#tests/fixtures/resources/tables'

const wrapped = (query: any) => void query.where('owner', 'me').wrapExisting().where('lane', 'open')

function modelWith(options: object) {
  const accessControlFilters = { list: [anyone] }
  class Memo extends compose(BaseModel, withResourceful({ accessControlFilters, ...options })) {
    static table = 'res_memos'
    @resourcefulColumn.unsignedint({ isPrimary: true }) declare id: number
  }
  return Memo
}

test.group('Resources | conditions around wrapExisting', (group) => {
  useTables(group, {
    res_memos(table) {
      table.integer('id').primary()
      table.string('owner')
      table.string('lane')
    },
  })

  test('all hold, in a scope and in a hook', async ({ assert }) => {
    await db.table('res_memos').multiInsert([
      { id: 1, owner: 'me', lane: 'open' },
      { id: 2, owner: 'you', lane: 'open' },
      { id: 3, owner: 'me', lane: 'done' },
    ])
    const Hooked = modelWith({})
    Hooked.before('fetch', wrapped)

    for (const Model of [modelWith({ scope: wrapped }), Hooked]) {
      const { records } = await resource(Model, await testUtils.createHttpContext()).list()
      assert.deepEqual(records, [{ id: 1 }])
    }
  })
})
