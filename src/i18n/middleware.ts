import type { HttpContext } from '@adonisjs/core/http'
import type { NextFn } from '@adonisjs/core/types/http'
import { inLocaleOf } from './current.js'

export default class LocaleMiddleware {
  handle(ctx: HttpContext, next: NextFn): unknown {
    return inLocaleOf(ctx, next)
  }
}
