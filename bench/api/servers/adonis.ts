import 'reflect-metadata'
import { createServer } from 'node:http'
import { IgnitorFactory } from '@adonisjs/core/factories'
import { announce, filename } from './listen.js'

const sqlite = { client: 'better-sqlite3', connection: { filename }, useNullAsDefault: true }
const providers = [
  () => import('@adonisjs/lucid/database_provider'),
  () => import('../../../src/lucid/provider.js'),
  () => import('../../../src/api/provider.js'),
]

const app = new IgnitorFactory()
  .withCoreConfig()
  .withCoreProviders()
  .merge({
    rcFileContents: { providers },
    config: { database: { connection: 'sqlite', connections: { sqlite } } },
  })
  .create(new URL('./', import.meta.url))
  .createApp('web')
await app.init()
await app.boot()

const { ComputedTicket, GuardedTicket, HookedTicket, PlainTicket, Ticket } =
  await import('./models.js')
const server = await app.container.make('server')
const router = server.getRouter()

router.use([() => import('@adonisjs/core/bodyparser_middleware')])
router.resourceful(
  {
    tickets: { model: async () => ({ default: Ticket }) },
    computed: { model: async () => ({ default: ComputedTicket }) },
    guarded: { model: async () => ({ default: GuardedTicket }) },
    hooked: { model: async () => ({ default: HookedTicket }) },
  },
  { prefix: '/api' }
)
router.get('/lucid/tickets', ({ request }) =>
  PlainTicket.query().orderBy('id').paginate(request.input('page', 1), request.input('perPage', 20))
)

await server.boot()
announce(createServer(server.handle.bind(server)).listen(0, '127.0.0.1'))
