import { AsyncLocalStorage } from 'node:async_hooks'
import { randomUUID } from 'node:crypto'
import type { HttpContext } from '@adonisjs/core/http'
import type { LucidModel, LucidRow } from '@adonisjs/lucid/types/model'
import { inLocaleOf } from '../../i18n/index.js'
import { userOf } from '../access/filters.js'
import { keyText } from '../key.js'

/** One write as its caller sees it. All that it does to a record, hooks included, makes one entry. */
export interface Step {
  id: string
  /** The records that it has an entry for. */
  records: Set<string>
  isOver: boolean
}

interface Cause {
  ctx: HttpContext
  step?: Step
  /** The action that is running. */
  action?: string
}

const causes = new AsyncLocalStorage<Cause>()

/** Stored on the context itself, so that a context derived from it inherits the client. */
const CLIENT = Symbol('client')

/** Why the running code writes, if that is known. */
export const currentCause = (): Cause | undefined => causes.getStore()

/** Runs `work` so that history puts its writes, plain Lucid ones too, down to this context's user. */
export function onBehalfOf<Result>(ctx: HttpContext, work: () => Result): Result {
  return causes.run({ ctx }, () => inLocaleOf(ctx, work))
}

export async function asStep<Result>(
  ctx: HttpContext,
  work: () => Promise<Result>,
  action = currentCause()?.action
): Promise<Result> {
  const step: Step = { id: randomUUID(), records: new Set(), isOver: false }
  try {
    return await causes.run({ ctx, step, action }, () => inLocaleOf(ctx, work))
  } finally {
    step.isOver = true
  }
}

/** Names the OAuth client through which this request acts. */
export function actThroughClient(ctx: HttpContext, clientId: string): void {
  Reflect.set(ctx, CLIENT, clientId)
}

/** The user may also be a plain object, from a guard that does not use Lucid. */
export function actorOf(ctx: HttpContext): { table?: string; id?: string; clientId?: string } {
  const user = userOf(ctx) as (Partial<LucidRow> & { id?: unknown }) | undefined
  const id = user?.$primaryKeyValue ?? user?.id
  return {
    table: (user?.constructor as Partial<LucidModel> | undefined)?.table,
    id: id == null ? undefined : keyText(id),
    clientId: Reflect.get(ctx, CLIENT),
  }
}
