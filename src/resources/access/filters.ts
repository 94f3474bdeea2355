import type { HttpContext } from '@adonisjs/core/http'
import type { ApplicationService } from '@adonisjs/core/types'
import type { ModelObject } from '@adonisjs/lucid/types/model'

/**
 * Decides whether a caller may do something, perhaps by looking at the row.
 *
 * @example
 * const isAuthor: ResourcefulAccessControlFilter<Comment> = (ctx, _app, comment) =>
 *   comment.authorId === ctx.auth.user?.id
 */
export type ResourcefulAccessControlFilter<Row = ModelObject> = {
  // A decorator cannot know its model. As a method's type, this accepts a filter that names it.
  filter(ctx: HttpContext, app: ApplicationService, instance: Row): boolean | Promise<boolean>
}['filter']

type Filter<Row = ModelObject> = ResourcefulAccessControlFilter<Row>

/** What `anyOf` and `allOf` were given, so that each part can be asked without a row by itself. */
export const combinations = new WeakMap<object, { decisive: boolean; filters: Filter[] }>()

/** Asks the filters in turn, until one gives the decisive answer. */
function combine<Row extends object>(decisive: boolean, filters: Filter<Row>[]): Filter<Row> {
  const combined: Filter<Row> = async (ctx, app, instance) => {
    for (const filter of filters) {
      if (Boolean(await filter(ctx, app, instance)) === decisive) return decisive
    }
    return !decisive
  }
  combinations.set(combined, { decisive, filters })
  return combined
}

/** The signed-in user, in an app that has auth. */
export function userOf(ctx: HttpContext): unknown {
  return (ctx as { auth?: { user?: unknown } }).auth?.user
}

/**
 * Grants to every caller, guests too.
 *
 * @example
 * accessControlFilters: { list: [anyone] }
 */
export const anyone = (): boolean => true

/**
 * Grants when `ctx.auth.user` is set.
 *
 * @example
 * accessControlFilters: { create: [signedIn] }
 */
export const signedIn = (ctx: HttpContext): boolean => Boolean(userOf(ctx))

/**
 * Grants when at least one of the filters does.
 *
 * @example
 * accessControlFilters: { delete: [anyOf(isAuthor, isAdmin)] }
 */
export function anyOf<Row extends object = ModelObject>(...filters: Filter<Row>[]): Filter<Row> {
  return combine(true, filters)
}

/**
 * Grants when all of the filters do.
 *
 * @example
 * writeAccessControlFilters: [allOf(isAuthor, isVerified), isAdmin]
 */
export function allOf<Row extends object = ModelObject>(...filters: Filter<Row>[]): Filter<Row> {
  return combine(false, filters)
}
