import { AsyncLocalStorage } from 'node:async_hooks'
import type { Adapter } from '@adonisjs/lucid/orm'
import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { LucidModel, LucidRow, ModelObject } from '@adonisjs/lucid/types/model'
import { singleton } from '../config/index.js'
import { hasExactValues } from './exact_values.js'
import { faultOf } from './faults.js'
import { withStoredNumbers } from './json_numbers.js'
import { primaryKeyOf, storedKey } from './keys/values.js'
import { withNativeArrays } from './native_arrays.js'
import { patch } from './patch.js'
import {
  bareName,
  knownValues,
  type ModelQuery,
  type QueryState,
  rowsWrittenBy,
  tableOf,
} from './queries.js'
import type { LucidRelation } from './relations.js'
import { withDeleted } from './soft_deletes/queries.js'
import type { Row } from './sql/dialect.js'
import { Transaction } from './transaction.js'
import { guardOwnWrite, inTransaction, isOperationRow } from './transactions.js'

type Client = QueryClientContract

interface Source {
  table: string
  /** The model, if the write goes through one to that model's table. */
  Model?: LucidModel
  /** The many-to-many, if the write goes through one to its pivot table. */
  relation?: LucidRelation
}

interface BaseWrite extends Source {
  op: 'insert' | 'update' | 'delete'
  /** The write's transaction if it has one, or else a client for the primary database. */
  client: Client
}

/** A model instance is saved or deleted. Values are by property name. */
export interface RowWrite extends BaseWrite {
  Model: LucidModel
  /** An array if it has several parts. One that the database assigns is known only after the write. */
  key: unknown
  /** As stored, even if the instance is stale or was partly selected. An insert has none. */
  before?: ModelObject
  /** A delete has none. */
  after?: ModelObject
  /** Whether an operation holds the row, so that no other connection has changed it since `before`. */
  isLocked: boolean
  /** The values of `before` by column name, in the form that a statement would bind. */
  stored(): Row
}

/** A query writes any number of rows without loading them. Values are by column name. */
export interface QueryWrite extends BaseWrite {
  /** Values that each row is sure to have, before and after. An array stands for any of its items. */
  where: Row
  /** What an insert or update sets. */
  sets: Row[]
  /** Reads some columns of the rows, as they are and as they will be. Call it before the write. */
  rows(columns: string[], limit: number): Promise<Row[]>
}

export type Write = RowWrite | QueryWrite

export interface WriteListener {
  /** Puts a write that is in no transaction into one, so that the listener's own writes share its fate. */
  needsTransaction?: boolean
  covers(source: Source): boolean
  /**
   * Is called before each covered write. What it returns is called after the write, with the number
   * of rows if that is known, unless the write is known to have failed.
   */
  onWrite(write: Write): Promise<(count?: number) => unknown>
}

const running = new AsyncLocalStorage<Write>()

/** The reported write to this table that the running code is making, if there is one. */
export function reportedWrite(table: string | undefined): Write | undefined {
  const write = running.getStore()
  return write && bareName(write.table) === table ? write : undefined
}

/** Tells listeners of each write that goes through Lucid. Raw SQL is not reported. */
export class WriteReports {
  #listeners: WriteListener[] = []

  listen(listener: WriteListener): void {
    this.#listeners.push(listener)
  }

  covers(source: Source): boolean {
    return this.#listeners.some((listener) => listener.covers(source))
  }

  needsTransaction(source: Source): boolean {
    return this.#listeners.some((listener) => listener.needsTransaction && listener.covers(source))
  }

  async report<Result>(write: Write, run: () => Promise<Result>): Promise<Result> {
    const callbacks: ((count?: number) => unknown)[] = []
    for (const listener of this.#listeners) {
      if (listener.covers(write)) callbacks.push(await listener.onWrite(write))
    }
    const finish = async (result?: unknown) => {
      for (const callback of callbacks)
        await callback(typeof result === 'number' ? result : undefined)
    }

    const result = await running.run(write, run).catch(async (error) => {
      // Only the answer may have been lost.
      if (!write.client.isTransaction && faultOf(error) === 'unavailable') await finish()
      throw error
    })
    await finish(result)
    return result
  }
}

