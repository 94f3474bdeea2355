import { isPlainObject } from '../../http/index.js'
import { aliasesOf, type Row, sql } from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import type { ModelDescription, Relation } from '../model_description.js'
import { keyOfRow, linkText, linkValues } from '../query/keys.js'
import { orderBy, resolveOrder } from '../query/order.js'
import { allColumns, pivotColumns } from '../records/shape.js'
import type { Draft } from './draft.js'
import { rowsByKeys } from './read.js'
import { changedTargets } from './sent_relations.js'

type RowsByKey = Map<string, Row>

/**
 * Which links to read. `shown` are those that a read gives, and `present` also those past the limit
 * of `onQuery`. `written` is `present` after the write.
 */
type LinkSet = 'shown' | 'present' | 'written'

/** The key in an entry, which is that key itself or an object. */
export const idIn = ({ primaryKey }: ModelDescription, entry: unknown): unknown =>
  isPlainObject(entry) ? primaryKey.idIn(entry) : entry

const rowOf = ({ row, existing }: Draft) => row ?? existing?.row

/** What the writes to a many-to-many need to know, read once for all the records of one level. */
export class LinkReads {
  #caller: Caller
  #parents: Draft[]
  #entries: unknown[]
  #links: Partial<Record<LinkSet, Map<unknown, Row[]>>> = {}
  #targets?: RowsByKey
  #changed?: Set<unknown>

  /** @param sent What was sent for each of the parents. */
  constructor(
    caller: Caller,
    readonly relation: Relation,
    parents: Draft[],
    sent: unknown[]
  ) {
    this.#caller = caller
    this.#parents = parents
    this.#entries = sent.filter(Array.isArray).flat()
  }

  /** The rows that a parent is linked to and the caller can see, with their pivot values. */
  async linked(parent: Draft, set: LinkSet): Promise<RowsByKey> {
    const own = linkText(rowOf(parent), this.relation.ownColumns)
    if (own === undefined) return new Map()
    const links = (this.#links[set] ??= await this.#readLinks(set !== 'shown'))
    // A database may match text that differs, as in its case. One parent's rows need no matching.
    const rows = this.#parents.length === 1 ? [...links.values()].flat() : links.get(own)
    return this.#byKey(rows ?? [])
  }

  /** The visible rows that the entries lead to. */
  async targets(): Promise<RowsByKey> {
    if (this.#targets) return this.#targets
    const { target } = this.relation
    const ids = new Set(this.#entries.map((entry) => idIn(target, entry)))
    const rows = await rowsByKeys(this.#caller, await this.#caller.tables.visible(target), [...ids])
    return (this.#targets = this.#byKey(rows))
  }

  /** The entries that hold a related record, with other values than it has. */
  async changedEntries(): Promise<Set<unknown>> {
    if (this.#changed) return this.#changed
    const indexes = await changedTargets(this.#caller, this.relation, this.#entries)
    return (this.#changed = new Set(indexes.map((index) => this.#entries[index])))
  }

  async #readLinks(ignoresLimit: boolean): Promise<Map<unknown, Row[]>> {
    const { tables, dialect } = this.#caller
    const { table, from, link, rank } = await tables.linked(this.relation, ignoresLimit)
    const order = orderBy(await resolveOrder(this.#caller, table, undefined, rank), dialect)
    const values = linkValues(this.#parents.map(rowOf), this.relation.ownColumns)
    const rows = await this.#caller.select(
      sql`select ${allColumns(table)}${pivotColumns(table)}, ${link.as('anemone_link')}
        from ${from} where ${link.isAmong(dialect, values)} ${order}`
    )
    const aliases = aliasesOf('anemone_link', link)
    return Map.groupBy(rows, (row) => linkText(row, aliases))
  }

  #byKey(rows: Row[]): RowsByKey {
    return new Map(rows.map((row) => [keyOfRow(this.relation.target, row), row]))
  }
}
