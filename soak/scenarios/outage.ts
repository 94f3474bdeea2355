import { times } from '../support/lists.js'
import type { Report } from '../support/report.js'
import type { Cast } from '../traffic/cast.js'

/** Far above what is usual, and far below the minute for which a query may wait for the pool. */
const PROMPT_MS = 10_000

const ROUNDS = 4

/** Sends each kind of request while the database is away, often enough to reach both instances. */
export async function probeOutage({ members, projects }: Cast, report: Report): Promise<void> {
  const [{ api, browser }] = members
  const guest = api.with({})
  const [{ id }] = projects

  const probes = Object.entries({
    'a list': () => api.get('/api/tickets'),
    'a write': () => api.send('PATCH', `/api/projects/${id}`, { name: 'Soak' }),
    'a page': () => browser.get(`/projects/${id}`),
    'a streamed page': () => browser.get(`/projects/${id}/report`),
    "a guest's page": () => guest.get('/'),
    'readiness': () => guest.get('/ready'),
  })

  const results = await Promise.all(
    times(ROUNDS, () => probes)
      .flat()
      .map(async ([name, send]) => {
        const sentAt = performance.now()
        const { status } = await send()
        return { name, status, took: performance.now() - sentAt }
      })
  )

  const others = results.filter(({ status }) => status !== 503)
  report.none(
    'probes not answered with 503',
    others.map(({ name, status }) => `${name}: ${status}`)
  )
  report.atMost('slowest probe, ms', Math.max(...results.map(({ took }) => took)), PROMPT_MS)
}
