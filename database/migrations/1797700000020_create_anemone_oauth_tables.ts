import { BaseSchema } from '@adonisjs/lucid/schema'

// Times are seconds since 1970, as in OAuth itself.
export default class extends BaseSchema {
  async up() {
    this.schema.createTable('anemone_oauth_clients', (table) => {
      table.string('id', 36).notNullable().primary()
      table.string('secret_hash', 64)
      table.string('user_id')
      table.text('metadata', 'mediumtext').notNullable()
      table.boolean('self_registered').notNullable()
      table.bigint('created_at').notNullable()
      table.bigint('first_authorized_at')
    })

    this.schema.createTable('anemone_oauth_records', (table) => {
      table.string('hash', 64).notNullable().primary()
      table.string('kind', 32).notNullable()
      table.string('grant_hash', 64).index()
      table.string('client_id', 36).index()
      table.string('user_id').index()
      table.text('payload', 'mediumtext').notNullable()
      table.bigint('expires_at').notNullable().index()
      table.bigint('consumed_at')
      table.bigint('revoked_at')
    })

    this.schema.createTable('anemone_oauth_keys', (table) => {
      table.integer('generation').notNullable().primary()
      table.text('encrypted_jwk').notNullable()
      table.bigint('expires_at')
    })
  }

  async down() {
    this.schema.dropTable('anemone_oauth_keys')
    this.schema.dropTable('anemone_oauth_records')
    this.schema.dropTable('anemone_oauth_clients')
  }
}
