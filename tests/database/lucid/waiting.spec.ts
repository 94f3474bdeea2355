import { once } from 'node:events'
import { connect, createServer, type Socket } from 'node:net'
import db from '@adonisjs/lucid/services/db'
import { getActiveTestOrFail, test } from '@japa/runner'
import Sqlite from 'better-sqlite3'
import { resource } from 'adonis-anemone/resources'
import { entries, Entry, hooks, stored, useLedger } from '#tests/fixtures/lucid/ledger'
import { contextOf } from '#tests/fixtures/resources/callers'
import { failureOf } from '#tests/fixtures/resources/define'
import { dialect } from '#tests/fixtures/resources/tables'
import { baseUrl } from '#tests/support/environment'
import { eventually } from '#tests/support/eventually'
import { useSetting } from '#tests/support/settings'
import { bus } from '../../../src/live/bus/bus.js'
import type { Change } from '../../../src/live/changes/change.js'

const API = '/api/fixtures/lucid/entries'

/** Locks every entry as another program would, until the result is called. */
async function lockEntries() {
  let release: () => unknown
  if (dialect() === 'better-sqlite3') {
    const other = new Sqlite(process.env.DATABASE_URL).exec('begin immediate')
    release = () => other.close()
  } else {
    const trx = await db.transaction()
    await trx.from('trx_entries').forUpdate()
    release = () => trx.rollback()
  }
  getActiveTestOrFail().cleanup(async () => void (await release()))
  return release
}

const importing = (body: string) =>
  fetch(`${baseUrl}${API}/_import`, {
    method: 'POST',
    headers: { 'content-type': 'text/csv' },
    body,
  })

test.group('Lucid | waiting for a lock', (group) => {
  useLedger(group)

  test('reads and /health are answered while writes wait, which then go through', async ({
    client,
    assert,
  }) => {
    const { id } = await Entry.create({ name: 'a' })
    const release = await lockEntries()
    let finished = 0
    const writes = [entries().update(id, { name: 'b' }), Entry.query().update({ name: 'b' }).exec()]
    for (const write of writes) void write.finally(() => finished++)

    const [list, health] = await Promise.all([client.get(API), client.get('/health')])
    assert.deepEqual(
      [list.body().records, health.status(), finished],
      [[{ id, name: 'a' }], 200, 0]
    )

    await release()
    await Promise.all(writes)
    assert.deepEqual(await stored(Entry), ['b'])
  })

  test('past database.lockTimeout a write gets 503, and an import goes on waiting', async ({
    client,
    assert,
  }) => {
    useSetting('anemone.database', { lockTimeout: 100 })
    const { id } = await Entry.create({ name: 'a' })
    const release = await lockEntries()

    const imported = importing(`id,name\n${id},imported\n`)
    for (const name of ['b', 'c']) {
      const response = await client.patch(`${API}/${id}`).json({ name })
      assert.containSubset(response.body(), { status: 503, code: 'E_DATABASE_UNAVAILABLE' })
    }
    assert.deepEqual(await stored(Entry), ['a'])

    await release()
    assert.containSubset(await imported, { status: 200 })
    assert.deepEqual(await stored(Entry), ['imported'])
  })
})

