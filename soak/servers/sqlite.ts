import { join } from 'node:path'
import Driver from 'better-sqlite3'
import type { Database } from './database.js'
import { scratch } from './processes.js'

export class Sqlite implements Database {
  readonly env: Database['env']

  constructor(name: string) {
    this.env = { DB_CONNECTION: 'sqlite', DATABASE_URL: join(scratch, `${name}.sqlite3`) }
  }

  async integrityErrors(): Promise<string[]> {
    const rows = await this.select<{ integrity_check: string }>('pragma integrity_check')
    return rows.map((row) => row.integrity_check).filter((finding) => finding !== 'ok')
  }

  async select<Row>(sql: string): Promise<Row[]> {
    const connection = new Driver(this.env.DATABASE_URL, { readonly: true })
    try {
      return connection.prepare(sql).all() as Row[]
    } finally {
      connection.close()
    }
  }
}
