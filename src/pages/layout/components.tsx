import type { Children } from '@kitajs/html'
import { definePageElements } from '../../client/internal.js'
import { currentLocale, t } from '../../i18n/index.js'
import { cspNonce, Head, raw } from '../../views/internal.js'
import { declaredText } from '../records/text.js'
import { button, emptyState } from '../styles/elements.js'
import { page } from '../styles/page.js'

interface PageHeaderProps {
  title: string
  description?: string
  /** The pages above this one. One without a URL is left out. */
  breadcrumbs?: { title: string; url?: string }[]
  /** The page's actions. */
  children?: Children
}

export function PageHeader({
  title,
  description,
  breadcrumbs = [],
  children,
}: PageHeaderProps): JSX.Element {
  const links = breadcrumbs.flatMap((step) =>
    step.url ? <OptionalLink href={step.url} text={step.title} /> : []
  )

  return (
    <div class={`${page}-header`}>
      <Head title={title} />
      {links.length > 0 && <nav aria-label={t('layout.breadcrumb')}>{links}</nav>}
      <div>
        <h1>
          <Isolated>{title}</Isolated>
        </h1>
        {description ? <p>{declaredText(description)}</p> : ''}
      </div>
      <div class={`${page}-actions`}>{children}</div>
    </div>
  )
}

/** A link, or plain text when there is no URL. */
export function OptionalLink({ href, text }: { href?: string; text: string }): JSX.Element {
  const content = <Isolated>{text}</Isolated>
  return href ? <a href={href}>{content}</a> : content
}

/** On a page from right to left, stored text keeps its own direction, so `+49 30 12` is not reversed. */
export function Isolated({ children }: { children?: Children }): JSX.Element {
  return currentLocale().dir === 'rtl' ? <bdi>{children}</bdi> : <>{children}</>
}

export function ButtonLink(props: { href: string; text: string; class?: string }): JSX.Element {
  return (
    <a class={props.class ?? button} href={props.href}>
      {props.text}
    </a>
  )
}

interface EmptyStateProps {
  title: string
  text?: string
  /** Whether something went wrong. */
  problem?: boolean
  /** What to do next. */
  children?: Children
}

export function EmptyState({ title, text, problem, children }: EmptyStateProps): JSX.Element {
  return (
    <div class={emptyState} role={problem ? 'alert' : undefined}>
      <strong>{title}</strong>
      {text ? <p>{text}</p> : ''}
      {children}
    </div>
  )
}

const SOURCE = `(${definePageElements})()`

/** Rendered beside each custom element that needs it. Repeating it has no effect. */
export function PageScript(): JSX.Element {
  return <script nonce={cspNonce()}>{raw(SOURCE)}</script>
}
