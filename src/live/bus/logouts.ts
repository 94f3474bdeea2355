const REMEMBERED = 10_000
const REPEATED = 100
const REPEATED_FOR = 10 * 60_000

/** The logins that have ended. A session in a cookie stays valid, so nothing else would know. */
export class Logouts {
  #ended = new Set<string>()
  #own: { login: string; at: number }[] = []

  has(login: string): boolean {
    return this.#ended.has(login)
  }

  /** Says whether this is news. */
  add(login: string): boolean {
    if (this.has(login)) return false
    this.#ended.add(login)
    if (this.#ended.size > REMEMBERED) this.#ended.delete(this.#ended.values().next().value!)
    return true
  }

  addOwn(login: string): void {
    this.add(login)
    this.#own = [...this.#own.slice(1 - REPEATED), { login, at: Date.now() }]
  }

  /** This process's latest, which it repeats for those that were cut off or had not yet started. */
  recent(): string[] {
    return this.#own.filter(({ at }) => Date.now() - at < REPEATED_FOR).map(({ login }) => login)
  }
}
