import { compose } from '@adonisjs/core/helpers'
import { afterFetch, BaseModel, column } from '@adonisjs/lucid/orm'
import type { DateTime } from 'luxon'
import {
  anyone,
  resourcefulColumn,
  resourcefulComputed,
  ResourcefulStringType,
  withResourceful,
} from '../../../src/resources/index.js'

export class PlainTicket extends BaseModel {
  static table = 'tickets'

  @column({ isPrimary: true }) declare id: number
  @column() declare title: string
  @column() declare body: string
  @column() declare status: string
  @column() declare points: number | null
  @column.dateTime() declare createdAt: DateTime
  @column.dateTime() declare updatedAt: DateTime
}

export class Ticket extends compose(
  BaseModel,
  withResourceful({ accessControlFilters: { list: [anyone] } })
) {
  @resourcefulColumn.unsignedint({ isPrimary: true }) declare id: number
  @resourcefulColumn.string() declare title: string
  @resourcefulColumn.string() declare body: string
  @resourcefulColumn.string() declare status: string
  @resourcefulColumn.integer({ nullable: true }) declare points: number | null
  @resourcefulColumn.dateTime() declare createdAt: DateTime
  @resourcefulColumn.dateTime() declare updatedAt: DateTime
}

/** Its hook makes every row a model instance. */
export class HookedTicket extends Ticket {
  static table = 'tickets'

  @afterFetch()
  static look(): void {}
}

export class ComputedTicket extends Ticket {
  static table = 'tickets'

  @resourcefulComputed({ type: ResourcefulStringType() })
  get reference(): string {
    return `T-${this.id} ${this.status}`
  }
}

export class GuardedTicket extends Ticket {
  static table = 'tickets'

  @resourcefulColumn.string({
    readAccessControlFilters: [(_ctx, _app, { status }) => status !== 'secret'],
  })
  declare body: string
}
