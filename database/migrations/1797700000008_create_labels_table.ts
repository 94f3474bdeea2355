import { BaseSchema } from '@adonisjs/lucid/schema'

export default class extends BaseSchema {
  async up() {
    this.schema.createTable('labels', (table) => {
      table.increments('id')
      table.string('name', 50).notNullable().unique()
    })
  }

  async down() {
    this.schema.dropTable('labels')
  }
}
