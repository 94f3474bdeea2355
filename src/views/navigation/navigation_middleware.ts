import type { HttpContext } from '@adonisjs/core/http'
import type { NextFn } from '@adonisjs/core/types/http'
import { protectPrivatePages } from './private_pages.js'
import { handOverRedirect } from './whole_page_visit.js'

/** Adds to a finished response what soft navigation needs of it. */
export default class NavigationMiddleware {
  async handle(ctx: HttpContext, next: NextFn): Promise<void> {
    await next()
    handOverRedirect(ctx)
    protectPrivatePages(ctx)
  }
}
