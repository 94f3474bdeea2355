import assert from 'node:assert/strict'
import { interleave } from '../support/compare.js'
import { figure, heading } from '../support/report.js'
import { seedTickets } from './data.js'
import { getJson, startServer } from './start.js'

const ROWS = 1_000_000
const PER_PAGE = 200

const SORTS = {
  '-createdAt': 'distinct values',
  'status': 'three values',
  'points': 'ties and nulls',
}

/** Pages through the whole table, and gives the cursor of its last page. */
async function lastCursor(list: string): Promise<string> {
  const seen = new Set<number>()
  let [cursor, next] = ['', '']
  while (next !== null) {
    cursor = next
    const page = await getJson(`${list}&fields=id&cursor=${cursor}`)
    for (const { id } of page.records) seen.add(id)
    next = page.nextCursor
  }
  assert.equal(seen.size, ROWS)
  return cursor
}

const time = (url: string) => async () => {
  const start = performance.now()
  await getJson(url)
  return performance.now() - start
}

export async function compareCursors(database: string): Promise<void> {
  seedTickets(database, ROWS)
  const server = await startServer('adonis', database)
  heading('Cursor pages of 200 rows from a million, on an indexed sort')

  for (const [sort, values] of Object.entries(SORTS)) {
    const list = `${server.url}/api/tickets?perPage=${PER_PAGE}&sort=${sort}`
    const last = await lastCursor(list)
    const ms = await interleave(
      { first: time(`${list}&cursor=`), last: time(`${list}&cursor=${last}`) },
      200
    )
    figure(`First page by ${sort} (${values})`, ms.first, 'ms')
    figure('Last page against the first', ms.last / ms.first, '×', { atMost: 2 })
  }
  server.stop()
}
