import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { live } from 'adonis-anemone/live'
import { recordAnnouncements } from '#tests/fixtures/live/announcements'
import { type Board, Card, Tag } from '#tests/fixtures/live/models'
import { useWorld } from '#tests/fixtures/live/world'

const addIn = (client: any, board: Board, title = 'New') =>
  Card.create({ boardId: board.id, title }, { client })

test.group('Live | when a change is announced', (group) => {
  const world = useWorld(group)

  test('after the commit, and not before', async ({ assert }) => {
    const announced = recordAnnouncements()
    const trx = await db.transaction()
    await addIn(trx, world.board)
    const early = announced.all().length

    await trx.commit()
    assert.equal(early, 0)
    assert.isTrue(announced.reach(Card))
  })

  test('never after a rollback, whatever was written', async ({ assert }) => {
    await Tag.create({ id: 'bug' })
    const announced = recordAnnouncements()
    const trx = await db.transaction()

    const card = await addIn(trx, world.board)
    await card.related('tags').attach(['bug'])
    await Card.query({ client: trx }).update({ lane: 'done' })
    await card.delete()
    live.touch(Card, {}, { client: trx })
    await trx.rollback()
    assert.isEmpty(announced.all())
  })

  test('a savepoint waits for the outermost transaction', async ({ assert }) => {
    const announced = recordAnnouncements()

    for (const end of ['rollback', 'commit'] as const) {
      const outer = await db.transaction()
      await outer.transaction((middle) => middle.transaction((inner) => addIn(inner, world.board)))
      const early = announced.all().length

      await outer[end]()
      assert.equal(early, 0)
      assert.equal(announced.reach(Card), end === 'commit')
    }
  })

  test('a savepoint that is rolled back takes only its own changes with it', async ({ assert }) => {
    const announced = recordAnnouncements()
    await db.transaction(async (outer) => {
      await addIn(outer, world.board)
      const inner = await outer.transaction()
      await addIn(inner, world.otherBoard)
      await inner.rollback()
    })

    assert.isTrue(announced.reach(Card, { boardId: world.board.id }))
    assert.isFalse(announced.reach(Card, { boardId: world.otherBoard.id }))
  })

  test('a savepoint that is still open when its parent commits counts', async ({ assert }) => {
    const announced = recordAnnouncements()
    const outer = await db.transaction()
    await addIn(await outer.transaction(), world.board)
    await outer.commit()
    assert.isTrue(announced.reach(Card))
  })

  test('a large import becomes one small message, which still knows its group', async ({
    assert,
  }) => {
    const announced = recordAnnouncements()
    await db.transaction(async (trx) => {
      for (let row = 0; row < 1100; row++) await addIn(trx, world.board, `Row ${row}`)
    })

    assert.deepEqual(
      announced.all().map(({ values }) => values),
      [{ board_id: [String(world.board.id)] }]
    )
  })

  test("at once inside Lucid's global transaction for tests", async ({ assert }) => {
    const announced = recordAnnouncements()
    await db.beginGlobalTransaction()
    await db.transaction((trx) => addIn(trx, world.board))
    const isReached = announced.reach(Card)

    await db.rollbackGlobalTransaction()
    assert.isTrue(isReached)
  })

  test('also when the connection is lost, since the write may have happened', async ({
    assert,
  }) => {
    const announced = recordAnnouncements()
    const lost = Object.assign(new Error('read ECONNRESET'), { code: 'ECONNRESET' })
    // This is how Knex tells of a failed query, which marks the error as the database's.
    db.connection().getWriteClient().client.emit('query-error', lost, {})
    world.card.$getQueryFor = () => ({ update: () => Promise.reject(lost) }) as any

    await assert.rejects(() => world.card.merge({ title: 'New' }).save(), /ECONNRESET/)
    assert.isTrue(announced.reach(Card, { id: world.card.id }))
  })
})