export const writeReports = (): WriteReports => singleton(WriteReports)

/** Set while a row saves itself, so that its query is not reported a second time. */
const inRowWrite = new AsyncLocalStorage<true>()

/** The transaction in which a row was read, whose copy in memory is therefore current. */
const readIn = new WeakMap<LucidRow, Client>()

/** Set while a many-to-many attaches rows, which it does with the plain query builder. */
const attaching = new AsyncLocalStorage<LucidRelation>()

/** Runs `work` so that its inserts into the pivot table are reported as the relation's. */
export function attachingTo<Result>(relation: LucidRelation, work: () => Result): Result {
  return attaching.run(relation, work)
}

/** The model's builder that each Knex query belongs to. */
const builders = new WeakMap<object, ModelQuery & { relation?: LucidRelation }>()

/** The same client, which reads from the primary database if the connection has replicas. */
const onPrimaryOf = (client: Client): Client =>
  client.isTransaction ? client : Object.create(client, { mode: { value: 'write' } })

/** Runs a write with its own transaction, a new one if a listener needs that, or else the primary's client. */
function withClientFor<Result>(
  source: Source,
  client: Client,
  write: (client: Client) => Promise<Result>
): Promise<Result> {
  const needsOne = !client.isTransaction && writeReports().needsTransaction(source)
  return needsOne ? inTransaction(client, write) : write(onPrimaryOf(client))
}

export function patchWrites(): void {
  patchRowWrites()
  patchQueryWrites()
}

/** Model hooks come too late to see the old values, and `saveQuietly` skips them. The adapter sees all. */
function patchRowWrites(): void {
  for (const op of ['insert', 'update', 'delete'] as const) {
    patch('Adapter', op, (original: Adapter['update']) => {
      return async function (this: Adapter, row: LucidRow, attributes: ModelObject) {
        const Model = row.constructor as LucidModel
        let values = attributes
        if (op !== 'delete' && hasExactValues(Model)) {
          const client = this.modelClient(row)
          if (op === 'update') values = await withStoredNumbers(onPrimaryOf(client), row, values)
          values = await withNativeArrays(client, Model.table, values)
        }
        const run = () => original.call(this, row, values)
        const source = { table: Model.table, Model }
        if (!writeReports().covers(source)) await run()
        else {
          await withClientFor(source, this.modelClient(row), async (client) => {
            const write = await describeRowWrite(op, row, client)
            await writeReports().report(write, () => inRowWrite.run(true, run))
          })
        }
        if (row.$trx) guardOwnWrite(row.$trx, row)
      }
    })
  }

  patch('BaseModel.prototype', '$setOptionsAndTrx', (original: LucidRow['$setOptionsAndTrx']) => {
    return function (this: LucidRow, options: Parameters<typeof original>[0]) {
      if (options?.client?.isTransaction) readIn.set(this, options.client)
      original.call(this, options)
    }
  })
}

async function describeRowWrite(op: Write['op'], row: LucidRow, client: Client): Promise<RowWrite> {
  const Model = row.constructor as LucidModel
  const before = op === 'insert' ? undefined : await storedValues(row, client)
  const updated = op === 'update' ? { ...before, ...row.$dirty } : undefined
  return {
    op,
    table: Model.table,
    Model,
    client,
    before,
    isLocked: isOperationRow(client, row),
    stored: () => asStored(row, before ?? {}),
    get after() {
      return op === 'insert' ? { ...row.$attributes } : updated
    },
    get key() {
      const parts = primaryKeyOf(Model).properties.map((one) => (before ?? row.$attributes)[one])
      return parts.length === 1 ? parts[0] : parts
    },
  }
}

