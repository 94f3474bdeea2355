import type { TransactionClientContract } from '@adonisjs/lucid/types/database'
import type { LucidRow } from '@adonisjs/lucid/types/model'
import { E_PRECONDITION_FAILED } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import { type Row, withRowIn } from '../../lucid/index.js'
import { holdsFor } from '../access/verdict.js'
import type { ActionDescription } from '../action_description.js'
import type { Caller } from '../caller.js'
import { E_STALE_VERSION } from '../errors.js'
import { refuseIfAny } from '../input_checks.js'
import type { ModelDescription } from '../model_description.js'
import { digestOf, versionOf } from '../records/origin.js'
import { Presenter } from '../records/presenter.js'
import { visibleState } from '../records/serializer.js'
import { shapeOf, type ShapeOptions } from '../records/shape.js'
import type { PlainRecord } from '../records/types.js'
import { coversRelation, isSameVersion } from '../records/version.js'
import { nameInError } from '../titles.js'
import { Draft, type LockedRow } from './draft.js'
import { ambiguousKey, findMany, hydrateOrFail, notFound, rowByKey, rowsWithKey } from './read.js'
import { nestedPathsIn, planDrafts } from './plan.js'
import { validateStored } from './record_validation.js'
import { reloadInScope, storeDrafts, verifyDrafts } from './store.js'

export interface VersionOptions {
  /** Write only if the record still has this version, or one of these. See `versionOf`. */
  version?: string | readonly string[]
  /** Write only if the record has none of these versions. `*` stands for any. */
  unlessVersion?: readonly string[] | '*'
}

/**
 * Creates, changes and deletes one model's rows for one caller, in one transaction. A record and
 * its nested children are planned together, then stored, and then verified against the scopes.
 */
export class Writer {
  constructor(
    readonly caller: Caller,
    readonly model: ModelDescription
  ) {}

  get trx(): TransactionClientContract {
    return this.caller.client as TransactionClientContract
  }

  async create(data: unknown): Promise<Row> {
    await this.caller.access(this.model).require('create')
    nestedPathsIn(this.model, data)

    const draft = new Draft(this.model, data)
    refuseIfAny(await planDrafts(this.caller, this.model, [draft]))
    return this.#store(draft)
  }

