import { BaseSchema } from '@adonisjs/lucid/schema'

export default class extends BaseSchema {
  async up() {
    this.schema.createTable('notes', (table) => {
      table.increments('id')
      table.string('text', 200).notNullable()
      table.datetime('created_at').notNullable()
    })
  }

  async down() {
    this.schema.dropTable('notes')
  }
}
