import type { HttpContext } from '@adonisjs/core/http'
import app from '@adonisjs/core/services/app'
import type { LucidRow } from '@adonisjs/lucid/types/model'
import { combinations, type ResourcefulAccessControlFilter as Filter } from './filters.js'

/** A rule's answer for all rows at once; or, if it depends on the row, the way to ask for one. */
export type Verdict = boolean | ((instance: LucidRow) => Promise<boolean>)

export function dependsOnRow(verdict: Verdict): verdict is Exclude<Verdict, boolean> {
  return typeof verdict === 'function'
}

export async function holdsFor(verdict: Verdict, instance: LucidRow | undefined): Promise<boolean> {
  return dependsOnRow(verdict) ? instance !== undefined && verdict(instance) : verdict
}

export function both(one: Verdict, other: Verdict): Verdict {
  if (!dependsOnRow(one)) return one && other
  if (!dependsOnRow(other)) return other && one
  return async (instance) => (await one(instance)) && other(instance)
}

export async function judge(filter: Filter, ctx: HttpContext): Promise<Verdict> {
  const answer = await askWithoutRow(filter, ctx)
  return answer ?? (async (instance) => Boolean(await filter(ctx, app, instance)))
}

/** The filter's answer, or `undefined` if it needs a row to give one. */
async function askWithoutRow(filter: Filter, ctx: HttpContext): Promise<boolean | undefined> {
  const combination = combinations.get(filter)
  if (!combination) return askWithStandIn(filter, ctx)

  const { decisive, filters } = combination
  let needsRow = false
  for (const part of filters) {
    const answer = await askWithoutRow(part, ctx)
    if (answer === decisive) return decisive
    needsRow ||= answer === undefined
  }
  return needsRow ? undefined : !decisive
}

const TOUCHED = new Error('An access filter looked at the row where there is none')

/**
 * Asks with a row that records any touch. Passing `undefined` would not do:
 * `ctx.auth.user?.id === row?.id` would grant to a guest.
 */
async function askWithStandIn(filter: Filter, ctx: HttpContext): Promise<boolean | undefined> {
  let touched = false
  const touch = () => {
    touched = true
    throw TOUCHED
  }
  const standIn = new Proxy(
    {},
    {
      get: touch,
      has: touch,
      ownKeys: touch,
      getPrototypeOf: touch,
      getOwnPropertyDescriptor: touch,
    }
  )

  try {
    const answer = Boolean(await filter(ctx, app, standIn))
    return touched ? undefined : answer
  } catch (error) {
    if (touched) return undefined
    throw error
  }
}
