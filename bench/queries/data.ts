import { dialect, numbersUpTo } from '../support/database.js'
import { db } from './app.js'

export const INVOICES = 10_000
export const LINES = 1_000_000

export { dialect }

/** This database's version of some SQL. */
export const byDialect = (versions: Record<typeof dialect, string>): string => versions[dialect]

/** Spread over 2025 and 2026. */
const soldAt = byDialect({
  sqlite: `datetime('2025-01-01', (n * 63) || ' seconds')`,
  postgres: `timestamptz '2025-01-01 00:00Z' + n * interval '63 seconds'`,
  mysql: `timestamp '2025-01-01 00:00:00' + interval (n * 63) second`,
})

const json = (text: string) => (dialect === 'postgres' ? `cast(${text} as jsonb)` : text)

export async function dropTables(): Promise<void> {
  for (const name of ['bench_lines', 'bench_invoices'])
    await db.connection().schema.dropTableIfExists(name)
}

export async function seed(): Promise<void> {
  await dropTables()
  await db.connection().schema.createTable('bench_invoices', (table) => void table.increments())
  await db.connection().schema.createTable('bench_lines', (table) => {
    table.increments()
    table.integer('invoice_id').notNullable()
    table.string('sku', 10).notNullable()
    table.integer('quantity').notNullable()
    table.decimal('amount', 10, 2).notNullable()
    table.datetime('sold_at').notNullable()
    table.jsonb('size')
    table.jsonb('tags')
  })

  await db.rawQuery(
    `insert into bench_invoices (id) select n from ${numbersUpTo(INVOICES)} as numbers`
  )
  await db.rawQuery(`insert into bench_lines
    select n, floor((n - 1) / ${LINES / INVOICES}) + 1, concat('S', n * 7 % 499), n * 13 % 11, (n * n % 99991) / 100.0,
      ${soldAt}, ${json(`concat('{"kg":', n * 31 % 1009, '}')`)}, ${json(`concat('["t', n % 97, '","u', n % 89, '"]')`)}
    from ${numbersUpTo(LINES)} as numbers`)
  await db.connection().schema.alterTable('bench_lines', (table) => {
    table.index('invoice_id')
    table.index('sold_at')
  })
  await db.rawQuery(
    byDialect({
      sqlite: 'analyze',
      postgres: 'vacuum analyze bench_lines, bench_invoices',
      mysql: 'analyze table bench_lines, bench_invoices',
    })
  )
}
