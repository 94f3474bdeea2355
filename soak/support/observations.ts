import { titlesIn } from './titles.js'

/** What the clients have seen, beside the results of their writes. */
export class Observations {
  requests = 0
  publicRowsSeenByOutsider = 0
  readonly privateRowsSeenByOutsider: string[] = []
  /** Answers that the contract does not allow, with or without a fault. */
  readonly wrongAnswers: string[] = []

  #failures: { request: string; status: number }[] = []

  noteAnswer(request: string, status: number): void {
    this.requests++
    if (status === 0 || status >= 500) this.#failures.push({ request, status })
  }

  noteOutsiderSaw(path: string, text: string): void {
    for (const title of titlesIn(text)) {
      if (title.startsWith('public')) this.publicRowsSeenByOutsider++
      else this.privateRowsSeenByOutsider.push(`${title} in ${path}`)
    }
  }

  /** The requests since the last call that got a 5xx or no answer. */
  takeFailures(): { request: string; status: number }[] {
    return this.#failures.splice(0)
  }
}
