import type { HttpContext } from '@adonisjs/core/http'
import { httpContext } from './context.js'
import { E_MISSING_SHARED_VALUE } from './errors.js'

/** What {@link sharedValue} declares. */
export interface SharedValue<Value> {
  /** Gives the value for one request, usually from a middleware or a controller. */
  set(ctx: HttpContext, value: Value): void
  /** The value for the request that is being rendered. */
  get(): Value
}

/**
 * Declares a value that each request has for itself and any component can read. The default is
 * computed on first use, once a request.
 *
 * @example
 * const theme = sharedValue('theme', ({ request }) => request.cookie('theme', 'light'))
 * const Body = () => <body class={escapeHtml(theme.get())} />
 */
export function sharedValue<Value>(
  name: string,
  byDefault?: (ctx: HttpContext) => Value
): SharedValue<Value> {
  const values = new WeakMap<HttpContext, Value>()

  return {
    set(ctx, value) {
      values.set(ctx, value)
    },

    get() {
      const ctx = httpContext()
      if (values.has(ctx)) return values.get(ctx) as Value
      if (!byDefault) throw new E_MISSING_SHARED_VALUE([name])

      const value = byDefault(ctx)
      values.set(ctx, value)
      return value
    },
  }
}
