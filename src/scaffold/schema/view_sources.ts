import { clausesOf, split, type Syntax, type Token, tokenize } from '../../lucid/index.js'
import type { DbColumn, DbTable } from './table.js'

const CLAUSES = new Set(['select', 'from', 'where', 'group', 'order', 'limit'])

/** A name in a view's definition, and the columns of other tables that it may stand for. */
export interface Source {
  name: string
  columns: DbColumn[]
  /** Whether it is a whole row, of which the role sees only some columns. */
  hasUnknown: boolean
}

/** Empty if the text does not parse, so that one odd view cannot stop a pull. */
function tokensOf({ sql, syntax }: { sql: string; syntax: Syntax }): Token[] {
  try {
    return tokenize(sql, syntax).tokens
  } catch {
    return []
  }
}

const flatten = (tokens: Token[]): Token[] =>
  tokens.flatMap((token) => [token, ...flatten(token.group ?? [])])

const nameOf = (token?: Token) => token?.path?.at(-1)

/** The items that a query selects: one list for each branch of a union. */
function selectedBy(query: Token[]): Token[][][] {
  return split(query, 'union', 'intersect', 'except').flatMap((branch) => {
    const selected = clausesOf(branch, CLAUSES).get('select')
    if (selected) return [split(selected, ',')]
    const inner = branch.findLast(({ group }) => group)?.group
    return inner ? selectedBy(inner) : []
  })
}

/** The items that a list names, in `with t (a, b) as (…)` or `(…) as t (a, b)`, each with that name last. */
function renamedIn(tokens: Token[]): Token[][] {
  const parts = tokens.filter(({ word }) => word !== 'as' && word !== 'materialized')
  return parts.flatMap(({ group = [] }, index) => {
    const lists = selectedBy(group)
    const names = split(parts[index - 1]?.group ?? parts[index + 2]?.group ?? [], ',')
    return lists.flatMap((list) =>
      names.flatMap((name, position) =>
        name.length === 1 && list[position] ? [[...list[position], ...name]] : []
      )
    )
  })
}

/**
 * What each column of a view is made from. It follows names, not their scopes, so where two parts of
 * a definition use one name, it gives the sources of both.
 */
export function sourcesOf(view: DbTable, tables: Map<string, DbTable[]>): Map<DbColumn, Source[]> {
  const definition = view.definition ? tokensOf(view.definition) : []
  const levels = [definition, ...flatten(definition).flatMap(({ group }) => (group ? [group] : []))]
  const items = levels.flatMap((level) => [...selectedBy(level).flat(), ...renamedIn(level)])
  const itemsByName = Map.groupBy(items, (item) => nameOf(item.at(-1)))

  const byAlias = new Map<string | undefined, DbTable[]>()
  for (const level of levels) {
    for (const [index, token] of level.entries()) {
      const named = tables.get(nameOf(token) ?? '')?.filter((table) => table !== view) ?? []
      const alias = level[index + (level[index + 1]?.word === 'as' ? 2 : 1)]
      for (const name of named.length > 0 ? [nameOf(token), nameOf(alias)] : [])
        if (name) byAlias.set(name, [...new Set([...(byAlias.get(name) ?? []), ...named])])
    }
  }
  const used = [...new Set([...byAlias.values()].flat())]

  function follow(start: Token[][]): Source[] {
    const reached = new Set(start)
    const sources: Source[] = []
    for (const item of reached) {
      const expression = item.at(-2)?.word === 'as' ? item.slice(0, -2) : item
      for (const { path } of flatten(expression)) {
        if (!path) continue
        const [name, owners] = [path.at(-1)!, byAlias.get(path.at(-2))]
        const columns = (owners ?? used)
          .flatMap((table) => table.columns)
          .filter((column) => name === '*' || column.name.toLowerCase() === name)
        const hasUnknown = name === '*' && (owners ?? used).some(({ isPartial }) => isPartial)
        sources.push({ name, columns, hasUnknown })
        // A name that belongs to no table comes from a subquery.
        if (!owners || columns.length === 0)
          for (const inner of itemsByName.get(name) ?? []) reached.add(inner)
      }
    }
    return sources
  }

  const lists = selectedBy(definition)
  return new Map(
    view.columns.map((column, position) => {
      // Only SQLite leaves a `*` in a definition, after which positions are unknown.
      const own = lists.map((list) =>
        list.some((item) => item.at(-1)?.text.endsWith('*'))
          ? [{ text: column.name, path: [column.name.toLowerCase()] }]
          : (list[position] ?? [])
      )
      return [column, follow(own)]
    })
  )
}
