import { afterDelete, afterSave } from '@adonisjs/lucid/orm'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { errors } from 'adonis-anemone'
import { resource, resourcefulColumn, type WriteOperation } from 'adonis-anemone/resources'
import { apiAs, faults, pluck } from '#tests/fixtures/resources/api'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf, modelOn } from '#tests/fixtures/resources/define'
import { Tag, Task } from '#tests/fixtures/resources/models'
import { OPEN } from '#tests/fixtures/resources/rules'
import { ANN, AUDIT, GARDEN, useWorld, WEED } from '#tests/fixtures/resources/world'
import { useSetting } from '#tests/support/settings'

const ann = apiAs(ANN)
const create = (data: object): WriteOperation => ({
  op: 'create',
  data: { teamId: GARDEN, title: 'Sow', ...data },
})
const titles = async () => pluck(await ann.get('tasks', { sort: 'title' }), 'title')
const UNTOUCHED = ['Audit', 'Water', 'Weed']

test.group('resources | batch', (group) => {
  useWorld(group)

  test('performs each operation, and gives each result', async ({ assert }) => {
    const operations = [
      create({}),
      { op: 'update', id: WEED, data: { title: 'Mow' } },
      { op: 'delete', id: AUDIT },
    ]
    const { status, body } = await ann.post('tasks/_batch', { operations })

    assert.equal(status, 200)
    assert.deepEqual(
      body.results.map((record) => record && record.title),
      ['Sow', 'Mow', null]
    )
    assert.deepEqual(await titles(), ['Mow', 'Sow', 'Water'])
  })

  test('undoes all when one fails with {status}, and says which')
    .with([
      { status: 422, operation: create({ title: '' }) },
      { status: 409, operation: create({ code: 'A' }) },
      { status: 404, operation: { op: 'delete', id: AUDIT } },
      { status: 412, operation: { op: 'delete', id: WEED, version: 'old' } },
      { status: 422, operation: { op: 'upsert' } },
      { status: 422, operation: { op: 'update', data: {} } },
      { status: 422, operation: { op: 'create', data: [] } },
      { status: 422, operation: null },
    ])
    .run(async ({ assert }, { status, operation }) => {
      const operations = [create({ code: 'A' }), { op: 'delete', id: AUDIT }, operation]
      assert.containSubset(await ann.post('tasks/_batch', { operations }), {
        body: { status, index: 2 },
      })
      assert.deepEqual(await titles(), UNTOUCHED)
    })

  test('refuses a wrong shape, and more operations than the limit', async ({ assert }) => {
    useSetting('anemone.limits.batchOperations', 2)
    assert.deepEqual(faults(await ann.post('tasks/_batch', { operation: [] })), ['operations:type'])
    const operations = [create({}), create({}), create({})]
    assert.containSubset(await ann.post('tasks/_batch', { operations }), {
      body: { status: 400, limit: 'batchOperations' },
    })
    assert.containSubset(await ann.post('tasks/_batch', { operations: operations.slice(1) }), {
      status: 200,
    })
  })
})

test.group('resources | writeAll', (group) => {
  useWorld(group)
  const tasks = () => resource(Task, contextOf(ANN))

  test('writes a stream, or on a dry run only counts it', async ({ assert }) => {
    async function* operations(): AsyncGenerator<WriteOperation> {
      yield create({})
      yield { op: 'update', id: WEED, data: { title: 'Mow' } }
    }
    const result = { created: 1, updated: 1, deleted: 0, errors: [] }

    assert.deepEqual(await tasks().writeAll(operations(), { dryRun: true }), result)
    assert.deepEqual(await titles(), UNTOUCHED)
    assert.deepEqual(await tasks().writeAll(operations()), result)
    assert.deepEqual(await titles(), ['Audit', 'Mow', 'Sow', 'Water'])
  })

  test('reports each failing row, and writes none', async ({ assert }) => {
    const operations = [{ code: 'A' }, { code: 'A' }, { teamId: 1 }, {}, { code: 'A' }].map(create)
    const result = await tasks().writeAll(operations)

    assert.deepEqual(
      result.errors.map(({ index, error }) => [index, error.status]),
      [
        [1, 409],
        [2, 422],
        [4, 409],
      ]
    )
    assert.deepEqual(await titles(), UNTOUCHED)
    const capped = await tasks().writeAll(operations, { maxErrors: 1 })
    assert.lengthOf(capped.errors, 1)
  })

  test("counts an error in place of an operation as that row's failure", async ({ assert }) => {
    const error = new errors.E_INVALID_BODY('This row is unreadable')
    assert.containSubset(await tasks().writeAll([create({}), error]), {
      errors: [{ index: 1, error }],
    })
    assert.deepEqual(await titles(), UNTOUCHED)
  })

  test('authorize refuses before there is anything to write', async ({ assert }) => {
    await tasks().authorize('create')
    assert.containSubset(await failureOf(resource(Task, contextOf()).authorize('create')), {
      status: 401,
    })
  })

  test('keeps no instance alive through the transaction', async ({ assert }) => {
    const listeners: number[] = []
    class Watched extends modelOn('res_profiles') {
      @resourcefulColumn.string() declare motto: string

      @afterSave()
      static count(row: Watched) {
        listeners.push(row.$trx!.listenerCount('commit'))
      }
    }
    await resource(Watched, contextOf()).writeAll(
      Array(5).fill({ op: 'create', data: { motto: 'Again' } })
    )
    assert.deepEqual(listeners, Array(5).fill(listeners[0]))
  })
})

