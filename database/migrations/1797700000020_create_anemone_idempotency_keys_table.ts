import { BaseSchema } from '@adonisjs/lucid/schema'

export default class extends BaseSchema {
  async up() {
    this.schema.createTable('anemone_idempotency_keys', (table) => {
      table.string('id', 64).primary()
      table.string('fingerprint', 64).notNullable()
      table.text('reply', 'longtext')
      table.bigInteger('expires_at').notNullable().index()
    })
  }

  async down() {
    this.schema.dropTable('anemone_idempotency_keys')
  }
}
