import type { HttpContext } from '@adonisjs/core/http'
import type { ModelDescription } from '../description/model.js'
import { E_ACCESS_NARROWED } from '../errors.js'

export type AccessKind = 'read' | 'write'

/** Gives `false`, or an error of its own, to take the access away. */
type Narrowing = (model: ModelDescription, access: AccessKind) => boolean | Error

/** Kept on the context itself, so that one derived from it is narrowed too. */
const NARROWINGS = Symbol('narrowings')

const narrowingsOf = (ctx: HttpContext): Narrowing[] => Reflect.get(ctx, NARROWINGS) ?? []

/**
 * Takes access away for the rest of one request, wherever a model is reached. It never grants any.
 *
 * @example
 * if (inMaintenance) narrowAccess(ctx, (_model, access) => access === 'read')
 */
export function narrowAccess(ctx: HttpContext, allows: Narrowing): void {
  Reflect.set(ctx, NARROWINGS, [...narrowingsOf(ctx), allows])
}

/** Why this request may not have the access, if it may not. */
export function narrowedAway(
  ctx: HttpContext,
  model: ModelDescription,
  access: AccessKind
): Error | undefined {
  for (const allows of narrowingsOf(ctx)) {
    const answer = allows(model, access)
    if (answer instanceof Error) return answer
    if (!answer)
      return new E_ACCESS_NARROWED(`This request has no ${access} access to ${model.name}`)
  }
  return undefined
}
