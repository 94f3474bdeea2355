import type { Children } from '@kitajs/html'
import { css } from '../styles/index.js'
import { attrs, escapeUrl } from '../escape/index.js'

declare global {
  namespace JSX {
    interface IntrinsicElements {
      'anemone-lazy': HtmlTag & { src: string; when?: string }
    }
  }
}

export interface LazyProps {
  /** Any route that answers with HTML. It is rendered without its layout. */
  src: string
  /** `load` by default. */
  when?: 'load' | 'visible'
  /** Shown if loading fails. An element in it with `data-retry` tries again when clicked. */
  catch?: Children
  id?: string
  class?: string
  /** The placeholder. */
  children?: Children
}

const region = css({ display: 'block' })

/**
 * A part of the page that the browser loads from another route. Without JavaScript it is a link.
 *
 * @example
 * <Lazy src="/tickets/1/history" when="visible">Loading…</Lazy>
 */
export function Lazy({ children, catch: failure, ...props }: LazyProps): JSX.Element {
  return (
    <anemone-lazy {...attrs({ ...props, class: [region, props.class] })}>
      <div class="lazy-content">
        {children}
        <noscript>
          {' '}
          <a href={escapeUrl(props.src)}>Open</a>
        </noscript>
      </div>
      <div class="lazy-error" role="alert" hidden>
        {failure ?? <LoadFailed />}
      </div>
    </anemone-lazy>
  )
}

function LoadFailed() {
  return (
    <>
      This could not be loaded.{' '}
      <button type="button" data-retry>
        Try again
      </button>
    </>
  )
}
