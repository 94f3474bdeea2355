import type { HttpContext } from '@adonisjs/core/http'
import { settings } from '../config/index.js'
import { t } from '../i18n/index.js'
import {
  E_FORBIDDEN,
  E_UNAUTHENTICATED,
  type Page,
  type PlainRecord,
  type Relation,
  titleOf,
} from '../resources/internal.js'
import { httpContext } from '../views/internal.js'
import { ActionButton, offeredActions } from './actions/buttons.js'
import { ButtonLink, EmptyState, PageHeader } from './layout/components.js'
import { renderPage } from './layout/render.js'
import { keyOf, labelOf, recordsOf } from './records/record.js'
import { singular } from './records/text.js'
import { RelationIndex } from './relation_index.js'
import { ResourceDetail } from './resource_detail.js'
import { type Section, sectionOf } from './routing/site.js'
import { withQuery } from './routing/urls.js'
import { dangerButton, primaryButton } from './styles/elements.js'
import { page } from './styles/page.js'
import { Table } from './table/table.js'
import { Timeline } from './timeline.js'

const RELATED_PER_PAGE = 10
const MAX_RELATED_TABLES = 20

export async function showDetail(section: Section, ctx: HttpContext): Promise<string> {
  const { model, definition } = section
  const record = await section.readRecord()
  const key = keyOf(record)
  const may = await recordsOf(ctx, model).permissions(key)

  const isList = (name: string) => model.relations.get(name)?.many
  const fields = definition.fields?.filter((name) => !isList(name))
  const lists = (definition.fields ?? may.relations)
    .filter((name) => isList(name) && may.relations.includes(name) && section.allows('related'))
    .map((name) => model.relations.get(name)!)
  const breadcrumbs = await section.breadcrumbs()
  const tableOf = (relation: Relation) => <RelatedRecords record={record} relation={relation} />

  const DetailPage = () => (
    <>
      <PageHeader title={labelOf(record)} breadcrumbs={breadcrumbs}>
        {offeredActions(section, may).map((action) => (
          <ActionButton section={section} action={action} id={key} />
        ))}
        {may.delete && section.allows('delete') && (
          <ButtonLink
            class={dangerButton}
            href={withQuery(`${section.url}/_delete`, { id: key })}
            text={t('buttons.delete')}
          />
        )}
        {may.update && section.allows('update') && (
          <ButtonLink
            class={primaryButton}
            href={`${section.recordUrl(key)}/edit`}
            text={t('buttons.edit')}
          />
        )}
      </PageHeader>
      <ResourceDetail
        of={record}
        fields={fields}
        sections={definition.sections}
        render={section.renderers}
      />
      {lists.length > MAX_RELATED_TABLES ? (
        <RelationIndex ctx={ctx} id={key} relations={lists} show={tableOf} />
      ) : (
        lists.map(tableOf)
      )}
      {may.history && section.allows('history') && <Timeline model={model} id={key} />}
    </>
  )
  return renderPage(section, 'detail', DetailPage, record)
}

/** A paginated table of a has-many or many-to-many relation. */
async function RelatedRecords(props: { record: PlainRecord; relation: Relation }): Promise<string> {
  const { name, owner, target, pivot } = props.relation
  const ctx = httpContext()
  const key = keyOf(props.record)
  const section = sectionOf(ctx, target)
  const perPage = Math.min(RELATED_PER_PAGE, settings().limits.maxPerPage)
  const foreignKey = foreignKeyFor(props.relation, key)
  const canCreate = foreignKey !== undefined && (await section?.offers('create'))
  const canRead = await section?.offers('read')
  const title = titleOf(props.relation)

  const table = await Table({
    model: target,
    name,
    title,
    fields: section?.definition.columns,
    render: section?.renderers,
    sort: section?.definition.sort,
    without: props.relation.linkFields,
    pivot: pivot?.fields.filter(({ writeOnly }) => !writeOnly),
    href: canRead ? (one) => section!.recordUrl(keyOf(one)) : undefined,
    empty: <EmptyState title={t('list.none', { plural: title, lower: title.toLowerCase() })} />,
    load: (options) =>
      recordsOf(ctx, owner).related(key, name, {
        ...options,
        perPage,
      }) as Promise<unknown> as Promise<Page>,
  }).catch(ignoreAccessDenied)
  if (!table) return ''

  return (
    <section class={`${page}-section`}>
      <header>
        <h2>{title}</h2>
        {canCreate && (
          <ButtonLink
            href={withQuery(`${section!.url}/new`, foreignKey)}
            text={t('buttons.newRecord', { name: singular(target) })}
          />
        )}
      </header>
      {table}
    </section>
  )
}

/** The values, by field, that make a new record a child of the one with this key. */
function foreignKeyFor(relation: Relation, key: string): Record<string, string> | undefined {
  const { owner, ownColumns, linkFields } = relation
  const { columns } = owner.primaryKey
  const parts = owner.primaryKey.parse(key)
  const fields = linkFields.filter(({ isPublic }) => isPublic)
  if (!parts || fields.length === 0 || !ownColumns.every((one) => columns.includes(one)))
    return undefined

  const partFor = (column: string) => parts[columns.indexOf(relation.ownColumnFor(column))]
  return Object.fromEntries(fields.map(({ name, column }) => [name, String(partFor(column))]))
}

/** A relation's rule may look at the related rows, so it can deny access only after they are loaded. */
function ignoreAccessDenied(error: unknown): undefined {
  if (!(error instanceof E_FORBIDDEN || error instanceof E_UNAUTHENTICATED)) throw error
}
