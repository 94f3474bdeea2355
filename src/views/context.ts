import { HttpContext } from '@adonisjs/core/http'
import { E_NO_REQUEST } from './errors.js'
import { escapeHtml } from './escape/text.js'
import { currentRender } from './render/render.js'

/** The request that is being rendered, if there is one. */
export function findHttpContext(): HttpContext | undefined {
  const render = currentRender()
  return render ? render.ctx : (HttpContext.get() ?? undefined)
}

/**
 * The request that is being rendered, at any depth and after any `await`.
 *
 * @example
 * const Path = () => <code safe>{httpContext().request.url()}</code>
 */
export function httpContext(): HttpContext {
  const ctx = findHttpContext()
  if (!ctx) throw new E_NO_REQUEST()
  return ctx
}

/**
 * The response's Content Security Policy nonce, when Shield has made one.
 *
 * @example
 * <script nonce={cspNonce()} src="/chart.js" />
 */
export function cspNonce(): string | undefined {
  return nonceOf(findHttpContext())
}

export function nonceOf(ctx: HttpContext | undefined): string | undefined {
  return (ctx?.response as { nonce?: string } | undefined)?.nonce
}

export function nonceAttribute(nonce: string | undefined): string {
  return nonce ? ` nonce="${escapeHtml(nonce)}"` : ''
}

/**
 * Fires when nobody waits for this render any more: the visitor has left, or the page is complete.
 *
 * @example
 * const response = await fetch(url, { signal: abortSignal() })
 */
export function abortSignal(): AbortSignal {
  const render = currentRender()
  if (!render) throw new E_NO_REQUEST()
  return render.signal
}
