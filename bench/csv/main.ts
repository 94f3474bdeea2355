import { fork } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { median, percentile } from '../support/compare.js'
import { figure, heading } from '../support/report.js'

const [SMALL, LARGE] = [10_000, 100_000]
const ROUNDS = 3
const MEGABYTE = 1024 * 1024
const PROBE_EVERY_MS = 50

const folder = mkdtempSync(join(tmpdir(), 'anemone-bench-'))
process.on('exit', () => rmSync(folder, { recursive: true, force: true }))
const server = fork(new URL('./server.ts', import.meta.url), [join(folder, 'csv.sqlite3')])
const [url] = await once(server, 'message')

async function request(path: string, init?: RequestInit): Promise<string> {
  const response = await fetch(url + path, init)
  const text = await response.text()
  if (!response.ok) throw new Error(`${path} answered ${response.status}: ${text}`)
  return text
}

const importFile = (body: string) =>
  request('/items/_import', { method: 'POST', headers: { 'content-type': 'text/csv' }, body })

function fileOf(rows: number): string {
  const row = (n: number) => `"Item ${n}, in full",open,${n % 100},${n % 900}.50,31.12.2026\n`
  return `Title,Status,Points,Price,Due On\n${Array.from({ length: rows }, (_, n) => row(n)).join('')}`
}

/** Calls `probe` again and again until the work is done. */
async function during<Sample>(work: Promise<unknown>, probe: () => Promise<Sample>) {
  let isDone = false
  const samples: Sample[] = []
  const probing = async () => {
    while (!isDone) {
      samples.push(await probe())
      await setTimeout(PROBE_EVERY_MS)
    }
  }
  await Promise.all([work.finally(() => (isDone = true)), probing()])
  return samples
}

async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now()
  await work()
  return performance.now() - start
}

/** How long the work takes, and how long the reads take that are sent meanwhile. */
async function timed(work: () => Promise<unknown>) {
  const time = milliseconds(work)
  const waits = await during(time, () => milliseconds(() => request('/items?cursor=')))
  return { seconds: (await time) / 1000, waits }
}

async function exportMegabytes(): Promise<number> {
  const memory = async () => Number(await request('/memory'))
  // What the import left behind takes more than one collection to go.
  await memory()
  return Math.max(...(await during(request('/items/_export'), memory))) / MEGABYTE
}

async function measure(rows: number) {
  await request('/all', { method: 'DELETE' })
  const file = fileOf(rows)
  let exported = ''

  const runs = {
    'import': await timed(() => importFile(file)),
    'export': await timed(async () => (exported = await request('/items/_export'))),
    'import of the export': await timed(() => importFile(exported)),
  }
  if (exported.split('\r\n').length !== rows + 2) throw new Error('The export lacks rows')
  return { runs, megabytes: await exportMegabytes() }
}

type Measured = Awaited<ReturnType<typeof measure>>

await measure(2_000)
const small: Measured[] = []
const large: Measured[] = []
for (let round = 0; round < ROUNDS; round++) {
  small.push(await measure(SMALL))
  large.push(await measure(LARGE))
}
server.disconnect()

for (const name of Object.keys(large[0].runs) as (keyof Measured['runs'])[]) {
  const secondsOf = (rounds: Measured[]) => median(rounds.map(({ runs }) => runs[name].seconds))
  const waits = large.flatMap(({ runs }) => runs[name].waits)

  heading(`CSV ${name} over HTTP, on SQLite`)
  figure('10,000 rows', secondsOf(small), 's')
  figure('100,000 rows', secondsOf(large), 's')
  figure('ten times the rows take', secondsOf(large) / secondsOf(small), '×', { atMost: 13 })
  figure('a read meanwhile, median', median(waits), 'ms')
  figure('a read meanwhile, slowest', percentile(waits, 1), 'ms', { atMost: 1000 })
}

const mostMegabytes = (rounds: Measured[]) => Math.max(...rounds.map(({ megabytes }) => megabytes))

heading("CSV export: the peak of the server's heap and buffers, once collected")
figure('10,000 rows', mostMegabytes(small), 'MB')
figure('100,000 rows', mostMegabytes(large), 'MB')
figure('ten times the rows take', mostMegabytes(large) / mostMegabytes(small), '×', { atMost: 1.1 })
