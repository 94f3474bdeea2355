import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { IgnitorFactory } from '@adonisjs/core/factories'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import { database } from '../support/database.js'

const providers = [
  () => import('@adonisjs/lucid/database_provider'),
  () => import('../../providers/anemone_provider.js'),
]

const root = mkdtempSync(join(tmpdir(), 'anemone-bench-'))
const app = new IgnitorFactory()
  .withCoreConfig()
  .withCoreProviders()
  .merge({ config: { database }, rcFileContents: { providers } })
  .create(pathToFileURL(`${root}/`))
  .createApp('web')

await app.init()
await app.boot()

export const db = await app.container.make('lucid.db')

const { Customer, Event, Hub, Order, Region, SMALL_MODELS } = await import('./models.js')
const server = await app.container.make('server')
const mounted = (Model: LucidModel) => ({ model: async () => ({ default: Model }) })

const large = {
  regions: mounted(Region),
  customers: mounted(Customer),
  orders: mounted(Order),
  events: mounted(Event),
}
const small = SMALL_MODELS.map((Model) => [Model.table, mounted(Model)])

await app.start(async () => {
  const router = server.getRouter()
  router.resourcefulPages(large, { prefix: '/large' })
  router.resourcefulPages(
    { hubs: mounted(Hub), ...Object.fromEntries(small) },
    { prefix: '/wide', search: true }
  )
  await server.boot()
})

const http = createServer(server.handle.bind(server)).listen(0, '127.0.0.1')
await once(http, 'listening')

export const origin = `http://127.0.0.1:${(http.address() as AddressInfo).port}`

export async function stop(): Promise<void> {
  http.close().closeAllConnections()
  await app.terminate()
  rmSync(root, { recursive: true })
}
