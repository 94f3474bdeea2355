import type { HttpContext } from '@adonisjs/core/http'
import { settings } from '../../config/index.js'
import {
  aliasOf,
  bareName,
  commaSeparated,
  faultOf,
  isIn,
  or,
  type Row,
  sql,
  Sql,
  whereAll,
} from '../../lucid/index.js'
import {
  Caller,
  conditionsFor,
  digestOf,
  fieldValues,
  type FilterOptions,
  keyText,
  type ModelDescription,
  originOf,
  resource,
  type Table,
} from '../../resources/internal.js'
import type { Values } from '../changes/change.js'
import { NULL } from '../changes/values.js'
import { E_FEED_TOO_LARGE } from '../errors.js'
import { KeySet } from './key_set.js'

const IDENTIFIER = /"[^"]+"|`[^`]+`|[\p{L}\d_$]+/gu

/** The rows that a subscriber asked for. */
export interface FeedQuery extends Omit<FilterOptions, 'where'> {
  model: ModelDescription
  /** Whether each reset is followed by all of the rows. */
  snapshot: boolean
}

/** The rows that one caller may list under a filter, under the current rules. */
export class VisibleRows {
  private constructor(
    private caller: Caller,
    private table: Table,
    private conditions: Sql[],
    private options: FilterOptions,
    /** The value of each aggregate field that the caller may read. */
    private aggregates: Sql[]
  ) {}

  /** Throws what `list` would. Events name rows by their key, so the caller must be able to read it. */
  static async of(ctx: HttpContext, { model, filter, timeZone }: FeedQuery): Promise<VisibleRows> {
    const caller = new Caller(ctx, model.Model.$adapter.modelConstructorClient(model.Model))
    const access = caller.access(model)
    await access.require('list')
    for (const field of model.primaryKey.fields) {
      if (!field.isPublic || (await access.read(field)) !== true)
        throw access.refusal('list', `follow ${model.name}, whose key is hidden`)
    }

    const table = await caller.tables.visible(model)
    const options = { filter, timeZone }
    const conditions = await conditionsFor(caller, table, options)
    const aggregates = []
    for (const field of model.fields.values()) {
      if (field.isAggregate && (await access.read(field)))
        aggregates.push(await fieldValues(caller).inSql(table, field))
    }
    return new VisibleRows(caller, table, conditions, options, aggregates)
  }

  /** Changes when the rules give this caller a different query. */
  get fingerprint(): string {
    const { text, bindings } = this.#rows()
    return `${text} ${bindings.join('\0')}`
  }

  /** The tables whose rows decide which others are in view, such as memberships, or what their aggregates are. */
  get dependencies(): Set<string> {
    return dependenciesOf(
      commaSeparated([...this.aggregates, this.#rows()]).text,
      this.table.model.table
    )
  }

  get hasAggregates(): boolean {
    return this.aggregates.length > 0
  }

  async keys(): Promise<KeySet> {
    const { feedRows } = settings().live
    const rows = await this.caller.select(
      sql`select ${this.table.key.as('id')} ${this.#rows()} limit ${feedRows + 1}`
    )
    checkSize(rows.length)

    const keys = new KeySet()
    for (const row of rows) keys.set(this.#keyOf(row), true)
    return keys
  }

  /** A digest of the aggregates of each row in view, by key. They change when the row does not. */
  async totals(): Promise<Map<string, string>> {
    if (!this.hasAggregates) return new Map()
    const columns = this.aggregates.map(
      (value, index) => sql`${value} as ${new Sql(`total_${index}`)}`
    )
    const rows = await this.caller.select(
      sql`select ${this.table.key.as('id')}, ${commaSeparated(columns)} ${this.#rows()} limit ${settings().live.feedRows + 1}`
    )
    checkSize(rows.length)
    return new Map(
      rows.map((row) => [
        this.#keyOf(row),
        digestOf(columns.map((_, index) => String(row[`total_${index}`]))),
      ])
    )
  }

  /** The records in view that have these keys, by key. */
  async records(keys: string[]): Promise<Map<string, object>> {
    if (keys.length === 0) return new Map()

    const rows = resource(this.table.model.Model, this.caller.ctx)
    const records = await rows.findMany(keys, this.options)
    return new Map(records.map((record) => [keyText(originOf(record)!.key), record]))
  }

  /**
   * The keys of the rows in view that have one of the given values in each of the given columns.
   * Returns `undefined` if there are more than `max`, or if the database cannot tell.
   */
  async keysWith(values: Values, max: number): Promise<string[] | undefined> {
    const conditions = Object.entries(values).map(([name, spelled]) => {
      const column = this.table.column(name)
      const given = spelled.filter((value) => value !== NULL).map((value) => sql`${value}`)
      return or([isIn(column, given), ...(spelled.includes(NULL) ? [sql`${column} is null`] : [])])
    })

    try {
      const rows = await this.caller.select(
        sql`select ${this.table.key.as('id')} ${this.#rows(conditions)} limit ${max + 1}`
      )
      return rows.length > max ? undefined : rows.map((row) => this.#keyOf(row))
    } catch (error) {
      if (faultOf(error) === 'badValue') return undefined
      throw error
    }
  }

  /** For a row that has its key as `id`. */
  #keyOf(row: Row): string {
    const key = this.table.model.primaryKey
    return keyText(key.idFrom((field, index) => field.toId(row[aliasOf('id', index)])))
  }

  #rows(conditions: Sql[] = []): Sql {
    return sql`from ${this.table.from} ${whereAll([...this.conditions, ...conditions])}`
  }
}

export function checkSize(rows: number): void {
  const { feedRows } = settings().live
  if (rows <= feedRows) return
  throw new E_FEED_TOO_LARGE(
    `A feed may follow ${feedRows} rows (live.feedRows). Narrow it with a filter`
  )
}

/**
 * The other tables that a query of `table` may read. A scope can be raw SQL, so every identifier
 * counts. One that is not a table does no harm, since no change names it.
 */
export function dependenciesOf(query: string, table: string): Set<string> {
  const own = bareName(table)
  const names = new Set<string>()
  let ownReads = 0

  for (const { 0: name, index } of query.matchAll(IDENTIFIER)) {
    const isAlias = query.endsWith(' as ', index) || query[index + name.length] === '.'
    if (bareName(name) !== own) names.add(bareName(name))
    else if (!isAlias) ownReads++
  }
  return ownReads > 1 ? names.add(own) : names
}
