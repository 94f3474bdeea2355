import { compose } from '@adonisjs/core/helpers'
import { BaseModel } from '@adonisjs/lucid/orm'
import { anyone, resourcefulColumn, signedIn, withResourceful } from 'adonis-anemone/resources'
import type { DateTime } from 'luxon'

export default class Note extends compose(
  BaseModel,
  withResourceful({
    name: 'Note',
    accessControlFilters: {
      list: [anyone],
      read: [anyone],
      create: [signedIn],
      update: [signedIn],
      delete: [signedIn],
    },
  })
) {
  @resourcefulColumn.unsignedint({ isPrimary: true, readOnly: true })
  declare id: number

  @resourcefulColumn.string({ minLength: 1, maxLength: 200 })
  declare text: string

  @resourcefulColumn.dateTime({ autoCreate: true })
  declare createdAt: DateTime
}
