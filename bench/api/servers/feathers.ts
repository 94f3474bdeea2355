import { feathers } from '@feathersjs/feathers'
import { KnexService } from '@feathersjs/knex'
import { bodyParser, errorHandler, koa, rest } from '@feathersjs/koa'
import knex from 'knex'
import { announce, filename } from './listen.js'

const Model = knex({ client: 'better-sqlite3', connection: { filename }, useNullAsDefault: true })

const app = koa(feathers())
app.use(errorHandler())
app.use(bodyParser())
app.configure(rest())
app.use('tickets', new KnexService({ Model, name: 'tickets', paginate: { default: 20, max: 200 } }))

announce(await app.listen(0, '127.0.0.1'))
