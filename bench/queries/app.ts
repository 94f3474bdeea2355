import { IgnitorFactory } from '@adonisjs/core/factories'
import { HttpContextFactory } from '@adonisjs/core/factories/http'
import { compose } from '@adonisjs/core/helpers'
import { BaseModel } from '@adonisjs/lucid/orm'
import type { HasMany } from '@adonisjs/lucid/types/relations'
import type { DateTime } from 'luxon'
import { database } from '../support/database.js'

const providers = [
  () => import('@adonisjs/lucid/database_provider'),
  () => import('../../src/lucid/provider.js'),
]

// The clock follows one connection.
database.connections.bench.pool = { min: 1, max: 1 }

const app = new IgnitorFactory()
  .withCoreConfig()
  .withCoreProviders()
  .merge({ config: { database }, rcFileContents: { providers } })
  .create(new URL('./', import.meta.url))
  .createApp('web')

await app.init()
await app.boot()

const {
  anyone,
  resource,
  resourcefulAggregate,
  resourcefulColumn,
  resourcefulHasMany,
  withResourceful,
} = await import('../../src/resources/index.js')
const open = { accessControlFilters: { list: [anyone], read: [anyone] } }

class Line extends compose(BaseModel, withResourceful(open)) {
  static table = 'bench_lines'

  @resourcefulColumn.unsignedint({ isPrimary: true }) declare id: number
  @resourcefulColumn.integer() declare invoiceId: number
  @resourcefulColumn.string() declare sku: string
  @resourcefulColumn.integer() declare quantity: number
  @resourcefulColumn.decimal({ precision: 10, scale: 2 }) declare amount: string
  @resourcefulColumn.dateTime() declare soldAt: DateTime
  @resourcefulColumn.object({ properties: { kg: { type: 'number' } } }) declare size: object
  @resourcefulColumn.array({ items: { type: 'string' } }) declare tags: string[]
}

class Invoice extends compose(BaseModel, withResourceful(open)) {
  static table = 'bench_invoices'

  @resourcefulColumn.unsignedint({ isPrimary: true }) declare id: number
  @resourcefulHasMany(() => Line) declare lines: HasMany<typeof Line>
  @resourcefulAggregate('lines', 'count') declare lineCount: number
  @resourcefulAggregate('lines', 'sum:amount') declare total: string
}

const ctx = new HttpContextFactory().create()

export const db = await app.container.make('lucid.db')
export const invoices = resource(Invoice, ctx)
export const lines = resource(Line, ctx)
