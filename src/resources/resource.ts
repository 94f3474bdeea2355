import type { HttpContext } from '@adonisjs/core/http'
import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import { settings } from '../config/index.js'
import { earlyCallSite, explainReadError, withCallSite } from '../http/index.js'
import { inTransaction, joining, withoutTimeouts } from '../lucid/index.js'
import { Caller, sharedCaller } from './caller.js'
import type { RuleName } from './declarations/options.js'
import { type FileInput, receiveFor } from './files/receive.js'
import { removeFile, type StoredFile, unclaimed } from './files/stored_file.js'
import { stage, type Upload } from './files/uploads.js'
import type { Field } from './field.js'
import { asStep } from './history/steps.js'
import { describeModel, type ModelDescription } from './model_description.js'
import { aggregate, type AggregateOptions, type Group } from './operations/aggregate.js'
import { type DeleteOptions, remove, restore } from './operations/bin.js'
import {
  batch,
  writeAll,
  type WriteAllOptions,
  type WriteAllResult,
  type WriteOperation,
  type WriteStream,
} from './operations/bulk.js'
import { type DeletionEffects, deletionEffects } from './operations/deletion_effects.js'
import { explainHeldValue } from './operations/held_values.js'
import { authorizeFileWrite, authorizeUpload, readFile } from './operations/files.js'
import { history, type HistoryEntry, type HistoryOptions } from './operations/history.js'
import {
  type CursorPage,
  type ListOptions,
  listPage,
  type Page,
  prepareList,
  type QueryOptions,
  recordsAfter,
  type ShapedListQuery,
} from './operations/list.js'
import { type Permissions, permissionsForRows, permissionsOf } from './operations/permissions.js'
import { findMany, notFound, read } from './operations/read.js'
import { related } from './operations/related.js'
import { run } from './operations/run.js'
import { type LinkEntry, setRelated } from './operations/set_related.js'
import { explainWriteError } from './operations/write_errors.js'
import { type VersionOptions, Writer } from './operations/writer.js'
import { type DeletedOptions, tableFor } from './query/deleted.js'
import type { Id } from './query/keys.js'
import { nextReadSize, type Position } from './query/keyset.js'
import type { ShapeOptions } from './records/shape.js'
import type {
  ActionArguments,
  ActionName,
  ActionResult,
  IncludedOf,
  RecordOf,
} from './records/types.js'
import type { CheckedData } from './typing/data.js'
import type { Checked, CheckedRelated } from './typing/options.js'
import type { RelatedItem, Shaped } from './typing/results.js'

interface ResourceOptions {
  /** A transaction to join, or another connection's client. */
  client?: QueryClientContract
}

type PageFor<Options, Item> = Options extends { cursor: string }
  ? CursorPage<Item>
  : 'cursor' extends keyof Options
    ? Page<Item> | CursorPage<Item>
    : Page<Item>

type RelatedResult<Included, Options, Item> = Included extends unknown[]
  ? PageFor<Options, Item>
  : Included extends null
    ? null
    : Item

type WriteOptions = VersionOptions & ShapeOptions

/**
 * A model's operations, under the rules for one caller.
 * @example const tickets: Resource<typeof Ticket> = resource(Ticket, ctx)
 */
export class Resource<Model extends LucidModel = LucidModel, Item = RecordOf<Model>> {
  readonly model: ModelDescription
  #ctx: HttpContext
  #options: ResourceOptions
  #sharesRules: boolean

  constructor(Model: Model, ctx: HttpContext, options: ResourceOptions, sharesRules = false) {
    this.model = describeModel(Model)
    this.#ctx = ctx
    this.#options = options
    this.#sharesRules = sharesRules
  }

  /** One page of the records that match: by number, or by keyset if there is a `cursor`. */
  list(): Promise<Page<Item>>
  list<const Given>(
    options: Checked<Model, Given, ListOptions & { cursor?: undefined }>
  ): Promise<Page<Shaped<Model, Given, Item>>>
  list<const Given>(
    options: Checked<Model, Given, ListOptions & { cursor: string }>
  ): Promise<CursorPage<Shaped<Model, Given, Item>>>
  list<const Given>(
    options: Checked<Model, Given, ListOptions>
  ): Promise<Page<Shaped<Model, Given, Item>> | CursorPage<Shaped<Model, Given, Item>>>
  list(options: ListOptions = {}): Promise<Page<unknown> | CursorPage<unknown>> {
    return this.#reading(async (caller) =>
      listPage(caller, await this.#prepareList(caller, options), options)
    )
  }

