import type { HttpContext } from '@adonisjs/core/http'
import { ResourceError } from '../http/index.js'
import { currentLocale, t } from '../i18n/index.js'
import {
  E_FORBIDDEN,
  E_FOREIGN_KEY_VIOLATION,
  E_RECORD_NOT_FOUND,
  type ModelDescription,
  type Page,
  type PlainRecord,
  type Relation,
  titleOf,
} from '../resources/internal.js'
import { Form } from '../views/internal.js'
import { DeletionEffects } from './deleted/effects.js'
import { offerUndo } from './deleted/undo.js'
import { formError } from './form/form_errors.js'
import { ButtonLink, PageHeader } from './layout/components.js'
import { renderPage } from './layout/render.js'
import { listToReturnTo, selectedKeys, selectedRecords } from './list/selection.js'
import { keyOf, labelOf, recordsOf } from './records/record.js'
import { inQuotes, plural, pluralize } from './records/text.js'
import { RecordLink } from './records/value.js'
import type { Section } from './routing/site.js'
import { flashSuccess, pageQuery, redirectTo } from './routing/urls.js'
import { card, confirmButton, muted } from './styles/elements.js'
import { form } from './styles/form.js'

/** Looking up what refers to a record takes a query for each relation. */
const MAX_EXPLAINED_RECORDS = 20
const MAX_LOOKUPS = 400

export async function showDelete(section: Section, ctx: HttpContext): Promise<string | void> {
  const { model } = section
  const query = pageQuery(ctx)
  const back = listToReturnTo(section, query.get('back'))
  const records = await selectedRecords(section, selectedKeys(query.getAll('id')))
  if (records.length === 0) return redirectTo(ctx, back ?? (await section.exitUrl()))

  const permissions = await recordsOf(ctx, model).permissionsFor(records.map(keyOf))
  const refused = records.find((record) => !permissions.get(keyOf(record))?.delete)
  if (refused) throw new E_FORBIDDEN(t('deletion.refused', { what: inQuotes(labelOf(refused)) }))

  const [first] = records
  const isOne = records.length === 1
  const cancel =
    back ?? (isOne && section.allows('read') ? section.recordUrl(keyOf(first)) : section.url)
  const restores =
    section.allows('restore') && [...permissions.values()].every((may) => may.restore)
  const counted = pluralize(records.length, model)
  const explain =
    records.length <= MAX_EXPLAINED_RECORDS && records.length * model.relations.size <= MAX_LOOKUPS
  const breadcrumbs = await section.breadcrumbs()

  return renderPage(section, 'delete', () => (
    <>
      <PageHeader
        title={t('deletion.question', { what: isOne ? inQuotes(labelOf(first)) : counted })}
        breadcrumbs={breadcrumbs}
      />
      <Form id="delete" action={`${section.url}/_delete`} class={`${form} ${card}`}>
        <p>
          {t(restores ? 'deletion.reversible' : 'deletion.final')}
          {!isOne && ` ${t('deletion.allOrNone', { plural: plural(model) })}`}
        </p>
        <ul>
          {records.map((record) => (
            <SelectedRecord section={section} record={record} explain={explain} />
          ))}
        </ul>
        <DeletionEffects section={section} records={records} />
        <input type="hidden" name="back" value={back} />
        <div class={`${form}-actions`}>
          <button class={confirmButton}>{t('deletion.confirm', { what: counted })}</button>
          <ButtonLink href={cancel} text={t('buttons.cancel')} />
        </div>
      </Form>
    </>
  ))
}

async function SelectedRecord(props: { section: Section; record: PlainRecord; explain: boolean }) {
  const { section, record, explain } = props
  const key = keyOf(record)
  const dependents = explain ? await dependentsOf(section.site.ctx, section.model, key) : ''

  return (
    <li>
      <input type="hidden" name="id" value={key} />
      <RecordLink to={record} />
      {dependents ? (
        <span class={muted}>{` ${t('deletion.linkedTo', { others: dependents })}`}</span>
      ) : (
        ''
      )}
    </li>
  )
}

/** Deletes all selected records, or deletes none and shows the reasons. */
export async function deleteRecords(section: Section, ctx: HttpContext): Promise<void> {
  const { model } = section
  const sent = ctx.form.sent()
  const keys = selectedKeys(sent.getAll('id'))
  const { deleted, errors } = await recordsOf(ctx, model).writeAll(
    keys.map((id) => ({ op: 'delete', id })),
    { maxErrors: MAX_EXPLAINED_RECORDS }
  )

  if (errors.length > 0) {
    const reasons = []
    for (const { index, error } of errors)
      reasons.push(await explainFailure(section, keys[index], error))
    const messages = [t('deletion.nothingDeleted'), ...new Set(reasons)]
    throw formError(
      errors[0].error.status,
      messages.map((message) => ({ field: '', message }))
    )
  }

  flashSuccess(ctx, t('deletion.done', { what: pluralize(deleted, model) }))
  const back = listToReturnTo(section, sent.get('back')) ?? (await section.exitUrl())
  await offerUndo(section, keys, back)
  redirectTo(ctx, back)
}

async function explainFailure(
  section: Section,
  key: string,
  error: ResourceError
): Promise<string> {
  if (error.status === 401) throw error
  if (error instanceof E_RECORD_NOT_FOUND) return t('deletion.goneAlready')

  const [record] = await selectedRecords(section, [key])
  const what = inQuotes(labelOf(record))
  if (!(error instanceof E_FOREIGN_KEY_VIOLATION))
    return t('values.labelled', { label: what, text: error.message.replace(/(?<![.!?])$/, '.') })

  const others = await dependentsOf(section.site.ctx, section.model, key)
  return t(others ? 'deletion.dependedOnBy' : 'deletion.dependedOn', { what, others })
}

/** The records that refer to this one and that the viewer can see, as in "3 tickets and 1 invoice". */
async function dependentsOf(
  ctx: HttpContext,
  model: ModelDescription,
  key: string
): Promise<string> {
  const linked: { relation: Relation; total: number }[] = []
  for (const relation of model.relations.values()) {
    const { name, kind } = relation
    if (kind === 'belongsTo') continue

    const found = await recordsOf(ctx, model)
      .related(key, name, { perPage: 1 })
      .catch(ignoreClientError)
    const total = kind === 'hasOne' ? Number(Boolean(found)) : (found as Page | undefined)?.total
    if (total) linked.push({ relation, total })
  }

  const counts = linked.map(({ relation, total }) => {
    const counted = pluralize(total, relation.target)
    const isAlone = linked.filter((one) => one.relation.target === relation.target).length === 1
    return isAlone ? counted : `${counted} (${titleOf(relation)})`
  })
  return currentLocale().list(counts)
}

function ignoreClientError(error: unknown): undefined {
  if (!(error instanceof ResourceError) || error.status >= 500) throw error
}
