import { dialect, numbersUpTo } from '../support/database.js'
import { db } from './app.js'

// A model may be declared only once the app has booted.
const { SMALL_MODELS, SPOKES } = await import('./models.js')

const ROWS = 1_000_000
const LARGE = ['bench_regions', 'bench_customers', 'bench_orders', 'bench_events']
const SMALL = ['bench_hubs', ...SMALL_MODELS.map(({ table }) => table)]

/** Only the keys and the foreign keys have an index. */
function create(table: string, count: number, columns: Record<string, string>) {
  const names = Object.keys(columns)
  const types = names.map((name) => `${name} ${name.endsWith('_id') ? 'integer' : 'varchar(60)'}`)
  return [
    `create table ${table} (id integer primary key, ${types})`,
    `insert into ${table} select n, ${Object.values(columns)} from ${numbersUpTo(count)} as numbers`,
    ...names
      .filter((name) => name.endsWith('_id'))
      .map((name) => `create index ${table}_${name} on ${table} (${name})`),
  ]
}

export async function dropTables(): Promise<void> {
  for (const table of [...LARGE, ...SMALL].toReversed())
    await db.rawQuery(`drop table if exists ${table}`)
}

export async function seed(): Promise<void> {
  const name = `concat('Name ', n * 7919 % ${ROWS})`
  const statements = [
    ...create('bench_regions', 2, { name }),
    ...create('bench_customers', ROWS, {
      name,
      email: `concat('customer', n, '@example.com')`,
      status: `case when n % 10 = 0 then 'closed' else 'active' end`,
      region_id: 'n % 2 + 1',
    }),
    ...create('bench_orders', ROWS, {
      title: `concat('Order ', n)`,
      customer_id: 'n % 100000 + 1',
    }),
    'create table bench_events (kind integer, title varchar(60))',
    `insert into bench_events select n % 100, concat('Event ', n) from ${numbersUpTo(ROWS)} as numbers`,
    ...create('bench_hubs', 20, { name }),
    ...SMALL.slice(1).flatMap((table, index) =>
      create(table, 50, { name, hub_id: index < SPOKES ? 'n % 2 + 1' : '0' })
    ),
    { sqlite: 'analyze', postgres: `vacuum analyze ${LARGE}`, mysql: `analyze table ${LARGE}` }[
      dialect
    ],
  ]
  await dropTables()
  await db.connection().transaction(async (trx) => {
    for (const statement of statements.slice(0, -1)) await trx.rawQuery(statement)
  })
  await db.rawQuery(statements.at(-1)!)
}