  /** All records that match, a page at a time, so that memory stays flat. */
  walk(): AsyncGenerator<Item[]>
  walk<const Given>(
    options: Checked<Model, Given, QueryOptions>
  ): AsyncGenerator<Shaped<Model, Given, Item>[]>
  async *walk(options: QueryOptions = {}): AsyncGenerator<unknown[]> {
    const { maxPerPage } = settings().limits
    let position: Position | undefined
    const readNext = async (caller: Caller) => {
      const query = await this.#prepareList(caller, options)
      const grows = !this.model.hasKey && query.shape.includes.length === 0
      const count = grows ? nextReadSize(Number(position?.[0] ?? 0), maxPerPage) : maxPerPage
      return recordsAfter(caller, query, position, count)
    }
    do {
      const { records, next } = await withoutTimeouts(() =>
        this.#reading<{ records: Item[]; next?: Position }>(readNext)
      )
      for (let at = 0; at < records.length; at += maxPerPage)
        yield records.slice(at, at + maxPerPage)
      position = next
    } while (position)
  }

  /** Throws what `list` would throw for these options, without reading a row. */
  check(): Promise<void>
  check<const Given>(options: Checked<Model, Given, QueryOptions>): Promise<void>
  async check(options: QueryOptions = {}): Promise<void> {
    await this.#reading((caller) => this.#prepareList(caller, options))
  }

  read(id: Id): Promise<Item>
  read<const Given>(
    id: Id,
    options: Checked<Model, Given, ShapeOptions & DeletedOptions>
  ): Promise<Shaped<Model, Given, Item>>
  read(id: Id, options: ShapeOptions & DeletedOptions = {}): Promise<unknown> {
    return this.#reading((caller) => read(caller, this.model, id, options))
  }

  /** The record, or `null` unless `list` would match it with the same options. */
  find(id: Id): Promise<Item | null>
  find<const Given>(
    id: Id,
    options: Checked<Model, Given, QueryOptions>
  ): Promise<Shaped<Model, Given, Item> | null>
  async find(id: Id, options: QueryOptions = {}): Promise<unknown> {
    const [record] = await this.findMany<QueryOptions>([id], options)
    return record ?? null
  }

  /** The records with these ids that `list` would match with the same options. */
  findMany(ids: readonly Id[]): Promise<Item[]>
  findMany<const Given>(
    ids: readonly Id[],
    options: Checked<Model, Given, QueryOptions>
  ): Promise<Shaped<Model, Given, Item>[]>
  findMany(ids: readonly Id[], options: QueryOptions = {}): Promise<unknown[]> {
    return this.#reading((caller) => findMany(caller, this.model, ids, options))
  }

  /** The related record or `null`; for a has-many or many-to-many, a page of records. */
  related<Name extends string>(
    id: Id,
    name: Name
  ): Promise<RelatedResult<IncludedOf<Model, Name>, {}, RelatedItem<Model, Name, {}>>>
  related<Name extends string, const Given = {}>(
    id: Id,
    name: Name,
    options: CheckedRelated<Model, Name, Given, ListOptions>
  ): Promise<RelatedResult<IncludedOf<Model, Name>, Given, RelatedItem<Model, Name, Given>>>
  related(id: Id, name: string, options?: ListOptions): Promise<unknown> {
    return this.#reading((caller) => related(caller, this.model, id, name, options ?? {}))
  }

  aggregate(): Promise<{ groups: Group[] }>
  aggregate<const Given>(
    options: Checked<Model, Given, AggregateOptions>
  ): Promise<{ groups: Group[] }>
  aggregate(options: AggregateOptions = {}): Promise<{ groups: Group[] }> {
    return this.#reading((caller) => aggregate(caller, this.model, options))
  }

  /** A record's file, if it has one. Its `stream()` gives the bytes. */
  file(id: Id, name: string, options: DeletedOptions = {}): Promise<StoredFile | null> {
    return this.#reading((caller) => readFile(caller, this.model, id, name, options))
  }

