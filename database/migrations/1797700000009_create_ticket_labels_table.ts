import { BaseSchema } from '@adonisjs/lucid/schema'

export default class extends BaseSchema {
  async up() {
    this.schema.createTable('ticket_labels', (table) => {
      table
        .integer('ticket_id')
        .unsigned()
        .notNullable()
        .references('tickets.id')
        .onDelete('CASCADE')
      table
        .integer('label_id')
        .unsigned()
        .notNullable()
        .references('labels.id')
        .onDelete('CASCADE')
        .index()
      table.primary(['ticket_id', 'label_id'])
    })
  }

  async down() {
    this.schema.dropTable('ticket_labels')
  }
}
