import type { TicketRow } from '../servers/database.js'
import type { Client } from '../support/client.js'
import { Subscriber } from './subscriber.js'

type Ticket = Pick<TicketRow, 'id' | 'title' | 'body'>

const describe = ({ id, title, body }: Ticket) => `${id} ${title} ${body}`

/** Keeps a copy of tickets from `_events`, as `EventSource` would. */
export class Feed extends Subscriber {
  readonly kind = 'feeds'

  #projectIds: number[]
  #tickets = new Map<number, string>()
  #lastEventId?: string

  /** `projectIds` are those whose tickets this client should get under the filter. */
  constructor(client: Client, filter: string, projectIds: number[]) {
    super(client, `/api/tickets/_events?${new URLSearchParams({ filter, snapshot: 'true' })}`)
    this.#projectIds = projectIds
  }

  get view(): string[] {
    return [...this.#tickets.values()]
  }

  viewOf(rows: TicketRow[]): string[] {
    return rows.filter((row) => this.#projectIds.includes(row.projectId)).map(describe)
  }

  protected connect(): Promise<void> {
    const headers = this.#lastEventId ? { 'last-event-id': this.#lastEventId } : {}

    return this.listen(this.path, headers, (data, eventId) => {
      const { op, id, record } = JSON.parse(data)
      this.#lastEventId = eventId
      if (op === 'reset') this.#tickets.clear()
      else if (op === 'deleted') this.#tickets.delete(id)
      else this.#tickets.set(id, describe(record))
    })
  }
}
