import type { QueryClientContract } from '@adonisjs/lucid/types/database'
import type { LucidRow } from '@adonisjs/lucid/types/model'
import { t } from '../../i18n/index.js'
import { faultOf, hasBin, onlyDeleted } from '../../lucid/index.js'
import { E_UNIQUE_VIOLATION } from '../errors.js'
import type { ModelDescription } from '../model_description.js'
import { nameInError } from '../titles.js'

/** The record whose save each of a driver's errors refused. */
const refusedSaves = new WeakMap<object, { model: ModelDescription; instance: LucidRow }>()

/** Saves a record so that `explainHeldValue` can tell later who holds its unique value. */
export async function saveRecord(model: ModelDescription, instance: LucidRow): Promise<void> {
  try {
    await instance.save()
  } catch (error) {
    if (faultOf(error) === 'unique') refusedSaves.set(error as object, { model, instance })
    throw error
  }
}

/**
 * Rewords a unique violation if a deleted record holds the value. It runs after the rollback,
 * because PostgreSQL refuses every query until then.
 */
export async function explainHeldValue(error: unknown, client: QueryClientContract): Promise<void> {
  if (!(error instanceof E_UNIQUE_VIOLATION)) return
  const refused = refusedSaves.get(error.cause as object)
  if (!refused || !hasBin(refused.model.Model)) return

  const { model, instance } = refused
  const names = error.errors?.map(({ field }) => field.split('.').at(-1))
  const fields = model.storedFields.filter(({ name }) => names?.includes(name))
  if (fields.length === 0) return

  const values = Object.fromEntries(
    fields.map(({ property, column }) => {
      const { prepare } = model.Model.$getColumn(property)!
      return [column, prepare!(instance.$attributes[property], property, instance)]
    })
  )
  if (Object.values(values).includes(undefined)) return
  const holders = () => model.Model.query({ client }).where(values).pojo()
  const isHeld = async () => !(await holders().first()) && onlyDeleted(holders()).first()
  // The violation matters more than its wording.
  if (await isHeld().catch(() => false))
    reword(error, t('problems.heldByDeleted', { model: nameInError(model) }))
}

export function reword(error: E_UNIQUE_VIOLATION, problem: string): E_UNIQUE_VIOLATION {
  const errors = error.errors!.map((one) => ({
    ...one,
    message: one.message.replace(/is already taken$/, () => problem),
  }))
  return Object.assign(error, { errors, message: errors.map(({ message }) => message).join('; ') })
}
