import assert from 'node:assert/strict'
import autocannon from 'autocannon'
import { build } from 'vite'
import { startServer } from '../live/server.js'
import { interleave } from '../support/compare.js'
import { figure, figures, heading } from '../support/report.js'

const CREDENTIALS = { email: 'member@example.com', password: 'for the benchmark' }

const cookiesOf = (response: Response) =>
  response.headers
    .getSetCookie()
    .map((cookie) => cookie.split(';')[0])
    .join('; ')

async function signIn(origin: string): Promise<string> {
  const form = await fetch(`${origin}/login`)
  const html = await form.text()
  const response = await fetch(`${origin}/login`, {
    method: 'POST',
    redirect: 'manual',
    headers: { cookie: cookiesOf(form) },
    body: new URLSearchParams({
      _csrf: html.match(/name="_csrf" value="([^"]+)"/)![1],
      ...CREDENTIALS,
    }),
  })
  return cookiesOf(response)
}

async function requestsPerSecond(url: string, cookie: string, seconds: number): Promise<number> {
  const result = await autocannon({ url, headers: { cookie }, connections: 10, duration: seconds })
  assert.equal(result.errors + result.non2xx, 0)
  return result.requests.total / result.duration
}

await build({ logLevel: 'error' })
const server = await startServer()
const { origin } = new URL(server.board)
await server.run('addMember', CREDENTIALS)
const cookie = await signIn(origin)

const board = await fetch(server.board, { headers: { cookie } })
assert.match(await board.text(), /Demo Member[^]*Sign out/)

const MIDDLEWARE = 'Session, CSRF and auth alone (/health)'
const BOARD = 'The board'
const urls = {
  [MIDDLEWARE]: `${origin}/health`,
  [BOARD]: server.board,
  'The generated list of tickets': `${origin}/admin/tickets`,
}

const measures: Record<string, () => Promise<number>> = {}
for (const [name, url] of Object.entries(urls)) {
  await requestsPerSecond(url, cookie, 4)
  measures[name] = () => requestsPerSecond(url, cookie, 1)
}
const rates = await interleave(measures)
await server.stop()

heading("The example app's pages, for a member who is signed in by cookie")
figures(rates, 'requests/s')
figure("The middleware's share of a board request", (100 * rates[BOARD]) / rates[MIDDLEWARE], '%')
