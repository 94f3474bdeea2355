import { settings } from '../../config/index.js'
import { E_INVALID_QUERY } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import { limit, type Sql, sql, whereAll } from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import { conditionsFor } from '../filter/conditions.js'
import type { FilterOptions } from '../filter/options.js'
import { checkLimit, positiveInteger } from '../input_checks.js'
import type { DeletedOptions } from '../query/deleted.js'
import {
  decodeCursor,
  encodeCursor,
  type ListQuery,
  type Position,
  positionOf,
  rowsAfter,
  rowsAt,
} from '../query/keyset.js'
import { resolveOrder } from '../query/order.js'
import type { Table } from '../query/tables.js'
import { Presenter } from '../records/presenter.js'
import { columnsFor, type Shape, shapeOf, type ShapeOptions } from '../records/shape.js'
import type { PlainRecord } from '../records/types.js'

export interface QueryOptions extends FilterOptions, DeletedOptions, ShapeOptions {
  /** Such as `-createdAt,title`. A minus means descending. Nulls come last in both directions. */
  sort?: string | readonly string[]
}

/**
 * The options of `list`.
 * @example const options: ListOptions = { filter: 'status:open', sort: '-points', perPage: 50 }
 */
export interface ListOptions extends QueryOptions {
  page?: number | string
  perPage?: number | string
  /** Pages by keyset: empty to start, then each page's `nextCursor`. */
  cursor?: string
  /** Stops counting `total` at this many records, or at the end of the page if that is later. */
  countUpTo?: number
}

/**
 * A numbered page of records. `total` counts the matches on all pages.
 * @example const page: Page<ResourceRecord<Ticket>> = await tickets.list({ page: 2 })
 */
export interface Page<Item = PlainRecord> {
  records: Item[]
  total: number
  /** Set if more records match than `total`, because of `countUpTo`. */
  exceedsTotal?: true
  page: number
  perPage: number
}

/**
 * A page of records that was requested with a `cursor`.
 * @example const page: CursorPage<ResourceRecord<Ticket>> = await tickets.list({ cursor: '' })
 */
export interface CursorPage<Item = PlainRecord> {
  records: Item[]
  perPage: number
  /** `null` on the last page. */
  nextCursor: string | null
}

export type ShapedListQuery = ListQuery & { shape: Shape }

/** Checks a query against what the caller may see, and turns it into SQL. */
export async function prepareList(
  caller: Caller,
  table: Table,
  options: QueryOptions,
  ...given: Sql[]
): Promise<ShapedListQuery> {
  const conditions = [...given, ...(await conditionsFor(caller, table, options))]
  const order = await resolveOrder(caller, table, options.sort)
  const shape = await shapeOf(caller, table, options)
  return { table, conditions, order, shape, columns: columnsFor(shape) }
}

export function pageSize(options: Pick<ListOptions, 'perPage'>): number {
  const perPage = positiveInteger('perPage', options.perPage, settings().limits.perPage)
  checkLimit('maxPerPage', perPage, (max) => t('queries.maxPerPage', { max }))
  return perPage
}

export function listPage(
  caller: Caller,
  query: ShapedListQuery,
  options: ListOptions
): Promise<Page | CursorPage> {
  const perPage = pageSize(options)
  if (options.cursor == null) {
    const page = positiveInteger('page', options.page, 1)
    const countUpTo = positiveInteger('countUpTo', options.countUpTo, Infinity)
    return numberedPage(caller, query, page, perPage, Math.max(countUpTo, page * perPage))
  }
  if (options.page != null) throw new E_INVALID_QUERY('Give either page or cursor, not both')
  return cursorPage(caller, query, options.cursor, perPage)
}

async function numberedPage(
  caller: Caller,
  query: ShapedListQuery,
  page: number,
  perPage: number,
  countUpTo: number
): Promise<Page> {
  const offset = (page - 1) * perPage
  const rows = await rowsAt(caller, query, offset, perPage)

  const isLastPage = rows.length < perPage && (rows.length > 0 || page === 1)
  const total = isLastPage ? offset + rows.length : await countRows(caller, query, countUpTo + 1)
  const records = await new Presenter(caller).many(query.shape, rows)
  return total > countUpTo
    ? { records, total: countUpTo, exceedsTotal: true, page, perPage }
    : { records, total, page, perPage }
}

/** The database's own estimate would be quicker still, but it knows nothing of the caller's scope. */
async function countRows(caller: Caller, { table, conditions }: ListQuery, max: number) {
  const matching = sql`${table.from} ${whereAll(conditions)}`
  const rows = Number.isSafeInteger(max)
    ? sql`(select 1 as one from ${matching} ${limit(max)}) as counted`
    : matching
  const [{ total }] = await caller.select(sql`select count(*) as total from ${rows}`)
  return Number(total)
}

async function cursorPage(
  caller: Caller,
  query: ShapedListQuery,
  cursor: string,
  perPage: number
): Promise<CursorPage> {
  const position = cursor === '' ? undefined : await decodeCursor(caller, query, cursor)
  const { records, next } = await recordsAfter(caller, query, position, perPage)
  return { records, perPage, nextCursor: next ? await encodeCursor(query, next) : null }
}

/** The records after a position and, if there are more, the position to continue from. */
export async function recordsAfter(
  caller: Caller,
  query: ShapedListQuery,
  position: Position | undefined,
  count: number
): Promise<{ records: PlainRecord[]; next?: Position }> {
  // Rows without a key may be alike, so only a count can tell where a page ends among them.
  const offset = query.table.model.hasKey ? undefined : Number(position?.[0] ?? 0)
  const rows = await (offset === undefined
    ? rowsAfter(caller, query, position, count + 1)
    : rowsAt(caller, query, offset, count + 1))

  const records = await new Presenter(caller).many(query.shape, rows.slice(0, count))
  if (rows.length <= count) return { records }
  return {
    records,
    next: offset === undefined ? positionOf(rows[count - 1], query.order) : [offset + count],
  }
}
