import { isDeepStrictEqual } from 'node:util'
import type { TicketRow } from '../servers/database.js'

/** The outcome of a write as its writer saw it. A failure without a retry is `unknown`. */
export type Outcome = 'acknowledged' | 'refused' | 'unknown'

/** All that a lifecycle writes to a ticket. */
export interface TicketState extends Pick<
  TicketRow,
  'title' | 'status' | 'isDeleted' | 'steps' | 'comments'
> {
  file: string | null
}

export interface Audit {
  lost: string[]
  doubled: string[]
  halfApplied: string[]
  lostUpdates: string[]
  unaccounted: string[]
  wrongStates: string[]
}

/** The writers' own log, kept from their answers alone. A write is named by the title it gives. */
export class Ledger {
  acknowledged = 0
  undoneByHooks = 0

  #titles = new Map<string, Outcome>()
  #removed = new Set<string>()
  #batches: string[][] = []
  #words = new Map<string, Outcome>()
  /** The states that each ticket of a lifecycle may be in. A purged one has `undefined`. */
  #states = new Map<number, (TicketState | undefined)[]>()
  #names = new Map<string, Outcome>()
  #awaitedWork: string[] = []

  /** Notes one request, which gave tickets these titles and took others away. */
  noteWrite(outcome: Outcome, titles: string[], removed: string[] = []): void {
    if (outcome === 'acknowledged') this.acknowledged++
    for (const title of titles) this.#titles.set(title, outcome)
    for (const title of removed) this.#removed.add(title)
    if (titles.length > 1) this.#batches.push(titles)
  }

  /** Notes a word that was added to the body of a shared ticket. */
  noteAppend(outcome: Outcome, word: string): void {
    if (outcome === 'acknowledged') this.acknowledged++
    this.#words.set(word, outcome)
  }

  /** Notes a lifecycle's write. After an unknown outcome, the ticket may be in either state. */
  noteChange(outcome: Outcome, id: number, change: Partial<TicketState> | 'purge'): void {
    if (outcome === 'refused') return
    if (outcome === 'acknowledged') this.acknowledged++
    const [before] = this.#states.get(id) ?? []
    const after = change === 'purge' ? undefined : { ...before!, ...change }
    this.#states.set(id, outcome === 'unknown' ? [before, after] : [after])
  }

  /** Notes the titles, steps and comments of a lifecycle's write, which each have after-commit work. */
  noteNames(outcome: Outcome, names: string[], { wasRetried = false } = {}): void {
    for (const name of names) this.#names.set(name, outcome)
    // A retry may be answered for an attempt whose process died just after the commit.
    if (outcome === 'acknowledged' && !wasRetried) this.#awaitedWork.push(...names)
  }

  /** Compares the names for which after-commit work ran with the writes that were kept. */
  auditWork(ran: string[], tickets: TicketRow[]): { undone: string[]; skipped: string[] } {
    const stored = new Set(tickets.flatMap((row) => [row.title, ...row.steps, ...row.comments]))
    const wasKept = (name: string) => {
      const outcome = this.#names.get(name) ?? this.#titles.get(name)
      return outcome === 'acknowledged' || (outcome === 'unknown' && stored.has(name))
    }

    return {
      // Of two runs for one write, the first was for an attempt that was undone.
      undone: [...ran.filter((name) => !wasKept(name)), ...repeatsIn(ran)],
      skipped: [...new Set(this.#awaitedWork).difference(new Set(ran))],
    }
  }

  audit(tickets: TicketRow[]): Audit {
    const rows = tickets.filter(({ id, isDeleted }) => !isDeleted && !this.#states.has(id))
    const titles = rows.map((row) => row.title)
    const words = rows.flatMap((row) => row.body?.split(' ') ?? [])
    const stored = new Set([...titles, ...words])

    const isMissing = (name: string) => !stored.has(name) && !this.#removed.has(name)
    const isPartial = (batch: string[]) => batch.some(isMissing) && !batch.every(isMissing)
    const mayBeStored = (name: string) => {
      const outcome = this.#titles.get(name) ?? this.#words.get(name) ?? 'refused'
      return outcome !== 'refused'
    }

    return {
      lost: [
        ...acknowledgedIn(this.#titles).filter(isMissing),
        ...titles.filter((title) => this.#removed.has(title)),
      ],
      doubled: repeatsIn([...titles, ...words]),
      halfApplied: this.#batches.filter(isPartial).map((batch) => batch.join()),
      lostUpdates: acknowledgedIn(this.#words).filter(isMissing),
      unaccounted: [...stored].filter((name) => !mayBeStored(name)),
      wrongStates: this.#wrongStates(tickets),
    }
  }

  #wrongStates(tickets: TicketRow[]): string[] {
    const stored = new Map(tickets.map((row) => [row.id, stateOf(row)]))
    return [...this.#states]
      .filter(([id, states]) => !states.some((state) => isDeepStrictEqual(state, stored.get(id))))
      .map(([id]) => `Ticket ${id}: ${JSON.stringify(stored.get(id)) ?? 'no row'}`)
  }
}

function stateOf({
  title,
  status,
  isDeleted,
  steps,
  comments,
  attachment,
}: TicketRow): TicketState {
  return { title, status, isDeleted, steps, comments, file: attachment?.name ?? null }
}

function acknowledgedIn(outcomes: Map<string, Outcome>): string[] {
  return [...outcomes.keys()].filter((name) => outcomes.get(name) === 'acknowledged')
}

function repeatsIn(names: string[]): string[] {
  const seen = new Set<string>()
  return names.filter((name) => seen.has(name) || !seen.add(name))
}
