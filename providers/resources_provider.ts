import type { ApplicationService } from '@adonisjs/core/types'
import { Database } from '@adonisjs/lucid/database'
import { noteDatabaseErrors } from '../src/resources/sql/error_origin.js'
import { setUpSqlite } from '../src/resources/sql/sqlite_setup.js'
import { shareTransactions } from '../src/resources/sql/transactions.js'

export default class ResourcesProvider {
  constructor(protected app: ApplicationService) {}

  /** Lucid's provider may boot before this one, and make the database at once. */
  register(): void {
    this.app.container.resolving(Database, (db) => {
      setUpSqlite(db)
      noteDatabaseErrors(db)
      shareTransactions(db)
    })
  }
}
