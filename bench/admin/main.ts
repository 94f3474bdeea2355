import assert from 'node:assert/strict'
import { interleave } from '../support/compare.js'
import { dialect } from '../support/database.js'
import { figure, heading } from '../support/report.js'
import { origin, stop } from './app.js'
import { dropTables, seed } from './data.js'

/** The path of each page, and a text that it must hold. */
type Pages = Record<string, [path: string, text: string]>

const picker = (text: string) => `/large/orders/1/edit?_search.customerId=${text}`

const quick = (text: string) => `${picker(text)}&_quick=1`

const LARGE: Pages = {
  'Index': ['/large', '100,000+'],
  'First list page, under a scope': ['/large/customers', 'of more than 100,000'],
  'First list page, with a relation to the other': ['/large/orders', 'Order 20'],
  'Detail with 450,000 related rows': ['/large/regions/2', 'of more than 100,000'],
  'Form with a picker': ['/large/orders/1/edit', 'Search to find others'],
  'Picker, for a text with many matches': [quick('Name+7'), 'Name 7919'],
  'Picker, for a text with one match': [quick('customer999991@'), 'Still searching'],
  'First list page of a table without a key': ['/large/events', 'Event 1'],
}

/** The picker asks for these after it has shown its first answer. */
const WHOLE_SEARCHES: Pages = {
  'Whole search, with many matches': [picker('Name+7'), 'The first matches'],
  'Whole search, with one match': [picker('customer999991@'), '1 match'],
}

const WIDE: Pages = {
  'Index': ['/wide', 'Bench small 498'],
  'A list': ['/wide/bench_small_498', '1–20 of 50'],
  'Detail with 150 relations': ['/wide/hubs/1', 'Small149'],
  'Search without a match': ['/wide/_search?q=nothing', 'Search the other 400 resources'],
}

async function time([path, text]: Pages[string]): Promise<number> {
  const start = performance.now()
  const response = await fetch(origin + path)
  const html = await response.text()
  const elapsed = performance.now() - start
  assert.ok(response.ok && html.includes(text), `${path}: ${html.slice(-1000)}`)
  return elapsed
}

async function measure(pages: Pages, target?: { atMost: number }): Promise<void> {
  const measures = Object.entries(pages).map(([name, page]) => [name, () => time(page)])
  const times = await interleave<string>(Object.fromEntries(measures))
  for (const [name, ms] of Object.entries(times)) figure(name, ms, 'ms', target)
}

await seed()
heading(`Generated pages of tables with a million rows each, on ${dialect}`)
await measure(LARGE, { atMost: 300 })
await measure(WHOLE_SEARCHES)
heading(`Generated pages of 500 resources, on ${dialect}`)
await measure(WIDE)

await dropTables()
await stop()