  async update(
    id: unknown,
    data: unknown,
    options: VersionOptions,
    resetsOmitted = false
  ): Promise<Row> {
    const existing = { ...(await this.lock('update', id)), shown: await this.#listed(id) }
    const paths = nestedPathsIn(this.model, data)
    await this.checkVersion(existing, options)

    const draft = new Draft(this.model, data, { existing, resetsOmitted })
    const errors = await planDrafts(this.caller, this.model, [draft])
    // Only now are the children locked.
    if (paths.length > 0) await this.checkVersion(existing, options, paths)
    refuseIfAny(errors)
    return this.#store(draft)
  }

  async delete(id: unknown, options: VersionOptions): Promise<void> {
    const locked = await this.lock('delete', id)
    await this.checkVersion(locked, options)
    await withRowIn(this.trx, locked.instance, () => locked.instance.delete())
    this.caller.tables.forget()
  }

  /** Locks a row, and checks that the caller may change, delete or run an action on it as it is now. */
  async lock(
    purpose: 'update' | 'delete' | 'restore' | 'purge' | ActionDescription,
    id: unknown
  ): Promise<LockedRow> {
    const { caller, model } = this
    const access = caller.access(model)
    const [verdict, verb] =
      typeof purpose === 'string'
        ? [await access.operation(purpose), purpose]
        : [await access.run(purpose), `run ${purpose.name} on`]
    // A caller who may not read the row must not learn from a 404 whether it exists.
    const refusesEarly =
      access.isGuest || access.narrowingError('update') || !(await access.operation('read'))
    if (!verdict && refusesEarly) throw access.refusal('update', `${verb} ${model.name}`)

    const unscoped = caller.tables.unscoped(model)
    const [locked, twin] = await rowsWithKey(caller, unscoped, id, caller.dialect.forUpdate)
    const reachesBin = purpose === 'restore' || purpose === 'purge'
    const table = await caller.tables.visible(model, 'find', reachesBin)
    const visible = locked && (await rowByKey(caller, table, id))
    if (!visible) throw notFound(model)
    // The write would reach both rows, even one that the caller cannot see.
    if (twin) throw ambiguousKey(model)

    // In a caller's own transaction, only the locking read is sure to be up to date.
    const source = await hydrateOrFail(caller, model, { ...visible, ...locked })
    if (!(await holdsFor(verdict, source.instance)) || !(await this.#isWritable(id, reachesBin))) {
      throw access.refusal('update', `${verb} this ${model.name}`)
    }

    return { ...source, state: await visibleState(caller, table, source.instance) }
  }

  /** @param changing The paths of the relations that the write sets. A version guards those that it was read with. */
  async checkVersion(
    { row, state }: LockedRow,
    { version, unlessVersion = [] }: VersionOptions,
    changing: string[] = []
  ): Promise<void> {
    const isCurrent = async (given: string | readonly string[]) => {
      const versions = [given].flat().map(String)
      if (versions.length === 0) return false
      const include = changing.filter((path) => versions.some((one) => coversRelation(one, path)))
      const current =
        include.length > 0 ? versionOf(await this.present(row, { include })) : digestOf(state)
      return versions.some((one) => isSameVersion(one, current, changing))
    }

    const { name } = this.model
    if (version !== undefined && !(await isCurrent(version)))
      throw new E_STALE_VERSION(t('errors.stale', { model: nameInError(this.model) }))
    if (unlessVersion === '*') throw new E_PRECONDITION_FAILED(`This ${name} exists already`)
    if (await isCurrent(unlessVersion))
      throw new E_PRECONDITION_FAILED(`This ${name} has a version that the write excludes`)
  }

  /** Reads back a row that an action or new links have changed. Throws if it is out of scope or invalid. */
  async verify(instance: LucidRow): Promise<Row> {
    const { caller, model } = this
    const draft = new Draft(model, {}, { instance })
    caller.tables.forget()
    await reloadInScope(caller, model, [draft])
    refuseIfAny(await validateStored(caller, model, draft.row!))
    return draft.row!
  }

  /**
   * A written row as a record. A caller who may not read it learns only its key.
   *
   * @param data What was written. Its nested relations are included, for the keys of new children.
   */
  async present(row: Row, options: ShapeOptions = {}, data?: unknown): Promise<PlainRecord> {
    const { caller, model } = this
    const table = await caller.tables.visible(model, 'find')
    const mayRead = await caller.access(model).operation('read')
    const sent = options.fields ? [] : nestedPathsIn(model, data)

    const shape = await (mayRead
      ? shapeOf(caller, table, options, 'find', sent)
      : shapeOf(caller, table, {}, 'find'))
    if (!mayRead) shape.fields = shape.fields.filter(({ field }) => model.primaryKey.has(field))
    return new Presenter(caller).one(shape, await hydrateOrFail(caller, model, row))
  }

  /** The record as a list shows it, for a caller who can see it in no other way. */
  async #listed(id: unknown): Promise<PlainRecord | undefined> {
    const access = this.caller.access(this.model)
    if ((await access.operation('read')) || !(await access.operation('list'))) return undefined
    const [record] = await findMany(this.caller, this.model, [id], {})
    return record
  }

  async #isWritable(id: unknown, reachesBin: boolean): Promise<boolean> {
    const { caller, model } = this
    if (!model.hasWriteScope) return true
    return (
      (await rowByKey(caller, await caller.tables.writable(model, reachesBin), id)) !== undefined
    )
  }

  async #store(draft: Draft): Promise<Row> {
    const { caller, model } = this
    await storeDrafts(caller, model, [draft])
    caller.tables.forget()
    await verifyDrafts(caller, model, [draft])
    return draft.row!
  }
}
