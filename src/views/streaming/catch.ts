import app from '@adonisjs/core/services/app'
import type { Children } from '@kitajs/html'
import { t } from '../../i18n/index.js'
import { escapeHtml } from '../escape.js'
import { renderContent } from '../markup/markup.js'

/** What shows in place of content that failed. */
export type Catch = Children | ((error: Error) => Children)

export function renderCatch(handler: Catch, error: unknown): JSX.Element {
  if (typeof handler !== 'function') return renderContent(handler)

  const failure = error instanceof Error ? error : new Error(String(error))
  return renderContent(handler(withoutStack(failure)))
}

/** In production, hides the stack of an error and of its causes from components. */
export function withoutStack<Failure extends object>(error: Failure): Failure {
  if (!app.inProduction) return error

  return new Proxy(error, {
    get(target, key) {
      if (key === 'stack') return undefined

      const value: unknown = Reflect.get(target, key)
      if (value instanceof Error) return withoutStack(value)
      // A method could not reach the error's private fields through the proxy.
      return typeof value === 'function' && key !== 'constructor' ? value.bind(target) : value
    },
  })
}

// Bare text is invalid in tables, lists and selects. Kita closes every element, so the tag before
// a boundary shows which wrapper is valid there.
const WRAPPERS: [before: RegExp, open: string, close: string][] = [
  [
    /^(table|thead|tbody|tfoot|\/(tr|thead|tbody|caption|colgroup))$/,
    '<tr><td colspan="100">',
    '</td></tr>',
  ],
  [/^(tr|\/td|\/th)$/, '<td>', '</td>'],
  [/^(ul|ol|menu|\/li)$/, '<li>', '</li>'],
  [/^(select|optgroup|datalist|\/option|\/optgroup)$/, '<option disabled>', '</option>'],
]

const TAG_NAME = /<(\/?[a-z][\w-]*)/iy

/** What a failed boundary without a `catch` shows, in an element that is valid after a tag. */
export function defaultErrorHtml(tagBefore = ''): string {
  const [, open = '', close = ''] = WRAPPERS.find(([before]) => before.test(tagBefore)) ?? []
  return open + escapeHtml(t('views.partFailed')) + close
}

/** The name of the last tag in a part of some HTML, such as `ul` or `/li`. */
export function lastTagIn(html: string, from: number, to: number): string | undefined {
  for (let at = to - 1; at >= from; at--) {
    if (html[at] !== '<') continue

    TAG_NAME.lastIndex = at
    const name = TAG_NAME.exec(html)?.[1]
    if (name) return name
  }
}
