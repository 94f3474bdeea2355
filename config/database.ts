import { mkdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { defineConfig } from '@adonisjs/lucid'
import env from '#start/env'

const connection = env.get('DB_CONNECTION')
const url = env.get('DATABASE_URL')
const shared = {
  migrations: { naturalSort: true, paths: ['database/migrations'] },
  schemaGeneration: { enabled: false },
}

if (connection === 'sqlite') mkdirSync(dirname(url), { recursive: true })

export default defineConfig({
  connection,
  connections: {
    sqlite: {
      ...shared,
      client: 'better-sqlite3',
      connection: { filename: url },
      useNullAsDefault: true,
    },
    postgres: { ...shared, client: 'pg', connection: url },
    mysql: { ...shared, client: 'mysql2', connection: { uri: url } as object },
  },
})
