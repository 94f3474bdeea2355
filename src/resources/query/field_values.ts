import { aliasesOf, aliasOf, type Row, type Sql, sql, Tuple, whereAll } from '../../lucid/index.js'
import { type AggregateDescription, describeAggregate } from '../aggregate_description.js'
import type { Caller } from '../caller.js'
import type { Field } from '../field.js'
import type { FilterOptions } from '../filter/options.js'
import type { ErrorFactory } from '../filter/scanner.js'
import type { ModelDescription } from '../model_description.js'
import { linkText, linkValues } from './keys.js'
import { statisticOf } from './statistics.js'
import type { LinkedTable, Table } from './tables.js'

type Compile = (
  caller: Caller,
  table: Table,
  options: FilterOptions,
  toError: ErrorFactory
) => Promise<Sql[]>

/** The values of fields for one caller. An aggregate's is computed from the related rows that they can see. */
export class FieldValues {
  #caller: Caller
  #compile: Compile

  /** A filter may name an aggregate, and an aggregate may have a filter, so the compiler is passed in. */
  constructor(caller: Caller, compile: Compile) {
    this.#caller = caller
    this.#compile = compile
  }

  /** For each row of the table: the field's column, or a subquery for an aggregate. */
  async inSql(table: Table, field: Field): Promise<Sql> {
    if (!field.isAggregate) return table.column(field.column)

    const aggregate = describeAggregate(table.model, field)
    const related = await this.#related(aggregate)
    const isLinked = related.link.equals(table.columns(aggregate.relation.ownColumns))
    const value = sql`(select ${measureOf(aggregate, related.table)} from ${related.from}
      ${whereAll([isLinked, ...related.conditions])})`
    return table.dialect.sortable(value, field.storedType)
  }

  /**
   * By name, the JSON values of these aggregates for each of the rows. It runs once the page is known,
   * so that no other row is added up. Aggregates of the same rows share a query.
   */
  async load(
    model: ModelDescription,
    fields: Field[],
    rows: Row[]
  ): Promise<Map<string, unknown[]>> {
    const values = new Map<string, unknown[]>()
    const alike = Map.groupBy(
      fields.map((field) => describeAggregate(model, field)),
      (aggregate) => (aggregate.hasConditions ? aggregate : aggregate.relation)
    )

    for (const aggregates of alike.values()) {
      const { ownColumns } = aggregates[0].relation
      const found = await this.#selectByLink(aggregates, linkValues(rows, ownColumns))
      const totals = rows.map((row) => found.get(linkText(row, ownColumns)))
      for (const [place, { field }] of aggregates.entries()) {
        const alias = aliasOf('value', place)
        const forRows = totals.map((row) => {
          const value = row?.[alias] ?? (field.nullable ? null : 0)
          return value === null ? null : field.fromDatabase(value)
        })
        values.set(field.name, forRows)
      }
    }
    return values
  }

  async #selectByLink(
    aggregates: AggregateDescription[],
    links: unknown[][]
  ): Promise<Map<unknown, Row>> {
    if (links.length === 0) return new Map()

    const { table, from, link, conditions } = await this.#related(aggregates[0])
    const measures = new Tuple(aggregates.map((aggregate) => measureOf(aggregate, table)))
    const rows = await this.#caller.select(
      sql`select ${link.as('anemone_link')}, ${measures.as('value')} from ${from}
        ${whereAll([link.isAmong(table.dialect, links), ...conditions])} group by ${link.list}`
    )
    const aliases = aliasesOf('anemone_link', link)
    return new Map(rows.map((row) => [linkText(row, aliases), row]))
  }

  async #related(aggregate: AggregateDescription): Promise<LinkedTable & { conditions: Sql[] }> {
    const linked = await this.#caller.tables.linked(aggregate.relation)
    const toError = (problem: string) => aggregate.invalid(`its conditions are invalid: ${problem}`)
    const conditions = await this.#compile(
      this.#caller,
      linked.table,
      aggregate.conditions,
      toError
    )
    return { ...linked, conditions }
  }
}

function measureOf({ measure, field }: AggregateDescription, related: Table): Sql {
  if (!measure) return sql`count(*)`
  const { column, type } = measure.field
  const value = statisticOf(measure.statistic, related.column(column), type, related.dialect)
  return field.nullable ? value : sql`coalesce(${value}, 0)`
}