/** Leaves out objects, and a value that was changed on its way in and is not changed back. */
function asStored(row: LucidRow, attributes: ModelObject): Row {
  const stored: Row = {}
  for (const [property, column] of (row.constructor as LucidModel).$columnsDefinitions) {
    const { columnName, prepare, consume } = column
    const value = attributes[property]
    if (value === undefined || (typeof value === 'object' && value) || (consume && !prepare))
      continue
    try {
      stored[columnName] = prepare ? prepare(value, property, row) : value
    } catch {
      // Lucid prepares only the values that are written, so the app may not expect this one.
    }
  }
  return stored
}

async function storedValues(row: LucidRow, client: Client): Promise<ModelObject> {
  if (readIn.get(row) === client) return row.$original

  const Model = row.constructor as LucidModel
  const query = withDeleted(Model.query({ client })).where(storedKey(row))
  // Otherwise two saves at once would report the same old values.
  if (writeReports().needsTransaction({ table: Model.table, Model })) query.forUpdate()
  const stored = await query.first()
  if (stored) return stored.$attributes
  const { properties } = primaryKeyOf(Model)
  return Object.fromEntries(
    properties.map((one) => [one, row.$original[one] ?? row.$attributes[one]])
  )
}

const OPERATIONS: Record<string, Write['op'] | undefined> = {
  insert: 'insert',
  update: 'update',
  del: 'delete',
}

/** Every Lucid builder runs through `QueryRunner`, before it takes a connection from the pool. */
function patchQueryWrites(): void {
  patch('ModelQueryBuilder', 'execQuery', (original: () => unknown) => {
    return function (this: ModelQuery) {
      builders.set(this.knexQuery, this)
      return original.call(this)
    }
  })

  patch('ManyToManyQueryClient', 'attach', (original: (...args: unknown[]) => unknown) => {
    return function (this: { relation: LucidRelation }, ...args: unknown[]) {
      return attachingTo(this.relation, () => original.apply(this, args))
    }
  })

  patch('QueryRunner', 'run', (original: (query: QueryState) => Promise<unknown>) => {
    return function (this: { client: Client }, query: QueryState) {
      const run = () => original.call(this, query)
      const op = OPERATIONS[query._method]
      if (!op || inRowWrite.getStore()) return run()

      const source = sourceOf(query)
      if (!source || !writeReports().covers(source)) return run()

      // `useTransaction` changes the client of the Knex query alone.
      const { client: knexClient } = query
      const given = Transaction.ofKnex(knexClient)?.client ?? this.client
      return withClientFor(source, given, (client) => {
        const rows: QueryWrite['rows'] = (...args) => rowsWrittenBy(query, client, ...args)
        const sets = [query._single.insert ?? query._single.update ?? []].flat()
        if (client.isTransaction && client !== given) query.client = client.getWriteClient().client
        return writeReports().report(
          { ...source, op, client, where: knownValues(query), sets, rows },
          run
        )
      }).finally(() => (query.client = knexClient))
    }
  })

  patch('BaseModel', 'truncate', (original: LucidModel['truncate']) => {
    return function (this: LucidModel, cascade?: boolean) {
      this.boot()
      const { table } = this
      const client = onPrimaryOf(this.$adapter.modelConstructorClient(this))
      const rows: QueryWrite['rows'] = (columns, limit) =>
        client.from(table).select(columns).limit(limit)
      const write: QueryWrite = {
        op: 'delete',
        table,
        Model: this,
        client,
        where: {},
        sets: [],
        rows,
      }
      return writeReports().report(write, () => original.call(this, cascade))
    }
  })
}

function sourceOf(query: QueryState): Source | undefined {
  const builder = builders.get(query)
  const table = tableOf(query) ?? builder?.model.table
  if (!table) return undefined

  const relation = builder?.relation ?? attaching.getStore()
  if (relation?.pivotTable === table) return { table, relation }
  return { table, Model: builder?.model.table === table ? builder.model : undefined }
}