  /** Stores a file for a later write, which takes the result as the field's value. */
  async upload(name: string, input: FileInput): Promise<Upload> {
    const field = await this.#reading<Field>((caller) => authorizeUpload(caller, this.model, name))
    return stage(this.#ctx, field, input)
  }

  /** Sets or, with `null`, clears a record's file. No transaction is open while the bytes arrive. */
  setFile(id: Id, name: string, input: FileInput | null): Promise<Item>
  setFile<const Given>(
    id: Id,
    name: string,
    input: FileInput | null,
    options: Checked<Model, Given, WriteOptions>
  ): Promise<Shaped<Model, Given, Item>>
  async setFile(
    id: Id,
    name: string,
    input: FileInput | null,
    options: WriteOptions = {}
  ): Promise<unknown> {
    const field = await this.#writing<Field>((writer) =>
      authorizeFileWrite(writer, id, name, options)
    )
    const file = input && (await receiveFor(field, input))
    try {
      return await this.#writing(async (writer) =>
        writer.present(await writer.update(id, { [name]: file }, options), options)
      )
    } finally {
      if (file && unclaimed.delete(file)) await removeFile(file)
    }
  }

  /** One page of the changes to a record of a model with `history`, newest first. */
  history(id: Id, options: HistoryOptions = {}): Promise<Page<HistoryEntry>> {
    return this.#reading((caller) => history(caller, this.model, id, options))
  }

  /** Throws 401 or 403 unless the caller may perform the operation on at least some rows. */
  authorize(operation: RuleName): Promise<void> {
    return this.#reading((caller) => caller.access(this.model).require(operation))
  }

  /** What the caller may do with the model or, given an id, with that record. */
  async permissions(id?: Id): Promise<Permissions> {
    if (id === undefined) return this.#reading((caller) => permissionsOf(caller, this.model))
    const found = await this.permissionsFor([id])
    const [permissions] = found.values()
    if (!permissions) throw notFound(this.model)
    return permissions
  }

  /**
   * The permissions for each of these records that the caller can see, by `String(id)`. The parts of a
   * key of several columns are percent-encoded, as in a URL.
   */
  permissionsFor(ids: readonly Id[]): Promise<Map<string, Permissions>> {
    return this.#reading((caller) => permissionsForRows(caller, this.model, ids))
  }

  create<const Data>(data: CheckedData<Model, Data>): Promise<Item>
  create<const Data, const Given>(
    data: CheckedData<Model, Data>,
    options: Checked<Model, Given, ShapeOptions>
  ): Promise<Shaped<Model, Given, Item>>
  create(data: object, options: ShapeOptions = {}): Promise<unknown> {
    return this.#writing(async (writer) => writer.present(await writer.create(data), options, data))
  }

  /** Changes the fields in `data`, and no others. */
  update<const Data>(id: Id, data: CheckedData<Model, Data>): Promise<Item>
  update<const Data, const Given>(
    id: Id,
    data: CheckedData<Model, Data>,
    options: Checked<Model, Given, WriteOptions>
  ): Promise<Shaped<Model, Given, Item>>
  update(id: Id, data: object, options: WriteOptions = {}): Promise<unknown> {
    return this.#writing(async (writer) =>
      writer.present(await writer.update(id, data, options), options, data)
    )
  }

  /** Like `update`, but also resets each omitted field that the caller can both read and write. */
  replace<const Data>(id: Id, data: CheckedData<Model, Data>): Promise<Item>
  replace<const Data, const Given>(
    id: Id,
    data: CheckedData<Model, Data>,
    options: Checked<Model, Given, WriteOptions>
  ): Promise<Shaped<Model, Given, Item>>
  replace(id: Id, data: object, options: WriteOptions = {}): Promise<unknown> {
    return this.#writing(async (writer) =>
      writer.present(await writer.update(id, data, options, true), options, data)
    )
  }

  delete(id: Id, options: DeleteOptions = {}): Promise<void> {
    return this.#writing((writer) => remove(writer, id, options))
  }

  /** What deleting these records would do to other rows, as far as the caller may know. Changes nothing. */
  deletionEffects(
    ids: readonly Id[],
    options: Pick<DeleteOptions, 'purge'> = {}
  ): Promise<DeletionEffects> {
    return this.#reading((caller) => deletionEffects(caller, this.model, ids, options))
  }

  /** Takes a record out of the bin, and with it the children that were not deleted by themselves. */
  restore(id: Id): Promise<Item>
  restore<const Given>(
    id: Id,
    options: Checked<Model, Given, WriteOptions>
  ): Promise<Shaped<Model, Given, Item>>
  restore(id: Id, options: WriteOptions = {}): Promise<unknown> {
    return this.#writing(async (writer) =>
      writer.present(await restore(writer, id, options), options)
    )
  }

  /** Sets the links of a many-to-many. Links to rows that the caller cannot see are kept. */
  setRelated(
    id: Id,
    name: string,
    ids: readonly LinkEntry[],
    options: VersionOptions = {}
  ): Promise<void> {
    return this.#writing((writer) => setRelated(writer, id, name, ids, options))
  }

  /** Runs an action on a record or, without an id, a static one. Gives its output, or else the record. */
  run<Name extends ActionName<InstanceType<Model>>>(
    id: Id,
    name: Name,
    ...rest: ActionArguments<InstanceType<Model>, Name, WriteOptions>
  ): Promise<ActionResult<InstanceType<Model>, Name, Item, Item>>
  run<Name extends ActionName<Model>>(
    name: Name,
    ...rest: ActionArguments<Model, Name, ShapeOptions>
  ): Promise<ActionResult<Model, Name, Item, null>>
  run(...args: unknown[]): Promise<unknown> {
    const isStatic = typeof args[1] !== 'string'
    const [id, name, input, options = {}] = isStatic ? [undefined, ...args] : args
    return this.#writing(async (writer) => {
      const resultOf = await run(writer, { id, name: String(name), input }, options as WriteOptions)
      return resultOf()
    })
  }

  /** Performs all of the writes or none. Each result is a record, or `null` for a delete. */
  batch(operations: readonly WriteOperation[]): Promise<{ results: (Item | null)[] }> {
    return this.#writing((writer) => batch(writer, operations))
  }

  /** Performs all of a stream of writes or none, and reports the errors of each that fails. */
  async writeAll(operations: WriteStream, options: WriteAllOptions = {}): Promise<WriteAllResult> {
    const undoes = ({ errors }: WriteAllResult) => Boolean(options.dryRun) || errors.length > 0
    const result = await withoutTimeouts(() =>
      this.#writing((writer) => writeAll(writer, operations, options), undoes)
    )
    for (const { error } of result.errors) await explainHeldValue(error, this.#client)
    return result
  }

  get #client(): QueryClientContract {
    const { Model } = this.model
    return Model.$adapter.modelConstructorClient(Model, this.#options)
  }

  async #prepareList(caller: Caller, options: QueryOptions): Promise<ShapedListQuery> {
    await caller.access(this.model).require('list')
    return prepareList(caller, await tableFor(caller, this.model, options), options)
  }

  /** The operations return untyped records, which are cast here to this model's type. */
  async #reading<Result>(work: (caller: Caller) => Promise<unknown>): Promise<Result> {
    const client = this.#client
    const callSite = earlyCallSite()
    try {
      const caller = this.#sharesRules
        ? sharedCaller(this.#ctx, client)
        : new Caller(this.#ctx, client)
      return (await joining(client, () => work(caller))) as Result
    } catch (error) {
      throw withCallSite(explainReadError(error), callSite)
    }
  }

  async #writing<Result>(
    work: (writer: Writer) => Promise<unknown>,
    undoes?: (result: Result) => boolean
  ): Promise<Result> {
    const callSite = earlyCallSite()
    try {
      return await inTransaction(
        this.#client,
        (trx) =>
          asStep(this.#ctx, () =>
            work(new Writer(new Caller(this.#ctx, trx), this.model))
          ) as Promise<Result>,
        undoes
      )
    } catch (error) {
      const explained = explainWriteError(error, this.model)
      await explainHeldValue(explained, this.#client)
      throw withCallSite(explained, callSite)
    }
  }
}

/**
 * A model's operations, under the rules for the caller of this request.
 *
 * @example
 * const { records } = await resource(Ticket, ctx).list({ filter: 'status:open' })
 */
export function resource<Model extends LucidModel>(
  Model: Model,
  ctx: HttpContext,
  options: ResourceOptions = {}
): Resource<Model> {
  return new Resource(Model, ctx, options)
}

/** For a page that makes many reads: they evaluate each rule and scope once, if the request is a `GET`. */
export function sharingRules(Model: LucidModel, ctx: HttpContext): Resource {
  return new Resource(Model, ctx, {}, ctx.request.intended() === 'GET')
}
