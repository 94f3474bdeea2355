import { currentLocale, t } from '../../i18n/index.js'
import { findHttpContext } from '../context.js'
import { currentPage } from '../forms/form_origin.js'
import { forBothDialects } from '../markup/dialects.js'

/** A resource list, or Lucid's paginator. */
type Paged = { total: number; perPage: number; exceedsTotal?: boolean } & (
  { page: number } | { currentPage: number }
)

/**
 * The props of {@link Pagination}.
 * @example const props: PaginationProps = { of: { total: 90, perPage: 20, page: 2 } }
 */
export interface PaginationProps {
  of: Paged
  /** The query parameter that holds the page number; `page` by default. */
  param?: string
  /** Names the navigation for screen readers. */
  label?: string
  class?: string
}

const NEIGHBOURS = 2

/**
 * Links to the pages of a list, keeping the rest of the query. A list of one page gets none.
 * @example <Pagination of={await resource(Ticket, ctx).list({ page })} />
 */
export const Pagination = forBothDialects((props: PaginationProps): JSX.Element => {
  const { of: list, param = 'page', label = t('views.pages') } = props
  // Lucid passes on a page number from the query, or a count from PostgreSQL, as a string.
  const [total, perPage] = [Number(list.total), Number(list.perPage)]
  const page = Number('currentPage' in list ? list.currentPage : list.page)
  const last = Math.max(1, Math.ceil((list.exceedsTotal ? total + 1 : total) / perPage))
  if (last === 1 && page === 1) return <></>

  const link = (to: number, text: string, attributes: object) => (
    <a href={pageUrl(param, to)} {...attributes}>
      {text}
    </a>
  )
  const numbered = (to: number) =>
    link(to, currentLocale().number(to), {
      'class': 'pagination-page',
      'aria-label': t('views.page', { page: to }),
      'aria-current': to === page ? 'page' : undefined,
    })
  const rows = { first: (page - 1) * perPage + 1, last: Math.min(page * perPage, total), total }
  const summary = t(list.exceedsTotal ? 'arranging.rowsOfMore' : 'views.rows', rows)
  // Where counting stopped, the last page is unknown.
  const numbers = pageNumbers(page, last).filter(
    (to) => !list.exceedsTotal || to !== last || last <= page + NEIGHBOURS
  )

  return (
    <nav class={['pagination', props.class]} aria-label={label}>
      {page <= last && <span class="pagination-summary">{`${summary} `}</span>}
      {page > 1 &&
        link(Math.min(page - 1, last), t('views.previous'), {
          class: 'pagination-previous',
          rel: 'prev',
        })}
      {numbers.map((to) => (
        <> {to === 'gap' ? <span class="pagination-gap">…</span> : numbered(to)} </>
      ))}
      {page < last && link(page + 1, t('views.next'), { class: 'pagination-next', rel: 'next' })}
    </nav>
  )
})

/** The first and last pages and those around the current one. A gap hides two pages or more. */
function pageNumbers(page: number, last: number): (number | 'gap')[] {
  const around = Array.from({ length: 2 * NEIGHBOURS + 1 }, (_, at) => page - NEIGHBOURS + at)
  const shown = [...new Set([1, ...around.filter((one) => one > 1 && one < last), last])]

  return shown.flatMap((one, index) => {
    const skipped = one - (shown[index - 1] ?? 0) - 1
    if (skipped === 0) return [one]
    return [skipped === 1 ? one - 1 : 'gap', one]
  })
}

function pageUrl(param: string, page: number): string {
  const ctx = findHttpContext()
  const [path, ...query] = ((ctx && currentPage(ctx)) ?? '').split('?')
  const search = new URLSearchParams(query.join('?'))
  search.set(param, String(page))
  return `${path}?${search}`
}
