import { promisify } from 'node:util'
import type { KnexClient, KnexClientClass } from './knex_client.js'
import type { DriverConnection } from './session.js'
import { mysql } from './sql/mysql.js'
import type { Compiled } from './statements/observer.js'

/** The members of a `mysql2` connection that are used here. */
interface MysqlConnection extends DriverConnection {
  config: { timezone: string; typeCast: unknown }
  query(sql: string, done: (error: Error | null) => void): void
  destroy(): void
}

/** A Knex client for MySQL and MariaDB. */
export function mysqlClient(Base: KnexClientClass): KnexClientClass {
  return class MysqlClient extends Base {
    /** The `typeCast` of a query would replace the one that the app has given its connection. */
    _query(
      connection: MysqlConnection,
      statement: Compiled & { options?: { typeCast?: unknown } }
    ) {
      const { typeCast } = connection.config
      if (typeCast !== true && statement.options?.typeCast === mysql.readOptions.typeCast)
        statement.options = { ...statement.options, typeCast }
      return super._query(connection, statement)
    }
  }
}

const UTC = /^(Z|[+-]00:00)$/

/**
 * Puts each session in UTC if the driver's `timezone` is. That option does not reach the server, where
 * `now()` and `timestamp` columns follow the session's zone. The pool's `afterCreate` runs later, so
 * an app can still choose another. Lucid sets this method on each client, so no class can override it.
 */
export function alignSessionZone(client: KnexClient): void {
  const connect = client.acquireRawConnection.bind(client)
  client.acquireRawConnection = async () => {
    const connection = (await connect()) as MysqlConnection
    if (!UTC.test(connection.config.timezone)) return connection
    try {
      await promisify(connection.query).call(connection, "set time_zone = '+00:00'")
      return connection
    } catch (error) {
      connection.destroy()
      throw error
    }
  }
}
