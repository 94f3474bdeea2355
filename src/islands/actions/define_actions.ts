import type { HttpContext } from '@adonisjs/core/http'
import Joi from 'joi'
import { E_INVALID_ACTION } from '../errors.js'

export interface Action<Input = never> {
  /** What the action takes. Without it, it takes nothing. */
  input?: Joi.ObjectSchema<Input>
  /** Gets the validated input. What it returns goes to the browser, and must be plain data. */
  run(input: Input, ctx: HttpContext): unknown
}

export type Actions = Record<string, Action<unknown>>

/**
 * Declares the functions that a browser may call. Mount them with `router.actions`.
 *
 * @example
 * export default defineActions({
 *   rename: {
 *     input: Joi.object<{ id: number; title: string }>({ id: Joi.number(), title: Joi.string() }),
 *     run: ({ id, title }, ctx) => resource(Ticket, ctx).update(id, { title }),
 *   },
 * })
 */
export function defineActions<Inputs, Declared>(
  actions: Declared & { [Name in keyof Inputs]: Action<Inputs[Name]> }
): Declared {
  for (const [name, action] of Object.entries(actions as Actions)) {
    const problem = problemWith(name, action)
    if (problem) throw new E_INVALID_ACTION([name, problem])
  }
  return actions
}

function problemWith(name: string, action: Partial<Action<unknown>>): string | undefined {
  if (!/^[\w-]+$/.test(name)) return 'use letters, digits, "_" and "-" in its name'
  if (name === 'then') return 'that name would make the actions look like a promise'
  if (typeof action?.run !== 'function') return 'it must be an object with a "run" function'

  const { input } = action
  if (input && !(Joi.isSchema(input) && input.type === 'object')) {
    return 'its "input" must be a Joi.object()'
  }
}
