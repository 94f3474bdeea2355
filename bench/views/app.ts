import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { IgnitorFactory } from '@adonisjs/core/factories'
import type { HttpContext } from '@adonisjs/core/http'

const providers = [() => import('../../providers/views_provider.js')]

const app = new IgnitorFactory()
  .withCoreConfig()
  .withCoreProviders()
  .merge({ rcFileContents: { providers } })
  .create(new URL('./', import.meta.url))
  .createApp('web')

await app.init()
await app.boot()

/** Serves one handler on loopback, in an app that has views and nothing else. */
export async function listen(handler: (ctx: HttpContext) => unknown) {
  const server = await app.container.make('server')
  server.getRouter().get('/', handler)
  await server.boot()

  const http = createServer(server.handle.bind(server)).listen(0, '127.0.0.1')
  await once(http, 'listening')

  const url = `http://127.0.0.1:${(http.address() as AddressInfo).port}/`
  return { url, close: () => http.close().closeAllConnections() }
}
