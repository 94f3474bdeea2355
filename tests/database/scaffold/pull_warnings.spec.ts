import db from '@adonisjs/lucid/services/db'
import { test } from '@japa/runner'
import { connectSourceDatabase, dialect } from '#tests/fixtures/scaffold/awkward_schema'
import { ScratchApp } from '#tests/fixtures/scaffold/scratch_app'

const pull = () => new ScratchApp().ace('resources:pull --connection=source')

test.group('resources:pull | warnings', (group) => {
  group.each.setup(() =>
    connectSourceDatabase([
      'create table places (id integer primary key, spot point not null, entrance point)',
    ])
  )

  test('names a required column that callers cannot write', async ({ assert }) => {
    const { output } = await pull()

    assert.include(output, 'places.spot is a read-only point. It is required')
    assert.notMatch(output, /entrance|UTC/)
  })

  if (dialect === 'mysql') {
    test('says if the sessions are not in UTC', async ({ assert }) => {
      const { config } = db.manager.get('source')!
      const afterCreate = (session, done) => session.query("set time_zone = '+09:00'", done)
      await db.manager.release('source')
      db.manager.add('source', { ...config, pool: { afterCreate } })
      const { output } = await pull()

      assert.include(output, 'The sessions of "source" are not in UTC')
    })
  }
})
