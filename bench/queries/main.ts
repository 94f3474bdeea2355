import assert from 'node:assert/strict'
import { dialectOf } from '../../src/lucid/index.js'
import { median } from '../support/compare.js'
import { figure, heading } from '../support/report.js'
import { db } from './app.js'
import { CASES } from './cases.js'
import { clock } from './clock.js'
import { dialect, dropTables, seed } from './data.js'

/** Quick queries are repeated until a round takes about this many milliseconds. */
const ROUND = 200

async function runSql(statements: string[]): Promise<unknown[][]> {
  const rows = []
  for (const statement of statements)
    rows.push(...dialectOf(db.connection()).rowsOf(await db.rawQuery(statement)))
  return rows.map((row) => Object.values(row))
}

const comparable = (rows: unknown[][]) => rows.flat().map((value) => Number(value) || value)

async function time(work: () => Promise<unknown>, times: number): Promise<number> {
  const start = clock.now()
  for (let run = 0; run < times; run++) await work()
  return (clock.now() - start) / times
}

/** The median of our times, and of the ratio within each round. The two take turns to go first. */
async function inPairs(ours: () => Promise<number>, theirs: () => Promise<number>, rounds: number) {
  const pairs = []
  for (let round = 0; round < rounds; round++) {
    const first = round % 2 === 0 ? await theirs() : undefined
    const ms = await ours()
    pairs.push({ ms, ratio: ms / (first ?? (await theirs())) })
  }
  return { ms: median(pairs.map(({ ms }) => ms)), ratio: median(pairs.map(({ ratio }) => ratio)) }
}

const { BENCH_CASE = '', BENCH_KEEP } = process.env

if (!BENCH_KEEP || !(await db.connection().schema.hasTable('bench_lines'))) await seed()
heading(
  `Queries on a million lines of 10,000 invoices, on ${dialect}, in ${clock.name}, against an expert's SQL`
)

for (const [name, { anemone, expert }] of Object.entries(CASES)) {
  if (!name.includes(BENCH_CASE)) continue
  const byHand = () => runSql(expert)
  assert.deepEqual(comparable(await anemone()), comparable(await byHand()), name)

  const times = Math.ceil(ROUND / (await time(byHand, 1)))
  const { ms, ratio } = await inPairs(
    () => time(anemone, times),
    () => time(byHand, times),
    times > 5 ? 21 : 5
  )
  figure(`${name} (${ms.toFixed(ms < 10 ? 1 : 0)} ms)`, ratio, '×', { atMost: 1.5 })
}

if (!BENCH_KEEP) await dropTables()
await db.manager.closeAll()
