import type { LucidRow } from '@adonisjs/lucid/types/model'
import { t } from '../../i18n/index.js'
import { withRowIn } from '../../lucid/index.js'
import type { ActionDescription } from '../action_description.js'
import type { Caller } from '../caller.js'
import { E_ACTION_UNAVAILABLE, E_RECORD_NOT_FOUND } from '../errors.js'
import { RecordHistory } from '../history/entries.js'
import { asStep } from '../history/steps.js'
import { quoted, refuseIfAny } from '../input_checks.js'
import type { ModelDescription } from '../model_description.js'
import type { ShapeOptions } from '../records/shape.js'
import { guardedPaths } from '../records/version.js'
import { nameInError } from '../titles.js'
import type { VersionOptions, Writer } from './writer.js'

export interface ActionCall {
  /** Absent for a static action. */
  id?: unknown
  name: string
  input: unknown
}

/** Only declared actions are found, so no other method can be reached by its name. */
function actionNamed(model: ModelDescription, name: string, isStatic: boolean): ActionDescription {
  const action = model.actions.get(name)
  if (action?.isStatic === isStatic) return action
  const kind = isStatic ? 'static action' : 'action on a record'
  throw new E_RECORD_NOT_FOUND(`${model.name} has no ${kind} named ${quoted(name)}`)
}

/** Whether the record is in a state in which the action can run. */
export async function isAvailable(
  { ctx }: Caller,
  { declaration }: ActionDescription,
  instance: LucidRow
): Promise<boolean> {
  return !declaration.when || Boolean(await declaration.when(instance, ctx))
}

/** Runs an action. The function that it returns gives the declared output, or else the record or `null`. */
export async function run(
  writer: Writer,
  { id, name, input = {} }: ActionCall,
  options: VersionOptions & ShapeOptions
): Promise<() => unknown> {
  const action = actionNamed(writer.model, name, id == null)
  const perform = () =>
    action.isStatic
      ? runOnModel(writer, action, input)
      : runOnRecord(writer, action, id, input, options)
  const { result, instance } = await asStep(writer.caller.ctx, perform, name)
  writer.caller.tables.forget()

  const row = instance && !instance.$isDeleted ? await writer.verify(instance) : undefined
  if (action.output) return () => outputOf(action, result)
  return () => (row ? writer.present(row, options) : null)
}

interface Outcome {
  result: unknown
  /** The row that the action ran on, or that a static action returned. */
  instance?: LucidRow
}

async function runOnModel(
  { caller, model }: Writer,
  action: ActionDescription,
  input: unknown
): Promise<Outcome> {
  const access = caller.access(model)
  if (!(await access.run(action)))
    throw access.refusal('run', `run ${action.name} on ${model.name}`)

  const result = await call(caller, model.Model, action, input)
  return { result, instance: result instanceof model.Model ? result : undefined }
}

async function runOnRecord(
  writer: Writer,
  action: ActionDescription,
  id: unknown,
  input: unknown,
  options: VersionOptions
): Promise<Outcome> {
  const { caller, model } = writer
  const locked = await writer.lock(action, id)
  const { instance } = locked
  // An action may change any relation, or rely on what the caller saw of it.
  await writer.checkVersion(locked, options, guardedPaths(model))
  if (!(await isAvailable(caller, action, instance))) {
    throw new E_ACTION_UNAVAILABLE(
      t('errors.actionUnavailable', { model: nameInError(model), action: action.name })
    )
  }

  // An action has an entry even if it changes nothing. What it does change is added to that.
  if (model.options.history)
    await new RecordHistory(caller.client, model, instance.$primaryKeyValue).add('run', {})

  let result: unknown
  await withRowIn(writer.trx, instance, async () => {
    result = await call(caller, instance, action, input)
    if (instance.$isDirty && !instance.$isDeleted) await instance.save()
  })
  return { result, instance }
}

async function call(
  caller: Caller,
  target: object,
  action: ActionDescription,
  input: unknown
): Promise<unknown> {
  const { ctx } = caller
  const { values, errors } = caller.validator('create').checkAll(action.input, input)
  refuseIfAny(errors)

  const members: [string, unknown][] = []
  for (const field of action.input) {
    const value = values.has(field) ? values.get(field) : await field.defaultFor(ctx)
    if (value !== undefined) members.push([field.name, value])
  }
  return Reflect.get(target, action.name).call(target, Object.fromEntries(members), ctx)
}

/** Only the declared members leave the server, whatever else the method returned. */
function outputOf({ output }: ActionDescription, result: unknown): unknown {
  if (!Array.isArray(output)) return output!.toJson(result)
  return Object.fromEntries(
    output.map((field) => [field.name, field.toJson(Object(result)[field.name])])
  )
}
