import type { HttpContext } from '@adonisjs/core/http'
import type { NextFn } from '@adonisjs/core/types/http'
import { nonceOf } from '../context.js'
import { completeDocument } from '../head/document.js'
import { stylesIn } from '../styles/registry.js'
import { styleTags } from '../styles/tags.js'
import { isDocument } from './layouts.js'

/** Finishes the answers of handlers that only call `jsx.stream()`, or that return plain JSX. */
export default class ViewsMiddleware {
  async handle(ctx: HttpContext, next: NextFn): Promise<void> {
    await next()

    if (!ctx.response.hasLazyBody) await ctx.jsx.streaming
    if (!ctx.jsx.used) addStyles(ctx)
  }
}

function addStyles(ctx: HttpContext): void {
  const { response } = ctx
  const html: unknown = response.getBody()
  const type = String(response.getHeader('content-type') ?? 'text/html')
  if (typeof html !== 'string' || !html.startsWith('<') || !type.startsWith('text/html')) return

  const tags = styleTags(stylesIn(html), nonceOf(ctx))
  if (tags) response.send(isDocument(html) ? completeDocument(html, new Map(), tags) : tags + html)
}
