import { concerns, type Occurrence, type Subject } from './channel_name.js'

interface Entry {
  position: number
  occurrence: Occurrence
  weight: number
}

/** Counted in values, of which a change has about ten for each row. */
const CAPACITY = 50_000
const ENTRY_WEIGHT = 10

/** What happened lately, so that a page can be told whether it missed anything. */
export class Journal {
  #entries: Entry[] = []
  #weight = 0

  /** Nothing is known of what happened up to this position. */
  #horizon = 0

  record(position: number, occurrence: Occurrence): void {
    const weight = occurrence.size + ENTRY_WEIGHT
    this.#entries.push({ position, occurrence, weight })
    this.#weight += weight

    while (this.#weight > CAPACITY) {
      const oldest = this.#entries.shift()!
      this.#weight -= oldest.weight
      this.#horizon = oldest.position
    }
  }

  forgetUpTo(position: number): void {
    this.#entries = []
    this.#weight = 0
    this.#horizon = position
  }

  mayHaveChanged(subject: Subject, since: number): boolean {
    if (since < this.#horizon) return true

    const last = this.#entries.findLast(
      ({ position, occurrence }) => position <= since || concerns(occurrence, subject)
    )
    return last !== undefined && last.position > since
  }
}
