import type { TicketRow } from '../servers/database.js'
import { type Client, expect, retry } from '../support/client.js'
import type { limitConcurrency } from '../support/loops.js'
import { titlesIn } from '../support/observations.js'
import { Subscriber } from './subscriber.js'

const CARDS_IN_A_COLUMN = 100

export type Limiter = ReturnType<typeof limitConcurrency>

const liveElementsOf = (html: string) => [
  ...html.matchAll(/<anemone-live channel="(.+?)" proof="(.+?)" since="(.+?)"/g),
]

const channelsOf = (html: string) => String(liveElementsOf(html).map(([, channel]) => channel))

/** The URL that the browser's client makes of a page's `<Live>` elements. */
export function streamUrlOf(html: string): string {
  const watches = liveElementsOf(html).map(
    ([, channel, proof, since]) => `watch=${since}~${channel}.${proof}`
  )
  return `/__anemone/live?${watches.join('&')}`
}

/** An open tab, whose layout has a bare `<Live />`. It fetches itself again only when signalled. */
abstract class Page extends Subscriber {
  protected html = ''
  protected mayBeGone = false

  #limited: Limiter
  #liveHtml = ''
  #isStale = false
  #isRefreshing = false

  constructor(
    client: Client,
    path: string,
    protected id: number,
    limited: Limiter
  ) {
    super(client, path)
    this.#limited = limited
  }

  protected async connect(): Promise<void> {
    if (!this.#liveHtml) await this.refresh()

    await this.listen(streamUrlOf(this.#liveHtml), {}, (data) => {
      if (JSON.parse(data).changed) void this.refresh()
    })
  }

  async refresh(): Promise<void> {
    this.#isStale = true
    if (this.#isRefreshing) return

    this.#isRefreshing = true
    while (this.#isStale && !this.isClosed) await this.#limited(() => this.#fetch())
    this.#isRefreshing = false
  }

  async #fetch(): Promise<void> {
    this.#isStale = false
    const reply = await retry(() => this.client.get(this.path, { 'x-anemone-refresh': '1' }))
    if (reply.status === 404 && this.mayBeGone) return void (this.html = '')
    if (!expect(this.client, `Refresh of ${this.path}`, reply, 200)) return

    // A page that has read other rows watches those, on a new stream.
    if (channelsOf(reply.text) !== channelsOf(this.#liveHtml)) this.disconnect()
    this.html = this.#liveHtml = reply.text
  }
}

export class Board extends Page {
  readonly kind = 'boards'

  constructor(client: Client, projectId: number, limited: Limiter) {
    super(client, `/projects/${projectId}`, projectId, limited)
  }

  get view(): string[] {
    return titlesIn(this.html)
  }

  viewOf(rows: TicketRow[]): string[] {
    const ofProject = rows.filter((row) => row.projectId === this.id)
    const columns = [...Map.groupBy(ofProject, (row) => row.status).values()]
    return columns.flatMap((column) => column.slice(-CARDS_IN_A_COLUMN)).map((row) => row.title)
  }
}

/** Shows rows of three tables, and nothing while the ticket is in the bin. */
export class TicketPage extends Page {
  readonly kind = 'ticket pages'
  protected mayBeGone = true

  constructor(client: Client, ticketId: number, limited: Limiter) {
    super(client, `/tickets/${ticketId}`, ticketId, limited)
  }

  get view(): string[] {
    const status = /<dt>Status<\/dt>.*?>(Open|Doing|Done)</s.exec(this.html)?.[1]
    return status ? [status.toLowerCase(), ...titlesIn(this.html)] : []
  }

  viewOf(rows: TicketRow[]): string[] {
    const row = rows.find(({ id }) => id === this.id)
    return row ? [row.status, row.title, ...row.steps, ...row.comments] : []
  }
}
