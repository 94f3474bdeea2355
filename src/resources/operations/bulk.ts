import { asRefusal, isPlainObject, ResourceError } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import { faultOf, type Row } from '../../lucid/index.js'
import type { Caller } from '../caller.js'
import { asStep } from '../history/steps.js'
import { checkLimit, invalidField } from '../input_checks.js'
import type { Id } from '../query/keys.js'
import type { PlainRecord } from '../records/types.js'
import { remove, restore } from './bin.js'
import { run } from './run.js'
import { yieldAfter } from './store.js'
import { explainWriteError } from './write_errors.js'
import type { Writer } from './writer.js'

/**
 * One write of `batch` or `writeAll`.
 * @example const close: WriteOperation = { op: 'update', id: 7, data: { status: 'done' } }
 */
export type WriteOperation =
  | { op: 'create'; data: object }
  | { op: 'update'; id: Id; data: object; version?: string }
  | { op: 'delete'; id: Id; version?: string; purge?: boolean }
  | { op: 'restore'; id: Id; version?: string }
  | { op: 'run'; id?: Id; action: string; data?: object; version?: string }

/** An error in place of an operation, such as for an unreadable row, counts as its failure. */
export type WriteStream =
  Iterable<WriteOperation | ResourceError> | AsyncIterable<WriteOperation | ResourceError>

export interface WriteAllOptions {
  /** Performs every write, and then rolls them all back. */
  dryRun?: boolean
  /** Stops at this many errors. Defaults to 100. */
  maxErrors?: number
  /** Called after each write that succeeds, before the next is taken. `read` gives its result. */
  onWrite?: (operation: WriteOperation, read: () => unknown) => unknown
}

/**
 * The counts and errors of `writeAll`.
 * @example const { created, errors }: WriteAllResult = await tickets.writeAll(operations)
 */
export interface WriteAllResult {
  created: number
  updated: number
  deleted: number
  /** If there are any, nothing was written, and the counts say what would have been. */
  errors: { index: number; error: ResourceError }[]
}

const COUNTERS = {
  create: 'created',
  update: 'updated',
  delete: 'deleted',
  restore: 'updated',
  run: 'updated',
} as const

/** Returns a function that gives the operation's result, which only a batch needs. */
async function perform(writer: Writer, operation: unknown): Promise<() => unknown> {
  writer.caller.forgetVerdicts()
  const {
    op,
    id,
    data,
    version,
    action,
    purge = false,
  } = isPlainObject(operation) ? operation : ({} as PlainRecord)
  const presenting = (row: Row) => () => writer.present(row, {}, data)
  if (op === 'create') return presenting(await writer.create(data))
  const restores = op === 'restore' && writer.model.options.softDelete
  if (op !== 'update' && op !== 'delete' && op !== 'run' && !restores)
    throw invalidField('op', 'enum', 'must be create, update, delete or run')
  if (id == null && op !== 'run') throw invalidField('id', 'required', 'is required')
  if (version !== undefined && typeof version !== 'string')
    throw invalidField('version', 'type', 'must be a string')

  if (op === 'update') return presenting(await writer.update(id, data, { version }))
  if (op === 'run') {
    if (typeof action !== 'string') throw invalidField('action', 'type', 'must be a string')
    return run(writer, { id, name: action, input: data }, { version })
  }
  if (restores) return presenting(await restore(writer, id, { version }))
  await remove(writer, id, { version, purge: purge as boolean })
  return () => null
}

/**
 * Returns each operation's record or output, or `null` for a delete. Throws the first error, with its
 * `index`.
 */
export async function batch(writer: Writer, operations: unknown): Promise<{ results: unknown[] }> {
  if (!Array.isArray(operations)) throw invalidField('operations', 'type', 'must be an array')
  checkLimit('batchOperations', operations.length, (max) => t('queries.batchOperations', { max }))

  const results = []
  for (const [index, operation] of operations.entries()) {
    try {
      const resultOf = await asStep(writer.caller.ctx, () => perform(writer, operation))
      results.push(await resultOf())
    } catch (cause) {
      const error = explainWriteError(cause, writer.model)
      throw withIndex(error, index)
    }
    await yieldAfter(results.length)
  }
  return { results }
}

/** A hook's own error keeps its class, so that the code that called `batch` can catch it. */
function withIndex(error: unknown, index: number): unknown {
  if (!(error instanceof ResourceError) && !asRefusal(error)) return error
  const { extensions } = error as Partial<ResourceError>
  return Object.assign(error as object, { extensions: { ...extensions, index } })
}

/** Performs any number of writes and collects their errors. The caller commits or rolls back. */
export async function writeAll(
  writer: Writer,
  operations: WriteStream,
  { maxErrors = 100, onWrite }: WriteAllOptions
): Promise<WriteAllResult> {
  const result: WriteAllResult = { created: 0, updated: 0, deleted: 0, errors: [] }

  let index = 0
  for await (const operation of operations) {
    try {
      if (operation instanceof ResourceError) throw operation
      const read = await withSavepoint(writer.caller, () =>
        asStep(writer.caller.ctx, () => perform(writer, operation))
      )
      await onWrite?.(operation, read)
      result[COUNTERS[operation.op]]++
    } catch (cause) {
      const error = explainWriteError(cause, writer.model)
      const refusal = asRefusal(error)
      if (!refusal || faultOf(cause) === 'deadlock') throw error
      if (result.errors.push({ index, error: refusal }) >= maxErrors) break
    }
    await yieldAfter(++index)
  }
  return result
}

/** After a failed statement, PostgreSQL refuses all others until a rollback to a savepoint. */
async function withSavepoint<Result>(
  { client, dialect }: Caller,
  work: () => Promise<Result>
): Promise<Result> {
  if (dialect.name !== 'postgres') return work()

  await client.rawQuery('savepoint anemone_write')
  try {
    return await work()
  } catch (error) {
    await client.rawQuery('rollback to savepoint anemone_write')
    throw error
  } finally {
    await client.rawQuery('release savepoint anemone_write')
  }
}
