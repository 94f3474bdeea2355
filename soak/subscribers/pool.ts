import type { Plan } from '../plan.js'
import type { TicketRow } from '../servers/database.js'
import { cycle, limitConcurrency, times, until } from '../support/loops.js'
import type { Fixtures } from '../traffic/fixtures.js'
import { Feed } from './feed.js'
import { Board, type Limiter, TicketPage } from './page.js'
import type { Subscriber } from './subscriber.js'

/** Every third subscriber is the outsider. */
const isOutsider = (index: number) => index % 3 === 0

const OPEN_TICKET_PAGES = 12

/** All the live connections of a run. */
export class SubscriberPool {
  #subscribers: Subscriber[]
  #ticketPages: TicketPage[] = []
  #fixtures: Fixtures
  /** The clients share the servers' machine, so boards take turns to be fetched. */
  #boardLimiter = limitConcurrency(16)
  #ticketLimiter = limitConcurrency(4)

  constructor(plan: Plan, fixtures: Fixtures) {
    this.#fixtures = fixtures
    this.#subscribers = [
      ...times(plan.feeds, (index) => feedFor(fixtures, index)),
      ...times(plan.pages, (index) => boardFor(fixtures, index, this.#boardLimiter)),
    ]
  }

  get connected(): number {
    return this.#subscribers.filter((subscriber) => subscriber.isConnected).length
  }

  async connect(): Promise<void> {
    for (const subscriber of this.#subscribers) void subscriber.stayConnected()
    await until('all subscribers are connected', () => this.connected === this.#subscribers.length)
  }

  /** Opens a ticket's page, and closes the oldest if there are too many. */
  async openTicket(id: number): Promise<void> {
    const page = new TicketPage(this.#fixtures.members[0].browser, id, this.#ticketLimiter)
    await page.refresh()
    void page.stayConnected()
    if (this.#ticketPages.push(page) > OPEN_TICKET_PAGES) this.#ticketPages.shift()!.close()
  }

  /** Describes each subscriber that has no stream, or does not show these rows. */
  *differences(rows: TicketRow[]): Generator<{ kind: Subscriber['kind']; problem: string }> {
    for (const subscriber of [...this.#ticketPages, ...this.#subscribers]) {
      const { kind, path, view, isConnected } = subscriber
      const { size } = new Set(view).symmetricDifference(new Set(subscriber.viewOf(rows)))
      if (size > 0) yield { kind, problem: `${path} differs by ${size} values` }
      else if (!isConnected) yield { kind, problem: `${path} is not connected` }
    }
  }

  close(): void {
    for (const subscriber of [...this.#ticketPages, ...this.#subscribers]) subscriber.close()
  }
}

/** The first four feeds follow all projects. The others follow one each, which may be hidden from them. */
function feedFor({ members, outsiders, projects }: Fixtures, index: number): Feed {
  const { api } = cycle(isOutsider(index) ? outsiders : members, index)
  const followed = index < 4 ? projects : [cycle(projects, index)]
  const visible = followed.filter(({ isPublic }) => isPublic || !api.isOutsider)

  const filter = `projectId:(${followed.map(({ id }) => id).join(' OR ')})`
  return new Feed(
    api,
    filter,
    visible.map(({ id }) => id)
  )
}

function boardFor(
  { members, outsiders, projects }: Fixtures,
  index: number,
  limited: Limiter
): Board {
  const { browser } = cycle(isOutsider(index) ? outsiders : members, index)
  const visible = projects.filter(({ isPublic }) => isPublic || !browser.isOutsider)
  return new Board(browser, cycle(visible, index).id, limited)
}
