import type { Children } from '@kitajs/html'
import { t } from '../../i18n/index.js'
import { forBothDialects } from '../markup/dialects.js'
import { raw } from '../markup/markup.js'
import { css } from '../styles.js'

declare global {
  namespace JSX {
    interface IntrinsicElements {
      'anemone-lazy': HtmlTag & { src: string; when?: string }
    }
  }
}

/**
 * The props of {@link Lazy}.
 * @example const props: LazyProps = { src: '/history', when: 'visible' }
 */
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
 * @example <Lazy src="/tickets/1/history" when="visible">Loading…</Lazy>
 */
export const Lazy = forBothDialects(
  ({ children, catch: failure, ...props }: LazyProps): JSX.Element => {
    return (
      <anemone-lazy {...props} class={[region, props.class]}>
        <div class="lazy-content">
          {children}
          <noscript>
            {' '}
            <a href={props.src}>{t('views.open')}</a>
          </noscript>
        </div>
        <div class="lazy-error" role="alert" hidden>
          {failure ?? <LoadFailed />}
        </div>
      </anemone-lazy>
    )
  },
  { catch: raw }
)

function LoadFailed() {
  return (
    <>
      {t('views.loadFailed')}{' '}
      <button type="button" data-retry>
        {t('views.retry')}
      </button>
    </>
  )
}

/**
 * The props of {@link Drawer}. Those not listed here become attributes of the link.
 * @example const props: DrawerProps = { src: '/help', title: 'Help' }
 */
export interface DrawerProps extends Omit<JSX.HtmlAnchorTag, 'href' | 'safe' | 'title'> {
  /** Any route that answers with HTML. It is rendered without its layout. */
  src: string
  /** The heading of the panel. */
  title: string
  /** Shown in the panel while it loads. */
  fallback?: Children
  /** The content of the link. */
  children?: Children
}

const panel = css`
  box-sizing: border-box;
  width: min(var(--drawer-width, 32rem), 100vw);
  max-width: none;
  height: 100dvh;
  max-height: none;
  margin: 0;
  margin-inline-start: auto;
  padding: 1.25rem;
  border: 0;
  overscroll-behavior: contain;
  background: var(--drawer-background, Canvas);
  color: inherit;
  box-shadow: 0 0 2rem rgb(0 0 0 / 25%);

  &:dir(rtl) {
    --_from: -100%;
  }

  &::backdrop {
    background: rgb(0 0 0 / 35%);
  }

  & > .drawer-header {
    display: flex;
    align-items: baseline;
    justify-content: space-between;
    gap: 1rem;
    margin-bottom: 1rem;
  }

  & > .drawer-header > * {
    margin: 0;
  }

  @keyframes slide-in {
    from {
      translate: var(--_from, 100%);
    }
  }

  @media (prefers-reduced-motion: no-preference) {
    animation: slide-in 0.2s ease-out;
  }
`

/**
 * A link that opens its route in a panel at the side. Without JavaScript it opens the page.
 * @example <Drawer src="/tickets/1" title="Ticket 1">Details</Drawer>
 */
export const Drawer = forBothDialects(
  (props: DrawerProps): JSX.Element => {
    const { src, title, fallback = t('views.loading'), children, ...rest } = props

    return (
      <a {...rest} href={src} data-drawer>
        {children}
        <template>
          <dialog
            id="anemone-drawer"
            class={['drawer', panel]}
            aria-label={title}
            data-turbo-temporary
          >
            <form class="drawer-header" method="dialog">
              <h2>{title}</h2>
              <button class="drawer-close">{t('views.close')}</button>
            </form>
            <Lazy src={src}>{fallback}</Lazy>
          </dialog>
        </template>
      </a>
    )
  },
  { fallback: raw }
)
