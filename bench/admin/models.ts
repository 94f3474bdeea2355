import { compose } from '@adonisjs/core/helpers'
import { BaseModel } from '@adonisjs/lucid/orm'
import type { BelongsTo, HasMany } from '@adonisjs/lucid/types/relations'
import {
  anyone,
  resourcefulBelongsTo,
  resourcefulColumn,
  resourcefulHasMany,
  type ResourcefulOptions,
  withResourceful,
} from '../../src/resources/index.js'

const key = { isPrimary: true, readOnly: true }
const rules = ['list', 'read', 'create', 'update', 'delete'].map((name) => [name, [anyone]])

const Open = (options?: ResourcefulOptions) =>
  compose(
    BaseModel,
    withResourceful({ accessControlFilters: Object.fromEntries(rules), ...options })
  )

export class Region extends Open() {
  static table = 'bench_regions'

  @resourcefulColumn.unsignedint(key) declare id: number
  @resourcefulColumn.string() declare name: string
  @resourcefulHasMany(() => Customer) declare customers: HasMany<typeof Customer>
}

export class Customer extends Open({ scope: (query) => query.where('status', 'active') }) {
  static table = 'bench_customers'

  @resourcefulColumn.unsignedint(key) declare id: number
  @resourcefulColumn.string() declare name: string
  @resourcefulColumn.string() declare email: string
  @resourcefulColumn.unsignedint() declare regionId: number
  @resourcefulBelongsTo(() => Region) declare region: BelongsTo<typeof Region>
  @resourcefulHasMany(() => Order) declare orders: HasMany<typeof Order>
}

export class Order extends Open() {
  static table = 'bench_orders'

  @resourcefulColumn.unsignedint(key) declare id: number
  @resourcefulColumn.string() declare title: string
  @resourcefulColumn.unsignedint() declare customerId: number
  @resourcefulBelongsTo(() => Customer) declare customer: BelongsTo<typeof Customer>
}

export class Event extends Open({ readOnly: true }) {
  static table = 'bench_events'

  @resourcefulColumn.unsignedint() declare kind: number
  @resourcefulColumn.string() declare title: string
}

export class Hub extends Open() {
  static table = 'bench_hubs'

  @resourcefulColumn.unsignedint(key) declare id: number
  @resourcefulColumn.string() declare name: string
}

export const SPOKES = 150

/** With the hub they are 500. The first of them point at it. */
export const SMALL_MODELS = Array.from({ length: 499 }, (_, index) => {
  class Small extends Open({ name: `Small${index}` }) {
    static table = `bench_small_${index}`

    @resourcefulColumn.unsignedint(key) declare id: number
    @resourcefulColumn.string() declare name: string
    @resourcefulColumn.unsignedint() declare hubId: number
  }
  if (index < SPOKES) resourcefulHasMany(() => Small)(Hub.prototype as never, `small${index}`)
  return Small
})
