import { parseArgs } from 'node:util'
import { FULL, SHORT } from './plan.js'
import { soakCluster } from './scenarios/cluster.js'
import { soakBrokenWrites, soakMariaDb, soakSqlite } from './scenarios/single_instance.js'
import { crashes, LOGS, stopEverything } from './servers/processes.js'
import { Report } from './support/report.js'

const DEADLINE_MINUTES = 40

const { values: flags } = parseArgs({
  options: {
    'short': { type: 'boolean' },
    'broken': { type: 'boolean' },
    'only': { type: 'string' },
    'no-build': { type: 'boolean' },
  },
})

const SCENARIOS = new Map([
  ['postgres', soakCluster],
  ['mariadb', soakMariaDb],
  ['sqlite', soakSqlite],
])

async function soak(): Promise<void> {
  const plan = flags.short ? SHORT : FULL
  const report = new Report()

  if (flags.broken) {
    await soakBrokenWrites(report)
  } else if (flags.only !== undefined) {
    const scenario = SCENARIOS.get(flags.only)
    if (!scenario) return finish(1, `--only takes one of ${[...SCENARIOS.keys()].join(', ')}.`)
    await scenario(plan, report)
  } else {
    await soakCluster(plan, report)
    const [unnoticed] = await Promise.all([
      soakBrokenWrites(new Report(() => {})),
      report.section((section) => soakSqlite(plan, section)),
      flags.short || report.section((section) => soakMariaDb(plan, section)),
    ])

    report.heading('The same checks, on a write path that is broken on purpose')
    report.none('kinds of damage that went unnoticed', unnoticed)
  }

  report.heading('All processes')
  report.none('crashes', crashes)

  if (report.failures.length === 0) return finish(0, '\nThe soak passed.')
  return finish(1, `\nThe soak failed: ${report.failures.join('; ')}.`)
}

let isFinishing = false

async function finish(code: number, message: unknown): Promise<void> {
  if (isFinishing) return
  isFinishing = true

  console.log(message)
  if (code !== 0) console.log(`The servers' logs are in ${LOGS}`)
  await stopEverything()
  process.exit(code)
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => finish(1, `\nStopped by ${signal}.`))
}
process.on('uncaughtException', (error) => finish(1, error))
setTimeout(() => finish(1, `\nGave up after ${DEADLINE_MINUTES} minutes.`), DEADLINE_MINUTES * 60e3)

await soak().catch((error) => finish(1, error))
