import type { Plan } from '../plan.js'
import type { Database } from '../servers/database.js'
import { Audience } from '../subscribers/audience.js'
import { Client, NO_ANSWER } from '../support/client.js'
import { Observations } from '../support/observations.js'
import type { Report } from '../support/report.js'
import { within } from '../support/waiting.js'
import { assembleCast, type Cast } from '../traffic/cast.js'
import { Ledger } from '../traffic/ledger.js'
import { Traffic } from '../traffic/traffic.js'

/** How many requests a fault may cost, and with which statuses. */
interface Allowance {
  count?: number
  statuses: number[]
}

export const MAY_FAIL = {
  never: { count: 0, statuses: [] },
  // Only those that it had at that moment, and the clients keep fewer than 40 open.
  withOneOfTwoInstances: { count: 80, statuses: [NO_ANSWER, 502] },
  withTheOnlyInstance: { statuses: [NO_ANSWER] },
  // A download that has begun can only be broken off.
  withTheDatabase: { statuses: [NO_ANSWER, 503] },
} satisfies Record<string, Allowance>

interface Setting {
  plan: Plan
  report: Report
  database: Database
  origin: string
  adminPassword: string
}

/** Traffic and subscribers on one deployment, taken through faults and then audited. */
export class Run {
  readonly cast: Cast
  readonly traffic: Traffic
  readonly audience: Audience

  #setting: Setting
  #ledger: Ledger
  #observations: Observations
  #staleViews: string[] = []

  static async begin(setting: Setting): Promise<Run> {
    const { plan, report, origin, adminPassword } = setting
    const guest = new Client(origin, new Observations())
    const ledger = new Ledger()
    const cast = await assembleCast(guest, adminPassword, plan, ledger)

    const run = new Run(setting, cast, ledger, guest.observations)
    await run.audience.connect()
    report.figure('live connections', run.audience.connected)
    return run
  }

  private constructor(setting: Setting, cast: Cast, ledger: Ledger, observations: Observations) {
    this.cast = cast
    this.traffic = new Traffic(setting.plan, cast, ledger)
    this.audience = new Audience(setting.plan, cast)
    this.#setting = setting
    this.#ledger = ledger
    this.#observations = observations
  }

  /**
   * Causes a fault in the midst of traffic. Views are compared after each one, with the writers at
   * rest, since a later write would bring up to date a subscriber that had missed something.
   */
  async phase(name: string, mayFail: Allowance, fault: () => Promise<void>): Promise<void> {
    this.#setting.report.heading(`  ${name}`)

    this.traffic.start()
    await this.traffic.advance()
    await fault()
    await this.traffic.stop()
    await this.#compareViews(name)
    this.#checkFailures(mayFail)
  }

  /** Reports on the whole run, and gives the findings by name. */
  async audit(): Promise<Record<string, string[]>> {
    const { report, database } = this.#setting
    const seen = this.#observations
    const audit = this.#ledger.audit(await database.tickets())

    const findings = {
      'acknowledged writes lost': audit.lost,
      'writes doubled': audit.doubled,
      'half-applied batches': audit.halfApplied,
      'lost updates': audit.lostUpdates,
      'stored writes that were refused or never sent': audit.unaccounted,
      'subscribers whose final view differs from the database': this.#staleViews,
      'private rows seen by the outsider': seen.privateRowsSeenByOutsider,
      'answers that break the contract': seen.wrongAnswers,
    }

    report.heading('  In all')
    report.figure('requests', seen.requests)
    report.figure('acknowledged writes', this.#ledger.acknowledged)
    report.atLeast('public rows seen by the outsider', seen.publicRowsSeenByOutsider, 1)
    for (const [name, found] of Object.entries(findings)) report.none(name, found)
    return findings
  }

  #checkFailures({ count, statuses }: Allowance): void {
    const { report } = this.#setting
    const failures = this.#observations.takeFailures()
    const unexplained = failures
      .filter(({ status }) => !statuses.includes(status))
      .map(({ request, status }) => `${request}: ${status || 'no answer'}`)

    if (count === 0) return report.none('requests that failed', unexplained)
    if (count) report.atMost('requests that failed', failures.length, count)
    else report.figure('requests that failed', failures.length)
    report.none('of those, with a status that the fault does not explain', unexplained)
  }

  async #compareViews(phase: string): Promise<void> {
    const { plan, report, database } = this.#setting
    const startedAt = performance.now()

    const rows = await database.tickets()
    await within(plan.patience, () => this.audience.differences(rows).next().done)

    this.#staleViews.push(...this.audience.differences(rows).map((found) => `${phase}: ${found}`))
    report.figure('seconds spent waiting for subscribers', (performance.now() - startedAt) / 1000)
  }
}
