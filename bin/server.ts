import { createServer, type RequestListener } from 'node:http'
import { setTimeout as delay } from 'node:timers/promises'
import type { ApplicationService } from '@adonisjs/core/types'
import { createIgnitor, reportFailure } from './ignitor.js'

/**
 * When an instance stops, all of its streams reconnect to the others at once. Node lets only 511
 * connections wait to be accepted, and AdonisJS has no setting for that.
 */
function createRoomyServer(handler: RequestListener) {
  const server = createServer(handler)
  const listen = server.listen.bind(server)
  return Object.assign(server, {
    listen: (port: number, host: string) => listen(port, host, 16_384),
  })
}

/** Finishes the requests that are under way, and gives up on those that take too long. */
async function shutDown(app: ApplicationService) {
  if (!app.isReady) process.exit()

  const { default: env } = await import('#start/env')
  const wait = env.get('SHUTDOWN_DELAY', 0)
  const timeout = env.get('SHUTDOWN_TIMEOUT', 25)

  function giveUp() {
    console.error(`Still busy after ${timeout} seconds (SHUTDOWN_TIMEOUT). Stopping anyway.`)
    process.exit(1)
  }
  setTimeout(giveUp, (wait + timeout) * 1000).unref()

  // The last hook runs first: `/ready` already says 503, and the port stays open for the delay.
  app.terminating(() => delay<void>(wait * 1000))
  await app.terminate()
}

try {
  await createIgnitor()
    .tap((app) => {
      app.listen('SIGTERM', () => shutDown(app))
      app.listenIf(app.managedByPm2, 'SIGINT', () => shutDown(app))
    })
    .httpServer()
    .start(createRoomyServer)
} catch (error) {
  await reportFailure(error)
  // An open port, or a connection to Redis, would keep a half-started process alive.
  process.exit()
}