test.group('resources | transactions', (group) => {
  useWorld(group)

  test("operations join the caller's transaction", async ({ assert }) => {
    const client = await db.transaction()
    const tasks = resource(Task, contextOf(ANN), { client })
    await tasks.update(WEED, { title: 'Mow' })
    const inside = await tasks.read(WEED, { include: 'team' })
    await client.rollback()

    assert.equal(inside.title, 'Mow')
    assert.deepEqual(await titles(), UNTOUCHED)
  })

  test("a failed operation leaves the caller's transaction usable, and nothing in it", async ({
    assert,
  }) => {
    await db.transaction(async (client) => {
      const tasks = resource(Task, contextOf(ANN), { client })
      await tasks.update(WEED, { code: 'A' })
      assert.containSubset(await failureOf(tasks.batch([create({}), create({ code: 'A' })])), {
        status: 409,
      })
      await tasks.delete(AUDIT)
    })
    assert.deepEqual(await titles(), ['Water', 'Weed'])
  })

  test('others go on reading while a transaction is open, and their writes wait', async ({
    assert,
  }) => {
    const client = await db.transaction()
    await resource(Task, contextOf(ANN), { client }).update(WEED, { title: 'Mow' })
    const waiting = ann.patch(`tasks/${WEED}`, { points: 1 })

    assert.deepEqual(await titles(), UNTOUCHED)
    assert.containSubset(await ann.get('tasks', { filter: 'wEEd' }), { body: { total: 1 } })
    assert.containSubset(await Task.find(WEED), { title: 'Weed' })
    await client.commit()
    assert.containSubset(await waiting, { body: { title: 'Mow', points: 1 } })
  })

  test('queries in rules and hooks join the operation, and are undone with it', async ({
    assert,
  }) => {
    const asksDatabase = async (_ctx, _app, row) =>
      Boolean(await db.from('res_people').where('id', row.personId).first())

    class Audited extends modelOn('res_profiles', {
      accessControlFilters: { ...OPEN, update: [asksDatabase] },
    }) {
      @resourcefulColumn.integer() declare personId: number
      @resourcefulColumn.string() declare motto: string

      @afterSave()
      static async audit({ motto }: Audited) {
        await Tag.create({ slug: motto, isSecret: false })
        if (motto === 'fail') throw new Error('The hook failed')
      }

      @afterDelete()
      static async mourn() {
        await Tag.create({ slug: 'gone', isSecret: false })
      }
    }
    const profiles = resource(Audited, contextOf())
    const { id } = await Audited.firstOrFail()

    // More at once than the pool has connections.
    await Promise.all(
      Array.from({ length: 15 }, (_, index) => profiles.update(id, { motto: `try ${index}` }))
    )
    assert.containSubset(await failureOf(profiles.update(id, { motto: 'fail' })), {
      message: 'The hook failed',
    })
    await profiles.batch([{ op: 'delete', id }])

    assert.lengthOf(await Tag.query().where('slug', 'like', 'try%'), 15)
    assert.isNull(await Tag.find('fail'))
    assert.exists(await Tag.find('gone'))
  })
})
