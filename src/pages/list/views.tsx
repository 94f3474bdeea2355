import { DateTime } from 'luxon'
import { E_INVALID_DECLARATION } from '../../config/index.js'
import { ResourceError } from '../../http/index.js'
import { currentLocale, t } from '../../i18n/index.js'
import type { FilterOptions } from '../../resources/internal.js'
import { MAX_COUNTED, totalText } from '../records/counts.js'
import { labelFields, recordsOf } from '../records/record.js'
import { titleFromName } from '../records/text.js'
import { viewProblem } from '../routing/checks.js'
import type { ListView } from '../routing/options.js'
import type { Section } from '../routing/site.js'
import { pageQuery, pageUrlWith } from '../routing/urls.js'
import { counter, tabs } from '../styles/arranging.js'

export type NamedView = ListView & { name: string }

/** The views of a list, without those that use a field which this viewer may not query. */
export async function viewsOf({ site: { ctx }, model, definition }: Section): Promise<NamedView[]> {
  const { timeZone } = currentLocale()
  const views = []

  for (const [name, declared] of Object.entries(definition.views ?? {})) {
    const today = DateTime.now().setZone(timeZone).toISODate()!
    const given = typeof declared === 'function' ? await declared({ ctx, today }) : declared
    if (given === undefined || given === false) continue

    const problem = typeof declared === 'function' && viewProblem(model, definition, given)
    if (problem) throw new E_INVALID_DECLARATION(`The view "${name}" of ${model.name}`, problem)

    const view = typeof given === 'string' ? { filter: given } : given
    const { filter, where, sort } = view
    try {
      await recordsOf(ctx, model).check({ filter, where, sort, timeZone })
      views.push({ ...view, name })
    } catch (error) {
      if (!(error instanceof ResourceError) || error.status !== 400) throw error
    }
  }
  return views
}

interface ViewTabsProps {
  section: Section
  views: NamedView[]
  /** What the list would show in a view. Absent if its query is invalid. */
  conditionsIn?(view: NamedView): Promise<FilterOptions>
}

/** A tab keeps the search and the filters, and its count is what it then shows. */
export function ViewTabs({ section, views, conditionsIn }: ViewTabsProps): JSX.Element {
  if (views.length === 0) return <></>
  const { site, model } = section
  const link = (name?: string) => ({
    'href': pageUrlWith(site.ctx, { view: name, page: undefined, sort: undefined }),
    'aria-current': (pageQuery(site.ctx).get('view') ?? '') === (name ?? '') ? 'page' : undefined,
  })

  return (
    <nav class={tabs} aria-label={t('arranging.views')}>
      <a {...link()}>{t('arranging.all')}</a>
      {views.map((view) => (
        <a {...link(view.name)}>
          {titleFromName(view.name, `models.${model.name}.views.${view.name}`)}
          {view.count && conditionsIn ? (
            <ViewCount section={section} conditions={conditionsIn(view)} />
          ) : (
            ''
          )}
        </a>
      ))}
    </nav>
  )
}

async function ViewCount(props: { section: Section; conditions: Promise<FilterOptions> }) {
  const { site, model } = props.section
  const page = await recordsOf(site.ctx, model).list({
    ...(await props.conditions),
    fields: await labelFields(site.ctx, model),
    perPage: 1,
    countUpTo: MAX_COUNTED,
  })
  return (
    <>
      {' '}
      <span class={counter}>{totalText(page)}</span>
    </>
  )
}
