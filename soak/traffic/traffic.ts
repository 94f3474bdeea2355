import { setTimeout as delay } from 'node:timers/promises'
import type { Plan } from '../plan.js'
import type { SubscriberPool } from '../subscribers/pool.js'
import { expect, isFailure, RETRY_AFTER } from '../support/client.js'
import { cycle, times, until } from '../support/loops.js'
import type { Project } from '../support/observations.js'
import { editConcurrently } from './concurrent_edits.js'
import type { Fixtures, User } from './fixtures.js'
import type { Ledger } from './ledger.js'
import { Lifecycle } from './lifecycle.js'
import { Writer } from './writer.js'

type Step = (turn: number) => Promise<void>

const PAUSE_BETWEEN_STEPS = 20

/** The writers and readers. Each sends its next request when the last one has been answered. */
export class Traffic {
  #plan: Plan
  #ledger: Ledger
  #lifecycles: Lifecycle[]
  #steps: Step[]
  #isRunning = false
  #loops: Promise<void>[] = []

  constructor(plan: Plan, fixtures: Fixtures, ledger: Ledger, subscribers: SubscriberPool) {
    const { members, outsiders, projects, sharedTicketIds } = fixtures
    const [{ api }] = members
    const writers = times(plan.writers, () => new Writer(api, ledger, projects))
    const readers = times(plan.readers, (index) => (index % 2 ? members[0] : outsiders[0]))

    this.#plan = plan
    this.#ledger = ledger
    this.#lifecycles = times(
      plan.writers,
      (index) => new Lifecycle(fixtures, ledger, subscribers, index)
    )
    this.#steps = [
      ...[...writers, ...this.#lifecycles].map((writer) => () => writer.step()),
      ...writers.map(
        () => (turn: number) => editConcurrently(api, ledger, cycle(sharedTicketIds, turn))
      ),
      ...readers.map((user) => (turn: number) => readProject(user, cycle(projects, turn))),
    ]
  }

  start(): void {
    this.#isRunning = true
    this.#loops = this.#steps.map((step) => this.#repeat(step))
  }

  /** Resolves when each writer knows what became of its last write. */
  async stop(): Promise<void> {
    this.#isRunning = false
    await Promise.all(this.#loops)
  }

  /** Waits until some more writes have been acknowledged. */
  advance(): Promise<void> {
    const goal = this.#ledger.acknowledged + this.#plan.writesPerStep
    return this.#until(() => this.#ledger.acknowledged >= goal)
  }

  /** Waits until each kind of write has been sent, however the writers' speeds differ. */
  untilEveryKind(): Promise<void> {
    return this.#until(() => this.#lifecycles.every(({ ticketsFinished }) => ticketsFinished > 0))
  }

  /** Gives up only if the writes cease, so a slow machine may take its time. */
  async #until(isDone: () => boolean): Promise<void> {
    while (!isDone()) {
      const before = this.#ledger.acknowledged
      await until('the writers make progress', () => isDone() || this.#ledger.acknowledged > before)
    }
  }

  async #repeat(step: Step): Promise<void> {
    for (let turn = 0; this.#isRunning; turn++) {
      await step(turn)
      await delay(PAUSE_BETWEEN_STEPS)
    }
  }
}

/** Reads a project through the API and its pages. The outsider tries the private ones too. */
async function readProject({ api, browser }: User, { id, isPublic }: Project): Promise<void> {
  const ofProject = api.isOutsider && !isPublic ? 404 : 200

  const reads = [
    { client: api, path: '/api/tickets?sort=-id&include=project', status: 200 },
    { client: api, path: `/api/tickets/_export?filter=projectId:${id}`, status: 200 },
    { client: api, path: `/api/projects/${id}/tickets?sort=-id`, status: ofProject },
    { client: browser, path: `/projects/${id}`, status: ofProject },
    { client: browser, path: `/projects/${id}/report`, status: ofProject },
  ]

  for (const { client, path, status } of reads) {
    const reply = await client.get(path)
    if (isFailure(reply)) await delay(RETRY_AFTER)
    else expect(client, `GET ${path}`, reply, status)
  }
}
