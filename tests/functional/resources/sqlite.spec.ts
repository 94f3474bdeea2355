import { join } from 'node:path'
import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { scratch } from '#tests/support/environment'

test.group('resources | SQLite', (group) => {
  let ownHookRuns = 0

  group.setup(() => {
    const afterCreate = (connection, done) => {
      ownHookRuns++
      done(null, connection)
    }
    const connection = { filename: join(scratch, 'set_up.sqlite3') }
    const config = {
      client: 'better-sqlite3' as const,
      connection,
      useNullAsDefault: true,
      pool: { afterCreate },
    }

    db.manager.add('set_up', config)
    return () => db.manager.close('set_up', true)
  })

  test("turns on WAL and foreign keys, and still runs the app's afterCreate", async ({
    assert,
  }) => {
    const sqlite = db.connection('set_up')
    assert.deepEqual(await sqlite.rawQuery('pragma journal_mode'), [{ journal_mode: 'wal' }])
    assert.deepEqual(await sqlite.rawQuery('pragma foreign_keys'), [{ foreign_keys: 1 }])
    assert.equal(ownHookRuns, 1)
  })

  test('leaves the driver as other libraries expect it', async ({ assert }) => {
    const { client } = db.connection('set_up').getWriteClient()
    const connection = await client.acquireConnection()
    const row = connection.prepare(`select 1 as one, lower('Ö') as letter`).get()
    await client.releaseConnection(connection)
    assert.deepEqual(row, { one: 1, letter: 'Ö' })
  })
})
