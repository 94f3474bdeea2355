import { mkdirSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { defineConfig } from '@adonisjs/lucid'
import type { DatabaseConfig } from '@adonisjs/lucid/types/database'
import env from '#start/env'

const CONNECT_TIMEOUT_MS = 5_000

const connection = env.get('DB_CONNECTION')
const url = env.get('DATABASE_URL')

/** The name of the database on a PostgreSQL or MySQL server. */
export const database = URL.parse(url)?.pathname.slice(1)

const shared = {
  migrations: { naturalSort: true, paths: ['database/migrations'] },
  schemaGeneration: { enabled: false },
}

/** A relative path starts at `DATA_ROOT`, which `npm start` sets to the project's root. */
function sqliteFile(path: string): string {
  return path === ':memory:' ? path : resolve(env.get('DATA_ROOT', '.'), path)
}

if (connection === 'sqlite') mkdirSync(dirname(sqliteFile(url)), { recursive: true })

const connections: DatabaseConfig['connections'] = {
  sqlite: {
    ...shared,
    client: 'better-sqlite3',
    connection: { filename: sqliteFile(url) },
    useNullAsDefault: true,
  },

  // Lucid's types list only some of the drivers' options.
  postgres: {
    ...shared,
    client: 'pg',
    connection: { connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS } as object,
  },
  mysql: {
    ...shared,
    client: 'mysql2',
    connection: {
      uri: url,
      database,
      // Anemone sets the session's zone to match, whatever the server's is.
      timezone: 'Z',
      connectTimeout: CONNECT_TIMEOUT_MS,
    } as object,
  },
}

export default defineConfig({ connection, connections })
