import { E_INVALID_QUERY } from '../../http/index.js'
import { commaSeparated, NOTHING, type Row, type Sql, sql, tableName } from '../../lucid/index.js'
import { operationThrough } from '../access/model_access.js'
import { dependsOnRow, type Verdict } from '../access/verdict.js'
import type { Caller } from '../caller.js'
import type { Field } from '../field.js'
import { conditionsFor } from '../filter/conditions.js'
import { checkLimit, positiveInteger, quoted } from '../input_checks.js'
import type { Relation } from '../model_description.js'
import { resolveOrder, type SortTerm } from '../query/order.js'
import type { LinkedTable, ReadEvent, Table } from '../query/tables.js'
import { wrongName } from '../query/wrong_name.js'
import {
  parseSelection,
  type RecordOptions,
  type Selection,
  type ShapeOptions,
} from './selection.js'

export type { ShapeOptions }

export interface ReadableField {
  field: Field
  verdict: Verdict
}

export interface Include extends LinkedTable {
  relation: Relation
  verdict: Verdict
  shape: Shape
  /** Set if the caller has asked for only some of the rows, or for another order. */
  chosen?: { conditions: Sql[]; order: SortTerm[]; limit?: number }
}

/** The fields and relations that one caller's records of a table will have. */
export interface Shape {
  table: Table
  fields: ReadableField[]
  includes: Include[]
  /** Whether its records show the values of their link, as `pivot`. */
  showsPivot: boolean
  /** Whether a hook, a field or a rule needs model instances, which are several times slower. */
  needsInstances: boolean
}

/** @param alsoInclude Paths to include besides those of the options. */
export function shapeOf(
  caller: Caller,
  table: Table,
  options: RecordOptions,
  event: ReadEvent = 'fetch',
  alsoInclude: string[] = []
): Promise<Shape> {
  const selection = parseSelection(options, { include: alsoInclude })
  return resolve(caller, table, selection, event, options.timeZone)
}

/** The fields that the caller may read on at least some rows. */
export async function readableFields(caller: Caller, table: Table): Promise<ReadableField[]> {
  const access = caller.access(table.model)
  const readable = []
  for (const field of table.model.fields.values()) {
    const verdict = table.shows(field) && (await access.read(field))
    if (verdict) readable.push({ field, verdict })
  }
  return readable
}

async function resolve(
  caller: Caller,
  table: Table,
  selection: Selection,
  event: ReadEvent,
  timeZone?: string
): Promise<Shape> {
  const readable = await readableFields(caller, table)
  for (const name of selection.fields) {
    if (name === 'pivot' && table.pivot.size > 0) continue
    if (selection.includes.has(name) || readable.some(({ field }) => field.name === name)) continue
    const error = new E_INVALID_QUERY(`Unknown field ${quoted(name)} in fields`)
    throw wrongName(error, table.model, name)
  }
  const fields = readable.filter(
    ({ field }) => selection.fields.size === 0 || selection.fields.has(field.name)
  )

  const includes = []
  for (const [name, nested] of selection.includes) {
    const include = await resolveInclude(caller, table, name, nested, timeZone)
    if (include) includes.push(include)
  }

  const needsInstances =
    table.model.Model.$hooks.has(`after:${event}`) ||
    fields.some(({ field }) => field.needsInstance) ||
    [...fields, ...includes].some(({ verdict }) => dependsOnRow(verdict))
  const showsPivot =
    table.pivot.size > 0 && (selection.fields.size === 0 || selection.fields.has('pivot'))
  return { table, fields, includes, showsPivot, needsInstances }
}

/** A relation that the caller may not follow is left out, as a field that they may not read is. */
async function resolveInclude(
  caller: Caller,
  table: Table,
  name: string,
  selection: Selection,
  timeZone?: string
): Promise<Include | undefined> {
  const relation = table.model.relations.get(name)
  if (!relation) {
    const error = new E_INVALID_QUERY(`Unknown relation ${quoted(name)} in include`)
    throw wrongName(error, table.model, name)
  }

  const verdict = table.leadsTo(relation) && (await caller.access(table.model).follow(relation))
  const allowed =
    verdict && (await caller.access(relation.target).operation(operationThrough(relation)))
  if (!allowed) return undefined

  const linked = await caller.tables.linked(relation)
  return {
    ...linked,
    relation,
    verdict,
    shape: await resolve(caller, linked.table, selection, 'fetch', timeZone),
    chosen: await chosenRows(caller, relation, linked, { ...selection.rows, timeZone }),
  }
}

async function chosenRows(
  caller: Caller,
  { name, many }: Relation,
  { table, rank, isFirst }: LinkedTable,
  options: Selection['rows'] & Pick<RecordOptions, 'timeZone'>
): Promise<Include['chosen']> {
  const { sort, filter, where } = options
  const limit = positiveInteger(`${name}.limit`, options.limit, 0) || undefined
  if (!sort && !limit && !filter && !where) return undefined
  if (!many && (sort || limit))
    throw new E_INVALID_QUERY(`${quoted(name)} is one record, so it takes no sort or limit`)
  checkLimit('includedRows', limit ?? 0, (max) => `${name}.limit must be at most ${max}`)

  // A filter is about a has-one's record, and must not bring up another row in its place.
  const conditions = [
    ...(await conditionsFor(caller, table, options)),
    ...(isFirst ? [isFirst()] : []),
  ]
  return { conditions, order: await resolveOrder(caller, table, sort, rank), limit }
}

/** The connection's role may be allowed to read only the declared columns of a read-only model. */
export function allColumns(table: Table): Sql {
  const { Model, options, table: name } = table.model
  if (!options.readOnly || table.source.text !== tableName(name, table.dialect).text)
    return sql`${table.alias}.*`
  return namedColumns(
    table,
    Array.from(Model.$columnsDefinitions.values(), (one) => one.columnName)
  )
}

/** Without an alias, SQLite names each result column with the letter case of the table's definition. */
function namedColumns(table: Table, names: string[]): Sql {
  return commaSeparated(
    names.map((name) => sql`${table.column(name)} as ${table.dialect.quote(name)}`)
  )
}

const pivotAlias = ({ column }: Field) => `anemone_pivot_${column}`

/** The values of each row's link, to follow other columns. */
export function pivotColumns({ pivot, dialect }: Table): Sql {
  const columns = [...pivot].map(
    ([field, value]) => sql`${value} as ${dialect.quote(pivotAlias(field))}`
  )
  return columns.length > 0 ? sql`, ${commaSeparated(columns)}` : NOTHING
}

/** A link's JSON value, from a row that was selected with `pivotColumns`. */
export const pivotValue = (field: Field, row: Row): unknown => field.fromRow(row, pivotAlias(field))

/** The columns that records of this shape are made from. */
export function columnsFor({ table, fields, includes, needsInstances }: Shape): Sql {
  if (needsInstances) return sql`${allColumns(table)}${pivotColumns(table)}`
  const names = new Set([
    ...table.model.primaryKey.columns,
    ...fields.flatMap(({ field }) => table.model.aggregated.get(field)?.ownColumns ?? field.column),
    ...includes.flatMap(({ relation }) => relation.ownColumns),
  ])
  // A row without a key may have no column to show.
  if (names.size === 0) return sql`1 as anemone_row`
  return sql`${namedColumns(table, [...names])}${pivotColumns(table)}`
}
