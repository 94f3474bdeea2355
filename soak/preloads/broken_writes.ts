// Loaded into an instance on SQLite, to do each kind of damage that the soak claims to find.
import { subscribe } from 'node:diagnostics_channel'
import type { IncomingMessage } from 'node:http'
import Driver from 'better-sqlite3'

// A retry writes again, and of two edits the later overwrites the earlier.
subscribe('http.server.request.start', (message) => {
  const { headers } = (message as { request: IncomingMessage }).request
  delete headers['idempotency-key']
  delete headers['if-match']
})

const DELETE_LAST_TICKET = 'delete from tickets where id = (select max(id) from tickets)'

let ticketsInserted = 0

function sabotage(database: Driver.Database, sql: string): string {
  if (sql.startsWith('BEGIN')) ticketsInserted = 0
  if (sql.startsWith('insert into `tickets`')) ticketsInserted++

  // A batch that succeeds loses its last row, and one that fails keeps its first rows.
  if (sql.startsWith('COMMIT') && ticketsInserted > 1) database.exec(DELETE_LAST_TICKET)
  if (/^ROLLBACK;?$/.test(sql)) return 'COMMIT'

  // Every project counts as public.
  return sql.replaceAll('`is_public` = ?', '? is not null')
}

const { prepare } = Driver.prototype
Driver.prototype.prepare = function (this: Driver.Database, sql: string) {
  return prepare.call(this, sabotage(this, sql))
}

// No write is announced to subscribers.
const { Bus } = await import('../../build/src/live/bus/bus.js')
Bus.prototype.sendChange = () => {}

// Updates leave no history.
const { RecordHistory } = await import('../../build/src/resources/history/entries.js')
RecordHistory.addUpdates = async () => {}

// The file of a `PUT` never reaches the disk.
const { FolderDisk } = await import('../../build/src/resources/files/disks.js')
const { take } = FolderDisk.prototype
FolderDisk.prototype.take = async function (key: string, path: string) {
  if (key.includes('/_uploads/')) await take.call(this, key, path)
}

// A transaction's first handler runs before the commit, and its others never.
const { Transaction } = await import('../../build/src/lucid/transaction.js')
const served = new WeakSet<object>()
Transaction.prototype.after = function (event: string, handler: () => unknown) {
  if (event !== 'commit' || served.has(this)) return
  served.add(this)
  void handler()
}
