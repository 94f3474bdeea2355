import { defineConfig } from '@adonisjs/lucid'

const url = process.env.BENCH_DATABASE_URL ?? ''

export const dialect = url ? (url.startsWith('mysql') ? 'mysql' : 'postgres') : 'sqlite'

const connection = url
  ? { client: dialect === 'mysql' ? 'mysql2' : 'pg', connection: url }
  : { client: 'better-sqlite3', connection: { filename: ':memory:' }, useNullAsDefault: true }

/** The server in `BENCH_DATABASE_URL`, or else SQLite in memory. */
export const database = defineConfig({
  connection: 'bench',
  connections: { bench: connection as never },
})

/** A subquery whose column `n` counts from 1. */
export const numbersUpTo = (count: number): string =>
  ({
    sqlite: `(with recursive up(n) as (select 1 union all select n + 1 from up where n < ${count}) select n from up)`,
    postgres: `(select cast(generate_series(1, ${count}) as bigint) as n)`,
    mysql: `(select seq as n from seq_1_to_${count})`,
  })[dialect]
