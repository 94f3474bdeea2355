import { createHash } from 'node:crypto'
import app from '@adonisjs/core/services/app'
import { E_INVALID_QUERY } from '../../http/index.js'
import {
  commaSeparated,
  type Dialect,
  limit,
  type Row,
  Sql,
  sql,
  Tuple,
  whereAll,
} from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import { orderBy, type SortTerm } from './order.js'
import type { Table } from './tables.js'

/** A row's value for each term of an order, exactly as the database gave it. Without a key, a count of rows. */
export type Position = unknown[]

/** A query on one table, without its paging. */
export interface ListQuery {
  table: Table
  columns: Sql
  conditions: Sql[]
  order: SortTerm[]
}

interface Segment {
  conditions: Sql[]
  order: SortTerm[]
}

const positionColumn = (index: number) => `anemone_position_${index}`

function positionColumns(order: SortTerm[]): Sql {
  return commaSeparated(
    order.map(({ expression }, index) => sql`${expression} as ${new Sql(positionColumn(index))}`)
  )
}

export function positionOf(row: Row, order: SortTerm[]): Position {
  return order.map((_, index) => row[positionColumn(index)])
}

/**
 * The rows after a position, as segments to read in order: those equal to it on the first term,
 * those past it, and those that are null there. An index can seek to each segment, but not if they
 * are joined with `or`.
 */
function segmentsAfter(
  order: SortTerm[],
  position: Position | undefined,
  dialect: Dialect
): Segment[] {
  if (order.length === 0) return []

  const [term, ...rest] = order
  const { expression } = term
  const isNull = sql`${expression} is null`
  const withValue = [{ ...term, nullable: false }, ...rest]
  const nulls = term.nullable && rest.length > 0 ? [{ conditions: [isNull], order: rest }] : []
  const notNull = {
    conditions: term.nullable ? [sql`${expression} is not null`] : [],
    order: withValue,
  }
  if (!position) return term.nullsFirst ? [...nulls, notNull] : [notNull, ...nulls]

  const [value, ...others] = position
  const bound = dialect.bind(value, term.type)
  const tie = value === null ? isNull : sql`${expression} = ${bound}`
  const tied = segmentsAfter(rest, others, dialect).map((segment) => ({
    ...segment,
    conditions: [tie, ...segment.conditions],
  }))
  if (value === null) return term.nullsFirst ? [...tied, notNull] : tied

  const beyond = term.descending ? sql`${expression} < ${bound}` : sql`${expression} > ${bound}`
  return [...tied, { conditions: [beyond], order: withValue }, ...(term.nullsFirst ? [] : nulls)]
}

/** Up to `count` rows that follow the position, or from the start without one. */
export function rowsAfter(
  caller: Caller,
  query: ListQuery,
  position: Position | undefined,
  count: number
): Promise<Row[]> {
  return readInOrder(caller.dialect, query.order, position, (order, start) =>
    readSegments(caller, query, segmentsAfter(order, start, caller.dialect), count)
  )
}

/** Up to `count` rows that follow the first `offset`. */
export function rowsAt(
  caller: Caller,
  { table, columns, conditions, order }: ListQuery,
  offset: number,
  count: number
): Promise<Row[]> {
  const { dialect } = caller
  const selected =
    dialect.sortedTextLength && order.length > 0
      ? sql`${columns}, ${positionColumns(order)}`
      : columns
  return readInOrder(dialect, order, undefined, (terms) =>
    caller.select(
      sql`select ${selected} from ${table.from} ${whereAll(conditions)}
        ${orderBy(terms, dialect)} ${limit(count)} offset ${offset}`
    )
  )
}

const MAX_ROWS_PER_SORT = 20_000

/** How many rows a walk without a key reads next. Each read sorts the whole table, so they grow. */
export const nextReadSize = (offset: number, pageSize: number): number =>
  Math.max(pageSize, Math.min(offset * 4, MAX_ROWS_PER_SORT))

/** Runs `read`, in a form of the order that stays the same from page to page for long texts too. */
async function readInOrder(
  dialect: Dialect,
  order: SortTerm[],
  position: Position | undefined,
  read: (order: SortTerm[], position?: Position) => Promise<Row[]>
): Promise<Row[]> {
  const length = dialect.sortedTextLength
  if (!length) return read(order, position)

  // While the texts are short, the plain order is right, and an index can serve it.
  const isLong = (value: unknown) => typeof value === 'string' && value.length >= length
  if (!position?.some(isLong)) {
    const rows = await read(order, position)
    if (!rows.some((row) => positionOf(row, order).some(isLong))) return rows
  }
  return read(...inPieces(order, position, length))
}

/** Four pieces hold the longest key that MySQL can index. */
const PIECES = [0, 1, 2, 3]

