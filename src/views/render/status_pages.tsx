import { STATUS_CODES } from 'node:http'
import type { HttpContext } from '@adonisjs/core/http'
import app from '@adonisjs/core/services/app'
import type { HttpError, StatusPageRange, StatusPageRenderer } from '@adonisjs/core/types/http'
import { languageAttributes, type MessageKey, t } from '../../i18n/index.js'
import { Head } from '../head/head.js'
import { withoutStack } from '../streaming/catch.js'
import { css } from '../styles.js'
import { BareLayout } from './layouts.js'

/**
 * The props of an error page. Only `title` and `message` are meant for visitors.
 * @example const NotFound = ({ message }: ErrorPageProps) => <h1>{message}</h1>
 */
export interface ErrorPageProps {
  status: number
  title: string
  message: string
  error: HttpError
}

type ErrorView = (props: ErrorPageProps) => JSX.Element

const MESSAGES: Record<number, MessageKey | undefined> = {
  401: 'views.signIn',
  403: 'views.forbidden',
  404: 'views.noPage',
  429: 'views.tooManyRequests',
}

const errorPage = css({
  'maxWidth': '32rem',
  'margin': '15vh auto',
  'padding': '0 1rem',
  'textAlign': 'center',
  '&-status': { margin: 0, fontSize: '3rem', fontWeight: 700, lineHeight: 1 },
})

function ErrorPage({ status, title, message }: ErrorPageProps): JSX.Element {
  return (
    <section class={errorPage} {...languageAttributes()}>
      <Head title={title} robots="noindex" />
      <p class={`${errorPage}-status`}>{status}</p>
      <h1>{title}</h1>
      <p>{message}</p>
      <a href="/">{t('views.home')}</a>
    </section>
  )
}

/**
 * Error pages for an exception handler, in the app's layout. Unlisted statuses get a plain page,
 * and the narrower of two ranges wins. In development, 5xx is left to the debug page.
 * @example protected statusPages = statusPages({ '404': NotFound, '500..599': ServerError })
 */
export function statusPages(
  views: Partial<Record<StatusPageRange, ErrorView>> = {}
): Record<StatusPageRange, StatusPageRenderer> {
  const pages: Record<StatusPageRange, StatusPageRenderer> = {}
  const highest = app.inDev ? 499 : 599

  const ranges = Object.entries({ '400..599': ErrorPage, ...views }).map(([range, view]) => {
    const [from, to = from] = range.split('..').map(Number)
    return { from, to, page: renderer(view) }
  })

  for (const { from, to, page } of ranges.toSorted((a, b) => b.to - b.from - (a.to - a.from))) {
    for (let status = from; status <= Math.min(to, highest); status++) pages[status] = page
  }
  return pages
}

function renderer(view: ErrorView): StatusPageRenderer {
  return async (error: HttpError, { jsx, logger, response }: HttpContext) => {
    const data = describe(error)
    response.status(error.status).type('html')

    try {
      return await jsx.render(view, { data })
    } catch (failure) {
      // The layout itself may have failed, or may need a middleware that has not run.
      logger.error({ err: failure }, 'The error page failed')
      return jsx.render(ErrorPage, { data, layout: BareLayout })
    }
  }
}

function describe(error: HttpError): ErrorPageProps {
  const { status } = error
  const otherwise = status < 500 ? 'views.badRequest' : 'views.fault'
  return {
    status,
    title: t('views.statusTitle', { status, title: STATUS_CODES[status] ?? 'Error' }),
    message: t(MESSAGES[status] ?? otherwise),
    error: withoutStack(error),
  }
}
