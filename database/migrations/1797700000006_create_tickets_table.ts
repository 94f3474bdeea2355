import { BaseSchema } from '@adonisjs/lucid/schema'

export default class extends BaseSchema {
  async up() {
    this.schema.createTable('tickets', (table) => {
      table.increments('id')
      table
        .integer('project_id')
        .unsigned()
        .notNullable()
        .references('projects.id')
        .onDelete('RESTRICT')
        .index()
      table.string('title', 200).notNullable()
      table.text('body')
      table.string('status', 20).notNullable().defaultTo('open')
      table.integer('points')
      table.date('due_on')
      table.integer('assignee_id').unsigned().references('users.id').onDelete('SET NULL').index()
      table.datetime('created_at').notNullable()
      table.datetime('updated_at').notNullable()
    })
  }

  async down() {
    this.schema.dropTable('tickets')
  }
}
