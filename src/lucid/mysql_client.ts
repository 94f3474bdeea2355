import { promisify } from 'node:util'
import type { KnexClientClass } from './knex_client.js'
import type { DriverConnection } from './session.js'
import { mysql } from './sql/mysql.js'
import type { Compiled } from './statements/observer.js'

/** The members of a `mysql2` connection that are used here. */
interface MysqlConnection extends DriverConnection {
  config: { timezone: string; typeCast: unknown }
  query(sql: string, done: (error: Error | null) => void): void
  destroy(): void
}

const UTC = /^(Z|[+-]00:00)$/

/** A Knex client for MySQL and MariaDB. */
export function mysqlClient(Base: KnexClientClass): KnexClientClass {
  return class MysqlClient extends Base {
    /**
     * The driver's `timezone` does not reach the server, where `now()` and `timestamp` columns follow
     * the session's zone. The pool's `afterCreate` runs later, so an app can still choose another.
     */
    async acquireRawConnection(): Promise<MysqlConnection> {
      const connection = (await super.acquireRawConnection()) as MysqlConnection
      if (!UTC.test(connection.config.timezone)) return connection
      try {
        await promisify(connection.query).call(connection, "set time_zone = '+00:00'")
        return connection
      } catch (error) {
        connection.destroy()
        throw error
      }
    }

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
