/** A map that forgets what has not been used lately, so that it never holds twice its budget. */
export class Recent<Value> {
  #fresh = new Map<string, Value>()
  #stale = new Map<string, Value>()
  #used = 0
  #budget: number
  #sizeOf: (value: Value) => number

  constructor(budget: number, sizeOf: (value: Value) => number) {
    this.#budget = budget
    this.#sizeOf = sizeOf
  }

  get(key: string): Value | undefined {
    const fresh = this.#fresh.get(key)
    if (fresh !== undefined) return fresh

    const stale = this.#stale.get(key)
    if (stale !== undefined) this.set(key, stale)
    return stale
  }

  set(key: string, value: Value): void {
    if (this.#fresh.has(key)) return

    if (this.#used > this.#budget) {
      this.#stale = this.#fresh
      this.#fresh = new Map()
      this.#used = 0
    }
    this.#fresh.set(key, value)
    this.#used += key.length + this.#sizeOf(value)
  }
}
