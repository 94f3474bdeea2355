import type { LucidModel } from '@adonisjs/lucid/types/model'
import { type ModelQuery, type QueryState, withoutSchema } from './queries.js'
import { linkOf, type LucidRelation } from './relations.js'
import { Sql, sql } from './sql/fragment.js'

type Clauses = QueryState['_statements']

/** A string literal, an escaped question mark, a binding, or a name with its quotes and its table. */
const TOKEN = /('[^'?]*'|\\\?|\?|(?:"[^"?]*"|`[^`?]*`|[\p{L}\p{N}_.])+)/u
const ALIASED = /^select (?:distinct )?(.+)\s+as\s+["`]?([\p{L}\p{N}_]+)["`]?\s*$/isu
const TERM_START = /(^|,)\s*$/
const TERM_END = /^\s*(asc\b|desc\b|nulls\b|,|$)/i

/**
 * The `order by` clause of a relation's query, for use in a window. There, unlike at the end of a
 * query, a name cannot mean a column of the result. So each is replaced with what it stands for.
 */
export function orderClauseOf(query: ModelQuery['knexQuery'], relation: LucidRelation): Sql {
  const { _statements: clauses } = query as unknown as QueryState
  const compile = (only: Clauses): Sql => {
    const builder = Object.assign(query.client.queryBuilder(), { _statements: only })
    const { sql: text, bindings } = builder.toSQL()
    return new Sql(text, bindings)
  }
  const qualified = (table: string, column: string) =>
    new Sql('??', [`${withoutSchema(table)}.${column}`])

  const aliases = new Map<string, Sql>()
  if (relation.type === 'manyToMany') {
    const { own, target } = linkOf(relation).pivot!
    const extras = [...relation.pivotColumns, ...relation.pivotTimestamps]
    for (const column of [...own, ...target, ...extras]) {
      aliases.set(relation.pivotAlias(column), qualified(relation.pivotTable, column))
    }
  }
  for (const clause of clauses.filter(({ grouping }) => grouping === 'columns')) {
    for (const { text, bindings } of itemsOf(clause).map((item) => compile([item]))) {
      const [, expression, alias] = ALIASED.exec(text) ?? []
      if (alias) aliases.set(alias, new Sql(`(${expression})`, bindings))
    }
  }

  const Related: LucidModel = relation.relatedModel()
  const order = compile(clauses.filter(({ grouping }) => grouping === 'order'))
  const terms = new Sql(order.text.replace('select * order by ', ''), order.bindings)
  const resolved = replaceNames(terms, (name, isWholeTerm) => {
    const isOwn = isWholeTerm && Related.$keys.columnsToAttributes.get(name)
    return aliases.get(name) ?? (isOwn ? qualified(Related.table, name) : undefined)
  })
  return sql`order by ${resolved}`
}

/** A clause for each of the things that one `select` names. */
function itemsOf(clause: Clauses[number]): Clauses {
  if (!Array.isArray(clause.value)) return [clause]
  return clause.value
    .flatMap((item) =>
      item?.constructor === Object
        ? Object.entries(item).map(([alias, value]) => ({ [alias]: value }))
        : [item]
    )
    .map((item) => ({ ...clause, value: [item] }))
}

function replaceNames(
  { text, bindings }: Sql,
  replace: (name: string, isWholeTerm: boolean) => Sql | undefined
): Sql {
  const unused = [...bindings]
  const tokens = text.split(TOKEN)
  const pieces = tokens.map((token, index) => {
    if (token === '?') return new Sql(token, unused.splice(0, 1))
    const before = tokens.slice(0, index).join('')
    const after = tokens.slice(index + 1).join('')
    if (after.startsWith('(')) return new Sql(token)
    const isWholeTerm = TERM_START.test(before) && TERM_END.test(after)
    return replace(token.replaceAll(/["`]/g, ''), isWholeTerm) ?? new Sql(token)
  })
  return new Sql(
    pieces.map((piece) => piece.text).join(''),
    pieces.flatMap((piece) => piece.bindings)
  )
}
