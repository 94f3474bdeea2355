import { afterSave } from '@adonisjs/lucid/orm'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { resource, resourcefulColumn } from 'adonis-anemone/resources'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf, modelOn } from '#tests/fixtures/resources/define'
import { dialect, useTables } from '#tests/fixtures/resources/tables'

class Part extends modelOn('res_parts') {
  static onSave = async (_part: Part) => {}

  @resourcefulColumn.string({ nullable: true }) declare name: string | null
  @resourcefulColumn.string({ nullable: true }) declare serialNumber: string | null
  @resourcefulColumn.integer({ default: 1 }) declare weight: number
  @resourcefulColumn.integer({ nullable: true }) declare parentId: number | null

  @afterSave()
  static tell(part: Part) {
    return Part.onSave(part)
  }
}

const parts = () => resource(Part, contextOf())

test.group('resources | what the database refuses', (group) => {
  useTables(group, {
    res_parts(table) {
      table.increments()
      table.string('name').notNullable()
      table.string('serial_number').unique()
      table.integer('weight').checkPositive()
      const parent = table.integer('parent_id').unsigned().references('res_parts.id')
      if (dialect() !== 'mysql') parent.deferrable('deferred')
    },
  })
  group.each.teardown(() => void (Part.onSave = async () => {}))

  test('a constraint that the model does not declare is blamed on its field', async ({
    assert,
  }) => {
    const faultsOf = async (data: object) => {
      const { status, errors } = await failureOf(parts().create(data))
      return [status, ...errors.map(({ field, rule }) => `${field}:${rule}`)]
    }
    await parts().create({ name: 'Bolt', serialNumber: 'name' })

    assert.deepEqual(await faultsOf({ name: 'Nut', serialNumber: 'name' }), [
      409,
      'serialNumber:unique',
    ])
    assert.deepEqual(await faultsOf({}), [422, 'name:required'])
    assert.deepEqual(await faultsOf({ name: null }), [422, 'name:required'])
    assert.containSubset(await failureOf(parts().create({ name: 'Nut', weight: -1 })), {
      status: 422,
      errors: [{ rule: 'check' }],
    })
  })

  test('a write that fails at its commit is not acknowledged', async ({ assert }) => {
    assert.containSubset(await failureOf(parts().create({ name: 'Orphan', parentId: 999_999 })), {
      status: 409,
    })
    await parts().create({ name: 'Bolt' })
    assert.containSubset(await parts().list(), { total: 1 })
  })

  test("a hook's failure to reach another service is not blamed on the database", async ({
    assert,
  }) => {
    for (const error of [
      Object.assign(new Error('connect ECONNREFUSED'), { code: 'ECONNREFUSED' }),
      new Error('timeout expired'),
    ]) {
      Part.onSave = () => Promise.reject(error)
      assert.strictEqual(await failureOf(parts().create({ name: 'Bolt' })), error)
    }
  })

  test('two batches that cross either both finish, or one is told to try again', async ({
    assert,
  }) => {
    const ids = [await Part.create({ name: 'a' }), await Part.create({ name: 'b' })].map(
      ({ id }) => id
    )
    const isQueued = dialect() === 'better-sqlite3'
    const bothHoldOne = Promise.withResolvers<void>()
    let saves = 0
    Part.onSave = async () => {
      if (isQueued || ++saves === 2) bothHoldOne.resolve()
      await bothHoldOne.promise
    }

    const cross = (order: number[], weight: number) =>
      parts()
        .batch(order.map((id) => ({ op: 'update', id, data: { weight } })))
        .then(
          () => 'done',
          ({ code }) => code
        )
    const outcomes = await Promise.all([cross(ids, 2), cross(ids.toReversed(), 3)])

    assert.sameMembers(outcomes, ['done', isQueued ? 'done' : 'E_WRITE_CONFLICT'])
    const { groups } = await parts().aggregate({ groupBy: 'weight' })
    assert.lengthOf(groups, 1)
  })

  if (process.env.TEST_DATABASE_URL) {
    test('a connection that is lost during a write gives 503, and the next write works', async ({
      assert,
    }) => {
      const endOwnConnection =
        dialect() === 'postgres'
          ? 'select pg_terminate_backend(pg_backend_pid())'
          : 'kill connection_id()'
      Part.onSave = () =>
        db.rawQuery(endOwnConnection).then(
          () => {},
          () => {}
        )
      assert.containSubset(await failureOf(parts().create({ name: 'Lost' })), { status: 503 })

      Part.onSave = async () => {}
      await parts().create({ name: 'Bolt' })
      assert.containSubset(await parts().list(), { total: 1 })
    })
  }
})
