import { t } from '../../i18n/index.js'
import { faultOf, purge, type Row, withRowIn } from '../../lucid/index.js'
import { E_ACTION_UNAVAILABLE, E_RECORD_NOT_FOUND, type E_UNIQUE_VIOLATION } from '../errors.js'
import { invalidField } from '../input_checks.js'
import { nameInError } from '../titles.js'
import { reword } from './held_values.js'
import { explainWriteError } from './write_errors.js'
import type { VersionOptions, Writer } from './writer.js'

export interface DeleteOptions extends VersionOptions {
  /** For a model with `softDelete`: deletes the record for good, whether or not it is in the bin. */
  purge?: boolean
}

export async function restore(writer: Writer, id: unknown, options: VersionOptions): Promise<Row> {
  const { model } = writer
  const { softDelete } = model.options
  if (!softDelete) throw new E_RECORD_NOT_FOUND(t('errors.noBin', { model: nameInError(model) }))

  const locked = await writer.lock('restore', id)
  const { instance } = locked
  await writer.checkVersion(locked, options)
  if (!instance.$attributes[softDelete])
    throw new E_ACTION_UNAVAILABLE(t('errors.notDeleted', { model: nameInError(model) }))

  Reflect.set(instance, softDelete, null)
  await withRowIn(writer.trx, instance, () => instance.save()).catch((cause) => {
    if (faultOf(cause) !== 'unique') throw cause
    const taken = explainWriteError(cause, model) as E_UNIQUE_VIOLATION
    throw reword(taken, t('problems.takenSince', { model: nameInError(model) }))
  })
  return writer.verify(instance)
}

/** Moves a record to the bin or, if its model has none or the caller asks, deletes it for good. */
export async function remove(writer: Writer, id: unknown, options: DeleteOptions): Promise<void> {
  if (!options.purge || !writer.model.options.softDelete) return writer.delete(id, options)
  if (options.purge !== true) throw invalidField('purge', 'type', 'must be a boolean')

  const locked = await writer.lock('purge', id)
  await writer.checkVersion(locked, options)
  await withRowIn(writer.trx, locked.instance, () => purge(locked.instance))
  writer.caller.tables.forget()
}
