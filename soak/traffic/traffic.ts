import { setTimeout as delay } from 'node:timers/promises'
import type { Plan } from '../plan.js'
import { cycle, times } from '../support/lists.js'
import { until } from '../support/waiting.js'
import type { Cast } from './cast.js'
import type { Ledger } from './ledger.js'
import { Owner } from './owner.js'
import { readProject } from './reader.js'
import { editAsRivals } from './rivals.js'

type Step = (turn: number) => Promise<void>

const PAUSE_BETWEEN_STEPS = 20

/** The writers and readers. Each sends its next request when the last one has been answered. */
export class Traffic {
  #plan: Plan
  #ledger: Ledger
  #steps: Step[]
  #isRunning = false
  #loops: Promise<void>[] = []

  constructor(plan: Plan, cast: Cast, ledger: Ledger) {
    const { members, outsiders, projects, sharedTicketIds } = cast
    const [{ api }] = members
    const owners = times(plan.writers, () => new Owner(api, ledger, projects))
    const readers = times(plan.readers, (index) => (index % 2 ? members[0] : outsiders[0]))

    this.#plan = plan
    this.#ledger = ledger
    this.#steps = [
      ...owners.map(
        (owner): Step =>
          () =>
            owner.step()
      ),
      ...times(
        plan.writers,
        (): Step => (turn) => editAsRivals(api, ledger, cycle(sharedTicketIds, turn))
      ),
      ...readers.map(
        (user): Step =>
          (turn) =>
            readProject(user, cycle(projects, turn))
      ),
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
    return until('the writers make progress', () => this.#ledger.acknowledged >= goal)
  }

  async #repeat(step: Step): Promise<void> {
    for (let turn = 0; this.#isRunning; turn++) {
      await step(turn)
      await delay(PAUSE_BETWEEN_STEPS)
    }
  }
}
