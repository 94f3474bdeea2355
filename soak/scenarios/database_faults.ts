import type { DatabaseServer } from '../servers/database.js'
import type { Instance } from '../servers/instance.js'
import type { Reply } from '../support/client.js'
import { times } from '../support/loops.js'
import type { Report } from '../support/report.js'
import type { Fixtures } from '../traffic/fixtures.js'
import { MAY_FAIL, type Run } from './run.js'

/** Well above the usual time, and well below the minute for which a query may wait for the pool. */
const MAX_REFUSAL_MS = 10_000

/** The example's `statementTimeout` is 30 seconds, and nginx gives up after 60. */
const MAX_TIMEOUT_MS = 45_000

const ROUNDS = 4

/** Stops the database in each way, and suspends it. The instances must recover by themselves. */
export async function failDatabase(
  run: Run,
  database: DatabaseServer,
  instances: Instance[]
): Promise<void> {
  const { plan, report } = run.options
  const probes = probesOf(run.fixtures)

  async function recover(): Promise<void> {
    const backAt = performance.now()
    await Promise.all(instances.map((instance) => instance.untilReady()))
    report.figure('seconds to be ready again, with no restart', (performance.now() - backAt) / 1000)
    await run.traffic.advance()
  }

  for (const mode of ['clean', 'unclean'] as const) {
    await run.phase(`Restart of ${database.name} (${mode})`, MAY_FAIL.withTheDatabase, async () => {
      await database.stop(mode)
      await probe(probes, MAX_REFUSAL_MS, report)
      await database.start()
      await recover()
    })
  }

  await run.phase(`SIGSTOP of ${database.name}`, MAY_FAIL.withTheDatabase, async () => {
    const chosen = plan.waitsForTimeouts ? probes : { readiness: probes.readiness }
    await database.suspended(() => probe(chosen, MAX_TIMEOUT_MS, report))
    await recover()
  })
}

type Probes = Record<string, () => Promise<Reply>>

function probesOf({ members, projects }: Fixtures): Probes {
  const [{ api, browser }] = members
  const guest = api.with({})
  const [{ id }] = projects

  return {
    'a list': () => api.get('/api/tickets'),
    'a write': () => api.send('PATCH', `/api/projects/${id}`, { name: 'Soak' }),
    'a page': () => browser.get(`/projects/${id}`),
    'a streamed page': () => browser.get(`/projects/${id}/report`),
    "a guest's page": () => guest.get('/'),
    'readiness': () => guest.get('/ready'),
  }
}

/** Sends each request while the database is unavailable, often enough to reach every instance. */
async function probe(probes: Probes, maxMilliseconds: number, report: Report): Promise<void> {
  const results = await Promise.all(
    times(ROUNDS, () => Object.entries(probes))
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
  report.atMost('slowest probe, ms', Math.max(...results.map(({ took }) => took)), maxMilliseconds)
}
