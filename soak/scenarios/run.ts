import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { auditFiles } from '../audits/files.js'
import { auditHistory } from '../audits/history.js'
import type { Plan } from '../plan.js'
import { type Database, readHistory, readTickets } from '../servers/database.js'
import { SubscriberPool } from '../subscribers/pool.js'
import { Client, NO_REPLY } from '../support/client.js'
import { within } from '../support/loops.js'
import { Observations } from '../support/observations.js'
import type { Report } from '../support/report.js'
import { createFixtures, type Fixtures } from '../traffic/fixtures.js'
import { Ledger } from '../traffic/ledger.js'
import { Traffic } from '../traffic/traffic.js'

/** How many requests a fault may cost, and with which statuses. */
interface Allowance {
  count?: number
  statuses: number[]
}

export const MAY_FAIL = {
  never: { count: 0, statuses: [] },
  // Only requests in flight can fail, and the clients keep fewer than 40 open.
  withOneOfTwoInstances: { count: 80, statuses: [NO_REPLY, 502] },
  withTheOnlyInstance: { statuses: [NO_REPLY] },
  // A download that has begun can only be broken off.
  withTheDatabase: { statuses: [NO_REPLY, 503] },
} satisfies Record<string, Allowance>

interface RunOptions {
  plan: Plan
  report: Report
  database: Database
  /** The instances' `DATA_ROOT`. */
  folder: string
  origin: string
  adminPassword: string
}

/** Traffic and subscribers on one deployment, taken through faults and then audited. */
export class Run {
  readonly options: RunOptions
  readonly fixtures: Fixtures
  readonly traffic: Traffic
  readonly subscribers: SubscriberPool

  #ledger: Ledger
  #observations: Observations
  #staleViews = {
    'feeds': [] as string[],
    'boards': [] as string[],
    'ticket pages': [] as string[],
  }

  /** Connects the subscribers, and sends each kind of write with no fault. */
  static async begin(options: RunOptions): Promise<Run> {
    const { plan, report, origin, adminPassword } = options
    const guest = new Client(origin, new Observations())
    const ledger = new Ledger()
    const fixtures = await createFixtures(guest, adminPassword, plan, ledger)

    const run = new Run(options, fixtures, ledger, guest.observations)
    await run.subscribers.connect()
    report.figure('live connections', run.subscribers.connected)
    await run.phase('No fault', MAY_FAIL.never, () => run.traffic.untilEveryKind())
    return run
  }

  private constructor(
    options: RunOptions,
    fixtures: Fixtures,
    ledger: Ledger,
    observations: Observations
  ) {
    this.fixtures = fixtures
    this.subscribers = new SubscriberPool(options.plan, fixtures)
    this.traffic = new Traffic(options.plan, fixtures, ledger, this.subscribers)
    this.options = options
    this.#ledger = ledger
    this.#observations = observations
  }

  /**
   * Causes a fault during traffic. Views are compared after each one, with the writers
   * stopped, since a later write would refresh a subscriber that had missed a change.
   */
  async phase(name: string, mayFail: Allowance, fault: () => Promise<void>): Promise<void> {
    this.options.report.heading(`  ${name}`)

    this.traffic.start()
    await this.traffic.advance()
    await fault()
    await this.traffic.stop()
    await this.#compareViews(name)
    this.#checkFailures(mayFail)
  }

  /** Reports on the whole run, and returns the findings by name. */
  async audit(): Promise<Record<string, string[]>> {
    const { report, database, folder } = this.options
    const seen = this.#observations
    const [tickets, history] = await Promise.all([readTickets(database), readHistory(database)])
    const ran = readFileSync(join(folder, 'after_commit.log'), 'utf8').trimEnd().split('\n')
    const audit = this.#ledger.audit(tickets)
    const work = this.#ledger.auditWork(ran, tickets)

    const findings = {
      'acknowledged writes lost': audit.lost,
      'writes doubled': audit.doubled,
      'half-applied batches': audit.halfApplied,
      'lost updates': audit.lostUpdates,
      'stored writes that were refused or never sent': audit.unaccounted,
      'tickets in a state that no whole write gave them': audit.wrongStates,
      'rows whose file is missing or damaged': auditFiles(tickets, join(folder, 'data/files')),
      'tickets whose history disagrees with the row': auditHistory(tickets, history),
      'after-commit work that ran for an undone write': work.undone,
      'after-commit work that did not run before the answer': work.skipped,
      'stale feeds': this.#staleViews.feeds,
      'stale boards': this.#staleViews.boards,
      'stale ticket pages': this.#staleViews['ticket pages'],
      'private rows seen by the outsider': seen.privateRowsSeenByOutsider,
      'answers that break the contract': seen.wrongReplies,
    }

    report.heading('  In all')
    report.figure('requests', seen.requests)
    report.figure('acknowledged writes', this.#ledger.acknowledged)
    report.atLeast('writes undone by a hook that threw', this.#ledger.undoneByHooks, 1)
    report.atLeast('rows with a file', tickets.filter((row) => row.attachment).length, 1)
    report.figure('history entries', history.length)
    report.figure('after-commit handlers run', ran.length)
    report.atLeast('public rows seen by the outsider', seen.publicRowsSeenByOutsider, 1)
    for (const [name, found] of Object.entries(findings)) report.none(name, found)
    return findings
  }

  #checkFailures({ count, statuses }: Allowance): void {
    const { report } = this.options
    const failures = this.#observations.takeFailures()
    const unexplained = failures
      .filter(({ status }) => !statuses.includes(status))
      .map(({ request, status }) => `${request}: ${status || 'no reply'}`)

    if (count === 0) return report.none('requests that failed', unexplained)
    if (count) report.atMost('requests that failed', failures.length, count)
    else report.figure('requests that failed', failures.length)
    report.none('of those, with a status that the fault does not explain', unexplained)
  }

  async #compareViews(phase: string): Promise<void> {
    const { plan, report, database } = this.options
    const startedAt = performance.now()

    const tickets = await readTickets(database)
    const rows = tickets.filter(({ isDeleted }) => !isDeleted)
    await within(plan.catchUpTimeout, () => this.subscribers.differences(rows).next().done)

    for (const { kind, problem } of this.subscribers.differences(rows))
      this.#staleViews[kind].push(`${phase}: ${problem}`)
    report.figure('seconds spent waiting for subscribers', (performance.now() - startedAt) / 1000)
  }
}
