import { indent, literal } from '../code.js'
import type { Draft, DraftField } from './draft.js'

export function migrationSource({ table, fields }: Draft): string {
  return `import { BaseSchema } from '@adonisjs/lucid/schema'

export default class extends BaseSchema {
  async up() {
    this.schema.createTable('${table}', (table) => {
${indent(["table.increments('id')", ...fields.map(columnSource)].join('\n'), 3)}
      table.datetime('created_at').notNullable()
      table.datetime('updated_at').notNullable()
    })
  }

  async down() {
    this.schema.dropTable('${table}')
  }
}
`
}

function columnSource({ column, type, options, references }: DraftField): string {
  const [method, ...sizes] = type.column
  const calls = [`${method}(${[column, ...sizes].map(literal).join(', ')})`]

  // MySQL wants a foreign key as unsigned as the `increments` that it points at.
  if (references && type.variant !== 'string') calls.push('unsigned()')
  if (!options.nullable) calls.push('notNullable()')
  if (references) {
    calls.push(`references(${literal(`${references.table}.${references.column}`)})`)
    calls.push(`onDelete('${options.nullable ? 'SET NULL' : 'RESTRICT'}')`, 'index()')
  }
  return `table.${calls.join('.')}`
}
