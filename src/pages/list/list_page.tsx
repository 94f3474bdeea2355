import type { HttpContext } from '@adonisjs/core/http'
import { sendCsv } from '../../api/index.js'
import { ResourceError } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import { type ActionDescription, actionTitle, type PlainRecord } from '../../resources/internal.js'
import { currentPage, isNotationField, readTyped } from '../../views/internal.js'
import { ActionButton, actionUrl, offeredActions } from '../actions/buttons.js'
import { binUrl } from '../deleted/bin_pages.js'
import { mayImport } from '../import/import_pages.js'
import { ButtonLink, EmptyState, PageHeader } from '../layout/components.js'
import { renderPage } from '../layout/render.js'
import { keyOf, permissionsOn, recordsOf } from '../records/record.js'
import { plural, singular } from '../records/text.js'
import type { Section } from '../routing/site.js'
import { pageQuery, redirectTo, withQuery } from '../routing/urls.js'
import { button, dangerButton, primaryButton } from '../styles/elements.js'
import { selection } from '../styles/table.js'
import { SELECTION_FORM } from '../table/row.js'
import { Table } from '../table/table.js'
import { ListParameters } from './list_parameters.js'
import { type ListProps, Toolbar } from './toolbar.js'
import { ViewTabs } from './views.js'

export async function showList(section: Section, ctx: HttpContext): Promise<string | void> {
  await recordsOf(ctx, section.model).check()

  // A form also submits its empty controls, and numbers as they were typed. Redirect to a clean URL.
  const sent = pageQuery(ctx)
  const filled = [...sent]
    .filter(([name, value]) => value !== '' && !isNotationField(name))
    .map(([name, value]) => [name, readTyped(sent, name, value)])
  if (filled.length < sent.size)
    return redirectTo(ctx, withQuery(section.url, new URLSearchParams(filled)))

  const query = await ListParameters.of(section)
  return renderPage(section, 'list', () => <ListPage section={section} query={query} />)
}

async function ListPage({ section, query }: ListProps) {
  const { site, model, title, url } = section
  const { records, failed } = await recordsOrProblem({ section, query })
  const creates = await section.offers('create')
  const restores = await section.offers('restore')
  const imports = await mayImport(section)
  const actions = offeredActions(section, await permissionsOn(site.ctx, model))

  return (
    <>
      <PageHeader title={title} description={model.description} breadcrumbs={[site]}>
        {actions
          .filter(({ isStatic }) => isStatic)
          .map((action) => (
            <ActionButton section={section} action={action} />
          ))}
        {restores && <ButtonLink href={binUrl(section)} text={t('deletion.bin')} />}
        {imports && <ButtonLink href={`${url}/_import`} text={t('buttons.import')} />}
        {section.allows('export') && !failed && <ExportLinks section={section} query={query} />}
        {creates && (
          <ButtonLink
            class={primaryButton}
            href={`${url}/new`}
            text={t('buttons.newRecord', { name: singular(model) })}
          />
        )}
      </PageHeader>
      <ViewTabs
        section={section}
        views={query.views}
        conditionsIn={failed ? undefined : (view) => query.conditions(view)}
      />
      {failed && records}
      <Toolbar section={section} query={query} open={failed} />
      {!failed && records}
    </>
  )
}

/** Shows an invalid query's error within the page, so that the user's input is kept. */
async function recordsOrProblem(
  props: ListProps
): Promise<{ records: JSX.Element; failed: boolean }> {
  try {
    return { records: await Records(props), failed: false }
  } catch (error) {
    if (!(error instanceof ResourceError) || error.status !== 400) throw error

    props.section.site.ctx.response.status(400)
    const records = (
      <EmptyState title={t('list.failed')} text={error.message} problem>
        <ButtonLink href={props.section.url} text={t('list.restart')} />
      </EmptyState>
    )
    return { records, failed: true }
  }
}

async function Records({ section, query }: ListProps): Promise<string> {
  const { site, model, definition } = section
  const records = recordsOf(site.ctx, model)
  const conditions = await query.conditions()
  const reads = await section.offers('read')

  const deletes = await section.offers('delete')
  const offered = offeredActions(section, await permissionsOn(site.ctx, model))
  /** What can be done with at least one record of this page. */
  const actions = new Set<ActionDescription>()

  async function selectable(shown: PlainRecord[]): Promise<Set<string>> {
    const keys = new Set<string>()
    if (!deletes && offered.every(({ isStatic }) => isStatic)) return keys

    for (const [key, may] of await records.permissionsFor(shown.map(keyOf))) {
      const own = offeredActions(section, may)
      for (const action of own) actions.add(action)
      if ((deletes && may.delete) || own.length > 0) keys.add(key)
    }
    return keys
  }

  const table = await Table({
    model,
    fields: query.view?.columns ?? definition.columns,
    render: section.renderers,
    sort: query.defaultSort,
    totals: definition.totals,
    aggregate: (select) => records.aggregate({ ...conditions, select }),
    load: (options) => records.list({ ...options, ...conditions, perPage: query.get('perPage') }),
    href: reads ? (record) => section.recordUrl(keyOf(record)) : undefined,
    selectable,
    empty: <NoRecords section={section} query={query} />,
  })

  return (
    <div class={selection}>
      {table}
      {(deletes || actions.size > 0) && (
        <form
          id={SELECTION_FORM}
          class={`${selection}-bar`}
          method="get"
          action={`${section.url}/_delete`}
        >
          <input type="hidden" name="back" value={currentPage(site.ctx)} />
          <span class={`${selection}-count`}>{` ${t('list.selected')}`}</span>
          {offered
            .filter((action) => actions.has(action))
            .map((action) => (
              <button class={button} formaction={actionUrl(section, action)}>
                {actionTitle(model, action)}
              </button>
            ))}
          {deletes && <button class={dangerButton}>{t('list.deleteSelected')}</button>}
        </form>
      )}
    </div>
  )
}

function NoRecords({ section: { model, url }, query }: ListProps) {
  const names = { plural: plural(model) }
  if (query.view && !query.isFiltered) return <EmptyState title={t('list.noMatch', names)} />
  if (!query.isFiltered) {
    return <EmptyState title={t('list.noneYet', names)} text={t('list.noneYetHint')} />
  }
  return (
    <EmptyState title={t('list.noMatch', names)} text={t('list.noMatchHint')}>
      <ButtonLink href={url} text={t('list.showAll', names)} />
    </EmptyState>
  )
}

function ExportLinks({ section: { site, url }, query: { parameters: query } }: ListProps) {
  const link = (parameters: URLSearchParams, text: string) => (
    <a class={button} href={withQuery(`${url}/_export`, parameters)} data-turbo="false">
      {text}
    </a>
  )
  return (
    <>
      {link(query, t('buttons.export'))}
      {site.options.exportLabels &&
        link(new URLSearchParams([...query, ['labels', 'true']]), t('import.exportLabels'))}
    </>
  )
}

/** Sends what the list with the same query shows, on all of its pages. */
export async function exportList(section: Section, ctx: HttpContext): Promise<void> {
  const query = await ListParameters.of(section)
  const options = { ...(await query.conditions()), sort: query.get('sort') || query.defaultSort }
  const labels = query.get('labels') === 'true'
  await sendCsv(ctx, recordsOf(ctx, section.model), section.name, { ...options, labels })
}
