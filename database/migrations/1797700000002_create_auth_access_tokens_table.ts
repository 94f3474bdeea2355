import { BaseSchema } from '@adonisjs/lucid/schema'

export default class extends BaseSchema {
  async up() {
    this.schema.createTable('auth_access_tokens', (table) => {
      table.increments('id')
      table
        .integer('tokenable_id')
        .unsigned()
        .notNullable()
        .references('users.id')
        .onDelete('CASCADE')
      table.string('type').notNullable()
      table.string('name')
      table.string('hash').notNullable()
      table.text('abilities').notNullable()
      table.datetime('created_at')
      table.datetime('updated_at')
      table.datetime('last_used_at')
      table.datetime('expires_at')
    })
  }

  async down() {
    this.schema.dropTable('auth_access_tokens')
  }
}
