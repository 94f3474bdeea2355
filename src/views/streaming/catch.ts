import type { Children } from '@kitajs/html'
import { toHtml } from '../render/content.js'
import { fitForPage } from '../render/fit_for_page.js'

/** What shows in place of content that failed. */
export type Catch = Children | ((error: Error) => Children)

export function renderCatch(handler: Catch, error: unknown): JSX.Element {
  if (typeof handler !== 'function') return toHtml(handler)

  const failure = error instanceof Error ? error : new Error(String(error))
  return toHtml(handler(fitForPage(failure)))
}
