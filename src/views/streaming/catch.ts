import app from '@adonisjs/core/services/app'
import type { Children } from '@kitajs/html'
import { toHtml } from '../render/content.js'

/** What shows in place of content that failed. */
export type Catch = Children | ((error: Error) => Children)

export function renderCatch(handler: Catch, error: unknown): JSX.Element {
  if (typeof handler !== 'function') return toHtml(handler)

  const failure = error instanceof Error ? error : new Error(String(error))
  return toHtml(handler(app.inProduction ? withoutStack(failure) : failure))
}

function withoutStack(error: Error): Error {
  return new Proxy(error, {
    get: (target, key) => (key === 'stack' ? undefined : Reflect.get(target, key)),
  })
}
