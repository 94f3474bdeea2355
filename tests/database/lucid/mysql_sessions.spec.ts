import db from '@adonisjs/lucid/services/db'
import { getActiveTestOrFail, test } from '@japa/runner'
import { select, sql } from '../../../src/lucid/index.js'

/** A connection to the tests' server with only these settings. */
function connect(connection: object, pool?: object) {
  const settings = {
    client: 'mysql2',
    connection: { uri: process.env.DATABASE_URL, ...connection },
    pool,
  }
  db.manager.add('other', settings as any)
  getActiveTestOrFail().cleanup(() => db.manager.release('other'))
  return db.connection('other')
}

async function zonesOf(client: ReturnType<typeof connect>) {
  const [row] = await select(
    client,
    sql`select @@session.time_zone as own, @@global.time_zone as server`
  )
  return row
}

if (process.env.DB_CONNECTION === 'mysql') {
  test.group('lucid | MySQL sessions', () => {
    test('are in UTC with the settings that anemone new --from writes', async ({ assert }) => {
      assert.containSubset(await zonesOf(connect({ timezone: 'Z' })), { own: '+00:00' })
    })

    test("keep the server's zone if the driver is in another", async ({ assert }) => {
      const { own, server } = await zonesOf(connect({}))
      assert.equal(own, server)
    })

    test('keep a zone that the app sets', async ({ assert }) => {
      const afterCreate = (session, done) => session.query("set time_zone = '+09:00'", done)
      const zones = await zonesOf(connect({ timezone: 'Z' }, { afterCreate }))
      assert.equal(zones.own, '+09:00')
    })

    test("keep the app's own typeCast", async ({ assert }) => {
      const client = connect({ typeCast: (_field, next) => [next()] })
      assert.deepEqual(await select(client, sql`select 1 as one`), [{ one: [1] }])
    })
  })
}