if (process.env.TEST_DATABASE_URL) {
  const sleep = (seconds: number) =>
    `${dialect() === 'postgres' ? 'pg_sleep' : 'sleep'}(${seconds})`

  /**
   * A connection through a proxy that can stop passing the database's answers on. It can also hold
   * back a statement, as a suspended server does, and close the app's side, as its timeout would.
   */
  async function freezableConnection() {
    const target = new URL(process.env.TEST_DATABASE_URL!)
    const { port } = target
    const sockets: Socket[] = []
    const state = {
      isFrozen: false,
      holds: undefined as RegExp | undefined,
      sent: '',
      release() {},
    }
    const proxy = createServer((app) => {
      const server = connect(Number(port), target.hostname)
      for (const socket of [app, server]) sockets.push(socket.on('error', () => {}))
      app.on('data', (data) => {
        state.sent += data
        if (!state.holds?.test(String(data))) return
        state.holds = undefined
        app.unpipe(server).destroy()
        server.cork()
        state.release = () => server.end()
      })
      app.pipe(server)
      server.on('data', (data) => state.isFrozen || app.write(data))
    }).listen(0, '127.0.0.1')
    await once(proxy, 'listening')

    const url = Object.assign(new URL(target), { port: (proxy.address() as any).port }).href
    const { config } = db.manager.get(db.primaryConnectionName) as any
    const connection = {
      ...config.connection,
      [dialect() === 'postgres' ? 'connectionString' : 'uri']: url,
    }
    db.manager.add('freezable', { ...config, connection })
    getActiveTestOrFail().cleanup(async () => {
      for (const socket of sockets) socket.destroy()
      proxy.close()
      await db.manager.close('freezable', true)
    })
    return state
  }

  test.group('Lucid | database.statementTimeout', (group) => {
    useLedger(group)

    test('cuts off a slow statement with 503, but not in an import or export', async ({
      client,
      assert,
      cleanup,
    }) => {
      useSetting('anemone.database', { statementTimeout: 300 })
      const slowQuery = () =>
        db.rawQuery(`select count(*) from trx_entries where ${sleep(0.5)} is not null`)
      hooks.afterSave = slowQuery

      const created = await client.post(API).json({ name: 'a' })
      assert.deepEqual([created.status(), await stored(Entry)], [503, []])
      assert.containSubset(await importing('name\nb\n'), { status: 200 })

      Entry.before('fetch', slowQuery)
      cleanup(() => void Entry.$hooks.remove('before:fetch', slowQuery))
      const [list, exported] = [await client.get(API), await fetch(`${baseUrl}${API}/_export`)]
      assert.equal(list.status(), 503)
      assert.match(await exported.text(), /,b\s*$/)
    })

    test('a database that stops answering gives 503, and is used again when it is back', async ({
      assert,
    }) => {
      useSetting('anemone.database', { statementTimeout: 300 })
      const proxy = await freezableConnection()
      const records = () => resource(Entry, contextOf(), { client: db.connection('freezable') })
      let commits = 0
      hooks.afterSave = ({ $trx }) => {
        $trx!.after('commit', () => void commits++)
        proxy.isFrozen = true
      }

      const failures = [
        await failureOf(records().create({ name: 'a' })),
        await failureOf(records().list()),
      ]
      assert.deepEqual(
        failures.map(({ status }) => status),
        [503, 503]
      )

      proxy.isFrozen = false
      delete hooks.afterSave
      await records().create({ name: 'b' })
      assert.deepEqual([await stored(Entry), commits], [['b'], 0])
    })

    test('{what} that the database runs late is announced once it is stored')
      .with([
        {
          what: 'a commit',
          statement: /COMMIT;/,
          write: () =>
            resource(Entry, contextOf(), { client: db.connection('freezable') }).create({
              name: 'a',
            }),
        },
        {
          what: 'a write outside a transaction',
          statement: /insert into .trx_entries/,
          write: () => Entry.create({ name: 'a' }, { connection: 'freezable' }),
        },
      ])
      .run(async ({ assert, cleanup }, { statement, write }) => {
        const proxy = await freezableConnection()
        proxy.holds = statement
        await assert.rejects(write)

        // The third question comes after two answers that the session is still open.
        await eventually(() =>
          assert.isAbove(proxy.sent.split(/pg_stat_activity|processlist/).length, 3)
        )
        assert.deepEqual(await stored(Entry), [])

        const refreshes: Promise<string[]>[] = []
        const refresh = ({ table }: Change) =>
          table === Entry.table && refreshes.push(stored(Entry))
        bus().on('change', refresh)
        cleanup(() => void bus().off('change', refresh))
        proxy.release()

        await eventually(() => assert.isNotEmpty(refreshes))
        assert.deepEqual(await refreshes[0], ['a'])
      })
  })
}
