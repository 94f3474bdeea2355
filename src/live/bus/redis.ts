import logger from '@adonisjs/core/services/logger'
import { redis } from '@adonisjs/transmit/transports/redis'
import { Redis, type RedisOptions } from 'ioredis'

type Driver = ReturnType<typeof redis>

const isAway = new WeakSet<Redis>()

/**
 * Transmit's Redis transport, set up to outlive Redis: the app boots, writes and stops while Redis
 * is away, and an outage is logged once for each connection.
 *
 * @example
 * export default defineConfig({ transport: { driver: redisTransport('redis://127.0.0.1:6379') } })
 */
export function redisTransport(url: string, options: RedisOptions = {}): Driver {
  return () => {
    const template = new Redis(url, { keepAlive: 10_000, ...options, lazyConnect: true })
    // Transmit does not catch a subscribe that gives up, which would end the process.
    const patient = { lazyConnect: false, maxRetriesPerRequest: null }
    const connections: Redis[] = []

    // The transport keeps its two connections private, but makes them with `duplicate`.
    template.duplicate = () => {
      const connection = new Redis({ ...template.options, ...patient })
      logOutages(connection)
      connections.push(connection)
      return connection
    }

    const transport = redis(template as unknown as RedisOptions)()
    const publish = transport.publish.bind(transport)
    const subscribe = transport.subscribe.bind(transport)
    const [publisher] = connections
    let isClosed = false

    transport.publish = async (channel, message) => {
      // While Redis is away, messages would pile up in memory without a limit.
      if (!isAway.has(publisher)) await publish(channel, message)
    }
    transport.subscribe = (channel, handler) =>
      subscribe(channel, handler).catch((error) => {
        if (!isClosed) throw error
      })
    transport.disconnect = async () => {
      isClosed = true
      await Promise.all(connections.map(close))
    }
    return transport
  }
}

function logOutages(connection: Redis): void {
  connection.on('ready', () => isAway.delete(connection))
  connection.on('error', (error) => {
    if (!isAway.has(connection)) logger.warn({ err: error }, 'Redis is out of reach; trying again')
    isAway.add(connection)
  })
}

/** `quit` sends what is waiting, but would wait for an absent Redis for ever. */
async function close(connection: Redis): Promise<void> {
  const { promise: gaveUp, resolve } = Promise.withResolvers<void>()
  const deadline = setTimeout(resolve, isAway.has(connection) ? 0 : 1000)

  await Promise.race([connection.quit().catch(() => {}), gaveUp])
  clearTimeout(deadline)
  connection.disconnect()
}
