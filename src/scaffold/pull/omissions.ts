/** What was left out of the models, and why. */
export class Omissions {
  readonly lines: string[] = []

  add(subject: string, reason: string): void {
    this.lines.push(`${subject}: ${reason}`)
  }
}

/** Knex reads a dot and " as " as syntax, `?` as a binding and `*` as all columns, and it trims. */
const UNQUOTABLE = /[.?]| as |^\s|\s$|^\*?$/i

export function nameSkipReason(name: string): string | undefined {
  return UNQUOTABLE.test(name) ? 'Lucid cannot quote this name' : undefined
}