/**
 * An order and a position, with each text cut into pieces that the database sorts whole. It would
 * otherwise sort by a prefix but compare the whole text, and the two would disagree.
 */
function inPieces(
  order: SortTerm[],
  position: Position | undefined,
  length: number
): [SortTerm[], Position | undefined] {
  const starts = PIECES.map((index) => index * length)
  const cutTerm = (term: SortTerm) =>
    starts.map((start) => ({
      ...term,
      expression: sql`substring(${term.expression}, ${start + 1}, ${length})`,
    }))
  const cutValue = (value: unknown) => {
    if (value === null) return starts.map(() => null)
    const characters = [...String(value)]
    return starts.map((start) => characters.slice(start, start + length).join(''))
  }

  const isText = (index: number) => order[index].type.kind === 'string'
  return [
    order.flatMap((term, index) => (isText(index) ? cutTerm(term) : [term])),
    position?.flatMap((value, index) => (isText(index) ? cutValue(value) : [value])),
  ]
}

async function readSegments(
  caller: Caller,
  { table, columns, conditions, order }: ListQuery,
  segments: Segment[],
  count: number
): Promise<Row[]> {
  let rows: Row[] = []
  for (const segment of segments) {
    const more = await caller.select(
      sql`select ${columns}, ${positionColumns(order)} from ${table.from}
        ${whereAll([...conditions, ...segment.conditions])}
        ${orderBy(segment.order, caller.dialect)} ${limit(count - rows.length)}`
    )
    rows = rows.concat(more)
    if (rows.length === count) break
  }
  return rows
}

/** A larger position is too long for a URL, so the cursor holds the row's key instead. */
const MAX_POSITION_BYTES = 1500

type CursorPayload = { position: Position } | { key: unknown; digest?: string }

/** JSON has no bigint, and would turn `Infinity` and `NaN` into null. */
function tagged(value: unknown): unknown {
  if (typeof value === 'bigint') return { bigint: String(value) }
  return typeof value === 'number' && !Number.isFinite(value) ? { number: String(value) } : value
}

const toText = (position: Position) => JSON.stringify(position.map(tagged))

/** Any other object is bytes, which JSON has turned into `{ type, data }`. */
function revive(value: unknown): unknown {
  if (typeof value !== 'object' || !value) return value
  if ('bigint' in value) return BigInt(String(value.bigint))
  return 'number' in value ? Number(value.number) : Buffer.from(value as Uint8Array)
}

const hashOf = (text: string) => createHash('sha256').update(text).digest('base64url')

function purposeOf({ table, order }: ListQuery): string {
  const terms = order.map(({ field, keys = [], descending }) =>
    [`${descending ? '-' : ''}${field?.property}`, ...keys].join('.')
  )
  return `anemone cursor ${table.model.table} ${terms}`
}

/** A cursor is encrypted, because it may hold a hidden key and its values are used in a query. */
export async function encodeCursor(query: ListQuery, position: Position): Promise<string> {
  const encryption = await app.container.make('encryption')
  if (!query.table.model.hasKey)
    return encryption.encrypt({ position }, { purpose: purposeOf(query) })

  const text = toText(position)
  const plain: Position = JSON.parse(text)
  const key = query.table.model.primaryKey.idFrom(
    (field) => plain[query.order.findIndex((term) => term.isKey && term.field === field)]
  )
  let payload: CursorPayload = { position: plain }
  if (Buffer.byteLength(text) > MAX_POSITION_BYTES) payload = { key, digest: hashOf(text) }
  // A rank changes when earlier rows come and go, so it is looked up again.
  if (!query.order[0].field) payload = { key }
  return encryption.encrypt(payload, { purpose: purposeOf(query) })
}

export async function decodeCursor(
  caller: Caller,
  query: ListQuery,
  cursor: string
): Promise<Position> {
  const encryption = await app.container.make('encryption')
  const payload = encryption.decrypt<CursorPayload>(cursor, purposeOf(query))
  if (!payload) {
    throw new E_INVALID_QUERY(
      'cursor is not a nextCursor of this list and sort. Start again with an empty one'
    )
  }
  if ('position' in payload) return payload.position.map(revive)

  const { table, order } = query
  const parts = [payload.key].flat().map(revive)
  const key = new Tuple(
    table.model.primaryKey.fields.map(({ storedType }, at) =>
      caller.dialect.bind(parts[at], storedType)
    )
  )
  const [row] = await caller.select(
    sql`select ${positionColumns(order)} from ${table.from} where ${table.key.equals(key)}`
  )
  const position = row && positionOf(row, order)
  if (position && (!payload.digest || hashOf(toText(position)) === payload.digest)) return position
  throw new E_INVALID_QUERY('The record at this cursor has changed. Start again with an empty one')
}
