import { ResourceError } from '../../http/index.js'
import { languageAttributes, type MessageKey, t } from '../../i18n/index.js'
import type { PlainRecord } from '../../resources/internal.js'
import { fromApp, type Layout, toApp } from '../../views/internal.js'
import { Undo } from '../deleted/undo.js'
import type { PageName } from '../routing/options.js'
import { Section, type Site } from '../routing/site.js'
import { page } from '../styles/page.js'
import { theme } from '../styles/theme.js'
import { ButtonLink, EmptyState, PageHeader } from './components.js'
import { DefaultLayout } from './default_layout.js'

type PageContent = () => JSX.Element

/** The mount's layout, with its navigation looked up. */
export async function layoutOf(site: Site): Promise<Layout> {
  const sections = await site.listedSections()
  const links = sections.map(({ title, url, group }) => ({
    title,
    href: url,
    ...(group && { group }),
  }))
  const { layout: Custom, assets, signOut } = site.options

  return ({ children }) => {
    const props = { title: site.title, home: site.url, links, search: site.search }
    const body = (
      <div class={`${theme} ${page}`} {...languageAttributes()}>
        <Undo ctx={site.ctx} />
        {fromApp(children)}
      </div>
    )
    return Custom ? (
      Custom({ ...props, children: toApp(body) })
    ) : (
      <DefaultLayout {...props} assets={assets} signOut={signOut}>
        {body}
      </DefaultLayout>
    )
  }
}

/** The generated page, or the app's own page around it. */
export function pageView(
  place: Site | Section,
  name: PageName,
  content: PageContent,
  record?: PlainRecord
): PageContent {
  const section = place instanceof Section ? place : undefined
  const Custom = section?.definition.pages?.[name] ?? siteOf(place).options.pages?.[name]
  if (!Custom) return content
  return async () => Custom({ children: toApp(await content()), model: section?.model, record })
}

export async function renderPage(
  place: Site | Section,
  name: PageName,
  content: PageContent,
  record?: PlainRecord
): Promise<string> {
  const site = siteOf(place)
  return site.ctx.jsx.render(pageView(place, name, content, record), {
    layout: await layoutOf(site),
  })
}

const siteOf = (place: Site | Section) => (place instanceof Section ? place.site : place)

const ERROR_PAGES: Record<number, { title: MessageKey; text?: MessageKey } | undefined> = {
  400: { title: 'layout.badRequest' },
  401: { title: 'layout.notSignedIn' },
  403: { title: 'layout.notAllowed' },
  404: { title: 'layout.notFound', text: 'layout.notFoundHint' },
}

/** Renders 400, 401, 403 and 404 in the layout. Other errors go to the app's exception handler. */
export async function withErrorPage(site: Site, answer: () => Promise<unknown>): Promise<unknown> {
  const { jsx, request, response } = site.ctx
  try {
    return await answer()
  } catch (error) {
    if (!(error instanceof ResourceError)) throw error

    // For a post after the session expired, the exception handler preserves the form's input.
    const problem = ERROR_PAGES[error.status]
    if (!problem || (error.status === 401 && request.intended() === 'POST')) throw error

    const ErrorPage = () => (
      <>
        <PageHeader title={t(problem.title)} breadcrumbs={[site]} />
        <EmptyState title={error.message} text={problem.text && t(problem.text)} problem>
          <ButtonLink href={site.url} text={t('layout.goTo', { title: site.title })} />
        </EmptyState>
      </>
    )
    response.status(error.status)
    return jsx.render(ErrorPage, { layout: await layoutOf(site) })
  }
}
