const MAX_EXAMPLES = 5

const format = new Intl.NumberFormat('en', { maximumFractionDigits: 1 }).format

/** Prints figures as they come, and remembers those that are out of bounds. */
export class Report {
  readonly failures: string[] = []
  #print: (line: string) => void

  constructor(print: (line: string) => void = console.log) {
    this.#print = print
  }

  /** Runs a scenario beside others. Its lines are printed together when it ends, however it ends. */
  async section(scenario: (report: Report) => Promise<void>): Promise<void> {
    const lines: string[] = []
    const report = new Report((line) => lines.push(line))
    try {
      await scenario(report)
    } finally {
      this.#print(lines.join('\n'))
      this.failures.push(...report.failures)
    }
  }

  heading(title: string): void {
    this.#print(`\n${title}`)
  }

  figure(name: string, value: number, remark = ''): void {
    this.#print(`  ${name.padEnd(62)}${format(value).padStart(9)}  ${remark}`.trimEnd())
  }

  atMost(name: string, value: number, limit: number): void {
    this.#check(name, value, value <= limit, `at most ${format(limit)}`)
  }

  atLeast(name: string, value: number, limit: number): void {
    this.#check(name, value, value >= limit, `at least ${format(limit)}`)
  }

  none(name: string, found: string[]): void {
    this.#check(name, found.length, found.length === 0, 'must be 0')
    for (const example of [...new Set(found)].slice(0, MAX_EXAMPLES))
      this.#print(`      ${example}`)
  }

  #check(name: string, value: number, holds: boolean, bound: string): void {
    if (!holds) this.failures.push(name)
    this.figure(name, value, `${holds ? 'ok' : 'FAILED'} (${bound})`)
  }
}
