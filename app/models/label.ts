import { compose } from '@adonisjs/core/helpers'
import { BaseModel } from '@adonisjs/lucid/orm'
import type { ManyToMany } from '@adonisjs/lucid/types/relations'
import {
  anyone,
  resourcefulColumn,
  resourcefulManyToMany,
  withResourceful,
} from 'adonis-anemone/resources'
import Ticket from '#models/ticket'
import { isAdmin } from '#services/roles'

export default class Label extends compose(
  BaseModel,
  withResourceful({
    name: 'Label',
    description: 'A tag for tickets, shared by all projects.',
    accessControlFilters: {
      list: [anyone],
      read: [anyone],
      create: [isAdmin],
      update: [isAdmin],
      delete: [isAdmin],
    },
  })
) {
  @resourcefulColumn.unsignedint({ isPrimary: true, readOnly: true })
  declare id: number

  @resourcefulColumn.string({ minLength: 1, maxLength: 50 })
  declare name: string

  @resourcefulManyToMany(() => Ticket, { pivotTable: 'ticket_labels' })
  declare tickets: ManyToMany<typeof Ticket>
}
