/**
 * A piece of SQL with its bound values. Unlike a query builder it is not a promise, so an async
 * function can return one without running it.
 */
export class Sql {
  constructor(
    readonly text: string,
    readonly bindings: readonly unknown[] = []
  ) {}
}

/** Ends each query that an operation writes itself, so that it can be told from the app's. */
export const SIGNATURE = ' /* anemone */'

export const NOTHING = new Sql('')
export const TRUE = new Sql('1 = 1')
export const FALSE = new Sql('1 = 0')

/** Splices in each piece of `Sql`, and binds every other value. */
export function sql(strings: TemplateStringsArray, ...values: unknown[]): Sql {
  let text = strings[0]
  const bindings: unknown[] = []
  for (const [index, value] of values.entries()) {
    const piece = value instanceof Sql ? value : new Sql('?', [value])
    text += piece.text + strings[index + 1]
    for (const binding of piece.bindings) bindings.push(binding)
  }
  return new Sql(text, bindings)
}

export function commaSeparated(pieces: Sql[]): Sql {
  return new Sql(
    pieces.map(({ text }) => text).join(', '),
    pieces.flatMap(({ bindings }) => bindings)
  )
}

/** A longer list is sent in a form whose size the database does not limit. */
export const MAX_LISTED_VALUES = 100

export function isIn(expression: Sql, values: Sql[]): Sql {
  return values.length > 0 ? sql`${expression} in (${commaSeparated(values)})` : FALSE
}

export function and(conditions: Sql[]): Sql {
  const real = conditions.filter((condition) => condition !== TRUE)
  return real.length > 0 ? combine(real, new Sql('and')) : TRUE
}

export function or(conditions: Sql[]): Sql {
  return conditions.length > 0 ? combine(conditions, new Sql('or')) : FALSE
}

export function whereAll(conditions: Sql[]): Sql {
  const condition = and(conditions)
  return condition === TRUE ? NOTHING : sql`where ${condition}`
}

/** Nests by halves, because SQLite refuses an expression that is 1,000 levels deep. */
function combine(conditions: Sql[], operator: Sql): Sql {
  if (conditions.length === 1) return conditions[0]
  const middle = conditions.length >> 1
  const left = combine(conditions.slice(0, middle), operator)
  const right = combine(conditions.slice(middle), operator)
  return sql`(${left} ${operator} ${right})`
}

export const direction = (descending: boolean): Sql => new Sql(descending ? 'desc' : 'asc')

/** Written out, because SQLite plans a statement anew each time that a limit is bound to it. */
export function limit(rows: number): Sql {
  return new Sql(`limit ${Math.trunc(rows)}`)
}
