import { STATUS_CODES } from 'node:http'
import type { HttpContext } from '@adonisjs/core/http'
import type { HttpError, StatusPageRange, StatusPageRenderer } from '@adonisjs/core/types/http'
import { Head } from '../head/head.js'
import { css } from '../styles/index.js'
import { BareLayout } from './layouts.js'

/**
 * What an error page is given. Only `title` and `message` are meant for visitors.
 *
 * @example
 * const NotFound = ({ message }: ErrorPageProps) => <h1 safe>{message}</h1>
 */
export interface ErrorPageProps {
  status: number
  title: string
  message: string
  error: HttpError
}

type ErrorView = (props: ErrorPageProps) => JSX.Element

const MESSAGES: Record<number, string> = {
  401: 'Sign in to see this page.',
  403: 'You are not allowed to do this.',
  404: 'There is no page at this address.',
  429: 'That was too many requests. Wait a moment and try again.',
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
    <section class={errorPage}>
      <Head title={title} robots="noindex" />
      <p class={`${errorPage}-status`}>{status}</p>
      <h1 safe>{title}</h1>
      <p safe>{message}</p>
      <a href="/">Go to the home page</a>
    </section>
  )
}

/**
 * Error pages for an exception handler, in the app's layout. A status that you give no component
 * gets a plain page.
 *
 * @example
 * protected statusPages = statusPages({ '404': NotFound, '500..599': ServerError })
 */
export function statusPages(
  views: Partial<Record<StatusPageRange, ErrorView>> = {}
): Record<StatusPageRange, StatusPageRenderer> {
  // AdonisJS lets later keys win, and JavaScript lists a key such as `404` first, whatever its place.
  const ranges = Object.entries({ '400..599': ErrorPage, ...views })
    .map(([range, view]) => [range.includes('..') ? range : `${range}..${range}`, view] as const)
    .toSorted(([a], [b]) => width(b) - width(a))

  return Object.fromEntries(ranges.map(([range, view]) => [range, renderer(view)]))
}

function width(range: string): number {
  const [from, to] = range.split('..').map(Number)
  return to - from
}

function renderer(view: ErrorView): StatusPageRenderer {
  return async (error: HttpError, { jsx, logger, response }: HttpContext) => {
    const data = describe(error)
    response.status(error.status).type('html')

    try {
      return await jsx.render(view, { data })
    } catch (failure) {
      // The layout may be the very thing that failed, or need a middleware that has not run.
      logger.error({ err: failure }, 'The error page failed')
      return jsx.render(ErrorPage, { data, layout: BareLayout })
    }
  }
}

function describe(error: HttpError): ErrorPageProps {
  const { status } = error
  const otherwise =
    status < 500 ? 'This request could not be handled.' : 'Something went wrong on our side.'
  return {
    status,
    title: STATUS_CODES[status] ?? 'Error',
    message: MESSAGES[status] ?? otherwise,
    error,
  }
}
