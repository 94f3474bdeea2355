import { setTimeout as delay } from 'node:timers/promises'
import app from '@adonisjs/core/services/app'
import type { Database } from '@adonisjs/lucid/database'
import { faultOf } from './faults.js'
import { dialectOf } from './sql/dialect_of.js'

const POLL_INTERVAL_MS = 250

/** A server that was not told of a lost connection keeps its idle session for hours. */
const MAX_ANSWERS = 240

const FIND_SESSION = {
  postgres: 'select 1 from pg_stat_activity where pid = ?',
  mysql: 'select 1 from information_schema.processlist where id = ?',
}

/**
 * A server that stalls may still run a write or a commit after its connection was closed. This calls
 * back once it has ended that session, so that whatever the session wrote can be read.
 */
export async function afterLostSession(
  connection: string,
  sessionId: number | undefined,
  callback: () => void
): Promise<void> {
  if (sessionId === undefined) return

  for (let answers = 0; answers < MAX_ANSWERS;) {
    await delay(POLL_INTERVAL_MS, undefined, { ref: false })
    if (app.isTerminating) return
    try {
      if (!(await isOpen(connection, sessionId))) break
      answers++
    } catch (error) {
      if (faultOf(error) !== 'unavailable') break
    }
  }
  callback()
}

async function isOpen(connection: string, sessionId: number): Promise<boolean> {
  const db: Database = await app.container.make('lucid.db')
  const client = db.connection(connection, { mode: 'write' })
  const dialect = dialectOf(client)
  if (dialect.name === 'sqlite') return false
  return dialect.rowsOf(await client.rawQuery(FIND_SESSION[dialect.name], [sessionId])).length > 0
}
