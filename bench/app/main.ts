import assert from 'node:assert/strict'
import autocannon from 'autocannon'
import { timeManyViewers } from '../live/refreshes.js'
import { type Server, startServer } from '../live/server.js'
import { interleave } from '../support/compare.js'
import { figure, figures, heading } from '../support/report.js'
import { buildRelease, buildToday } from './builds.js'
import { signIn } from './session.js'

const LIST = '/api/tickets?perPage=100&include=labels,assignee'
const ROUNDS = 9
const IMPORTED = 10_000

/** `BENCH_ONLY=list,pages` runs some of the comparisons. */
const isChosen = (name: string) => (process.env.BENCH_ONLY ?? name).split(',').includes(name)

async function start(entry: string, env?: Record<string, string>) {
  const server = await startServer(env, entry)
  const { origin } = new URL(server.board)
  return { ...server, origin, cookie: await signIn(origin) }
}
type App = Awaited<ReturnType<typeof start>>

async function cpuOf({ run }: Server, work: () => Promise<unknown>): Promise<number> {
  const before = await run('cpuMicroseconds')
  await work()
  return (await run('cpuMicroseconds')) - before
}

/** Requests for each second of the server's CPU time, which other load on the machine distorts least. */
async function rateOf(app: App, path: string, expected: RegExp): Promise<() => Promise<number>> {
  const request = { url: app.origin + path, headers: { cookie: app.cookie } }
  const response = await fetch(request.url, request)
  assert.match(await response.text(), expected)

  async function load(amount: number): Promise<number> {
    const cpu = await cpuOf(app, async () => {
      const { errors, non2xx } = await autocannon({
        ...request,
        connections: 10,
        amount,
        sampleInt: 20,
      })
      assert.equal(errors + non2xx, 0)
    })
    return (amount * 1e6) / cpu
  }
  // The compiler settles only after a thousand requests or so.
  await load(1000)
  return () => load(150)
}

async function compare(title: string, path: string, expected: RegExp, atLeast?: number) {
  const rates = await interleave(
    {
      'Today': await rateOf(today, path, expected),
      'The release': await rateOf(release, path, expected),
    },
    ROUNDS
  )
  heading(title)
  figures(rates, 'requests/s')
  figure(
    'Against the release',
    rates.Today / rates['The release'],
    '×',
    atLeast ? { atLeast } : undefined
  )
}

async function compareLists(title: string, app: App, old?: App) {
  const whole = /"Ticket 100".*"Label \d"/
  const rates = await interleave<string>(
    {
      'Today': await rateOf(app, LIST, whole),
      'Hand-written Lucid': await rateOf(app, '/lucid/tickets', whole),
      ...(old && { 'The release': await rateOf(old, LIST, whole) }),
    },
    ROUNDS
  )
  heading(`A signed-in list of 100 tickets with labels and assignee, on ${title}`)
  figures(rates, 'requests/s')
  figure('Against Lucid', rates.Today / rates['Hand-written Lucid'], '×', { atLeast: 3 })
  if (old) figure('Against the release', rates.Today / rates['The release'], '×', { atLeast: 1.5 })
}

async function importSeconds(app: App): Promise<number> {
  const rows = Array.from(
    { length: IMPORTED },
    (_, n) => `2,Imported ${n},Some text,doing,${n % 8},2030-06-01`
  )
  const body = ['projectId,title,body,status,points,dueOn', ...rows].join('\n')
  const headers = {
    'authorization': `Bearer ${await app.run('token')}`,
    'content-type': 'text/csv',
  }

  const cpu = await cpuOf(app, async () => {
    const response = await fetch(`${app.origin}/api/tickets/_import`, {
      method: 'POST',
      headers,
      body,
    })
    assert.match(await response.text(), new RegExp(`"created":${IMPORTED}\\b`))
  })
  return cpu / 1e6
}

const entry = buildToday()
const [today, release] = [await start(entry), await start(buildRelease())]

if (isChosen('list')) await compareLists('SQLite', today, release)
if (isChosen('list') && process.env.BENCH_DATABASE_URL) {
  const DATABASE_URL = process.env.BENCH_DATABASE_URL
  const DB_CONNECTION = DATABASE_URL.startsWith('mysql') ? 'mysql' : 'postgres'
  const other = await start(entry, { DATABASE_URL, DB_CONNECTION })
  await compareLists(DB_CONNECTION, other)
  await other.stop()
}

if (isChosen('pages')) {
  await compare('The middleware alone (/health)', '/health', /./)
  await compare('The board, with 30 tickets', '/projects/1', /Sign out[^]*Ticket 30/, 2)
  await compare("The admin's list of tickets", '/admin/tickets', /Ticket 20/, 2)
}

if (isChosen('viewers')) {
  const times = {
    'Today': await timeManyViewers(today),
    'The release': await timeManyViewers(release),
  }
  heading('From a commit until 500 viewers of the board have its new HTML')
  figure('Today', times.Today.all, 'ms')
  figure('The release', times['The release'].all, 'ms')
  figure('A page load meanwhile, today', times.Today.pageLoad, 'ms')
  figure('Against the release', times.Today.all / times['The release'].all, '×', { atMost: 0.333 })
}

if (isChosen('import')) {
  const times = await interleave(
    { 'Today': () => importSeconds(today), 'The release': () => importSeconds(release) },
    1
  )
  heading('An import of 10,000 tickets')
  figures(times, 's of CPU')
  figure("The release's time against today's", times['The release'] / times.Today, '×', {
    atLeast: 3,
  })
}

await Promise.all([today.stop(), release.stop()])
