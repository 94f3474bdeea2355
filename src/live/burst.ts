const FIRST_PAUSE = 400
const LONGEST_PAUSE = 2000

/**
 * Merges a burst of calls. The first runs at once and the last is never lost. While the burst goes
 * on, the pause between two runs doubles; a quarter of a pause without a call ends it.
 */
export class Burst {
  #run: () => void
  #ending?: NodeJS.Timeout
  #isOwed = false
  #pause = FIRST_PAUSE
  #ranAt = 0

  constructor(run: () => void) {
    this.#run = run
  }

  call(): void {
    this.#isOwed = true
    if (!this.#ending) return this.#runAndPause(FIRST_PAUSE)
    if (Date.now() - this.#ranAt < this.#pause) return this.#postponeEnd()
    this.#runAndPause(Math.min(this.#pause * 2, LONGEST_PAUSE))
  }

  #runAndPause(pause: number): void {
    this.#pause = pause
    this.#ranAt = Date.now()
    this.#isOwed = false
    this.#postponeEnd()
    this.#run()
  }

  #postponeEnd(): void {
    clearTimeout(this.#ending)
    this.#ending = setTimeout(() => {
      this.#ending = undefined
      if (this.#isOwed) this.#run()
    }, this.#pause / 4).unref()
  }
}
