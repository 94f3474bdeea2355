import assert from 'node:assert/strict'
import autocannon from 'autocannon'
import { interleave, median } from '../support/compare.js'
import { figure, figures, heading } from '../support/report.js'
import { seedTickets } from './data.js'
import { getJson, startServer } from './start.js'

const ROWS = 10_000
const ROUNDS = 15
/** The compiler settles only after thousands of requests. */
const WARM_UP_ROUNDS = 6

const CONTENDERS = {
  'Anemone': ['adonis', '/api/tickets?perPage=100'],
  'With a computed field': ['adonis', '/api/computed?perPage=100'],
  'With a rule that reads the row': ['adonis', '/api/guarded?perPage=100'],
  'Anemone, building instances': ['adonis', '/api/hooked?perPage=100'],
  'Lucid paginate()': ['adonis', '/lucid/tickets?perPage=100'],
  'Feathers 5': ['feathers', '/tickets?$limit=100&$sort[id]=1'],
  'Bare Node': ['bare', '/'],
}

/** A contender counts only if it gives the whole page and the total. */
async function checkAnswer(url: string): Promise<void> {
  const { records, data, total, meta } = await getJson(url)
  const rows = records ?? data
  const { reference, ...stored } = rows[99]
  assert.deepEqual([rows.length, Object.keys(stored).length, stored.id], [100, 7, 100])
  assert.equal(reference !== undefined, url.includes('computed'))
  assert.equal(total ?? meta.total, ROWS)
}

async function load(url: string) {
  const result = await autocannon({ url, connections: 10, duration: 1 })
  assert.equal(result.errors + result.non2xx, 0)
  return { requests: result.requests.total, seconds: result.duration }
}

export async function compareLists(database: string): Promise<void> {
  seedTickets(database, ROWS)
  const measures: Record<string, () => Promise<number>> = {}
  const costs: Record<string, number[]> = {}
  const servers = []

  // Each has a process to itself, so that none pays for another's garbage.
  for (const [name, [program, path]] of Object.entries(CONTENDERS)) {
    const server = await startServer(program, database)
    servers.push(server)
    await checkAnswer(server.url + path)

    costs[name] = []
    measures[name] = async () => {
      const before = await server.cpuMicroseconds()
      const { requests, seconds } = await load(server.url + path)
      costs[name].push(((await server.cpuMicroseconds()) - before) / requests)
      return requests / seconds
    }
  }
  // They warm up in turn too, so that none sits idle while the others do.
  await interleave(measures, WARM_UP_ROUNDS)
  const rates = await interleave(measures, ROUNDS)
  for (const server of servers) server.stop()

  const lucid = rates['Lucid paginate()']
  heading('A page of 100 rows from 10,000 on SQLite, with the total')
  figures(rates, 'requests/s')
  figure('Anemone against Lucid', rates.Anemone / lucid, '×', { atLeast: 5 })
  figure('Anemone against Feathers', rates.Anemone / rates['Feathers 5'], '×', { atLeast: 1.3 })
  figure('Anemone as a share of bare Node', (100 * rates.Anemone) / rates['Bare Node'], '%')
  for (const name of ['With a computed field', 'With a rule that reads the row'])
    figure(`${name}, against Lucid`, rates[name] / lucid, '×', { atLeast: 4 })
  figure('Building instances, against Lucid', rates['Anemone, building instances'] / lucid, '×')

  heading("The server's CPU time for that page, which a busy machine distorts less")
  for (const [name, samples] of Object.entries(costs)) {
    figure(name, median(samples.slice(-ROUNDS)), 'µs')
  }
}
