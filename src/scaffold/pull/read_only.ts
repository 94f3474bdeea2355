import type { Database } from '@adonisjs/lucid/database'
import type { QueryClientContract, SqliteConfig } from '@adonisjs/lucid/types/database'

/**
 * Runs `read` on a connection. A SQLite file that is not open yet is opened read-only: the usual
 * way would switch it to WAL, or create it if its path is wrong.
 */
export async function whileReadOnly<Result>(
  db: Database,
  name: string,
  read: (client: QueryClientContract) => Promise<Result>
): Promise<Result> {
  const { config, connection: open } = db.manager.get(name)!
  if (open || config.client !== 'better-sqlite3') return read(db.connection(name))

  const settings: SqliteConfig['connection'] & { options?: object } = config.connection
  const connection = { ...settings, options: { ...settings.options, readonly: true } }
  const twin = `${name} (read-only)`

  db.manager.add(twin, { ...config, connection })
  try {
    return await read(db.connection(twin))
  } finally {
    await db.manager.release(twin)
  }
}
