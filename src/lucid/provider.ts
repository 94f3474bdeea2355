import type { ConnectionManagerContract } from '@adonisjs/lucid/types/database'
import { markAsDatabaseError } from './faults.js'
import { patchCompositeRelations } from './keys/relation_queries.js'
import { guardedClient, type KnexClient, type KnexClientClass } from './knex_client.js'
import { alignSessionZone, mysqlClient } from './mysql_client.js'
import { checkInternals, patch } from './patch.js'
import { patchPreloads } from './preloads.js'
import { patchModels } from './relations.js'
import { patchDeletedRows } from './soft_deletes/queries.js'
import { DIALECTS } from './sql/dialect_of.js'
import { sqliteClient } from './sqlite_client.js'
import { StatementObserver, statementReports } from './statements/observer.js'
import { patchTransactions } from './transactions.js'
import { patchWrites } from './writes.js'

/** Patches Lucid. It does so in `register`, because Lucid's provider may boot before this one. */
export default class LucidProvider {
  register(): void {
    checkInternals()
    patchConnections()
    patchTransactions()
    patchModels()
    patchPreloads()
    patchCompositeRelations()
    patchWrites()
    patchDeletedRows()
  }
}

/** Lucid takes no Knex client class, and emits `db:connection:connect` only after the first query. */
function patchConnections(): void {
  patch('ConnectionManager', 'connect', (connect: ConnectionManagerContract['connect']) => {
    return function (this: ConnectionManagerContract, name: string) {
      if (this.isConnected(name)) return
      connect.call(this, name)
      const { client, readClient } = this.get(name)!.connection!
      const dialect = DIALECTS[client!.client.driverName]
      const observer = dialect && new StatementObserver(name, dialect)
      if (observer) statementReports().observers.set(name, observer)
      for (const knex of new Set([client!, readClient!])) extend(knex.client, observer)
    }
  })
}

const DRIVER_CLIENTS: Record<string, typeof sqliteClient | undefined> = {
  'better-sqlite3': sqliteClient,
  'mysql2': mysqlClient,
}

function extend(client: KnexClient, observer?: StatementObserver): void {
  const Stock = client.constructor as KnexClientClass
  const Client = guardedClient(DRIVER_CLIENTS[client.driverName]?.(Stock) ?? Stock, observer)
  Object.setPrototypeOf(client, Client.prototype)
  if (client.driverName === 'mysql2') alignSessionZone(client)
  client.on('query-error', markAsDatabaseError)
}
