import type { HttpContext } from '@adonisjs/core/http'
import { t } from '../../i18n/index.js'
import {
  E_RECORD_NOT_FOUND,
  nameInError,
  type PlainRecord,
  type WriteOperation,
} from '../../resources/internal.js'
import { Form } from '../../views/internal.js'
import { formError } from '../form/form_errors.js'
import { ButtonLink, EmptyState, Isolated, PageHeader } from '../layout/components.js'
import { renderPage } from '../layout/render.js'
import { listToReturnTo, selectedKeys } from '../list/selection.js'
import { keyOf, labelFields, labelOf, permissionsOn, recordsOf } from '../records/record.js'
import { plural, pluralize } from '../records/text.js'
import type { Section } from '../routing/site.js'
import { flashSuccess, pageQuery, redirectTo, withQuery } from '../routing/urls.js'
import { button, card, confirmButton, dangerButton } from '../styles/elements.js'
import { form } from '../styles/form.js'
import { selection } from '../styles/table.js'
import { columnsOf } from '../table/columns.js'
import { SELECTION_FORM } from '../table/row.js'
import { Table } from '../table/table.js'
import { DeletionEffects } from './effects.js'

const MAX_COLUMNS = 4

export const binUrl = ({ url }: Section): string => `${url}/_bin`

function requireBin({ model }: Section): void {
  if (!model.deletedColumn)
    throw new E_RECORD_NOT_FOUND(t('errors.noBin', { model: nameInError(model) }))
}

export async function showBin(section: Section, ctx: HttpContext): Promise<string> {
  requireBin(section)
  const { model, definition, renderers: render } = section
  const records = recordsOf(ctx, model)
  await records.check({ deleted: 'only' })

  const { queryable } = await permissionsOn(ctx, model)
  const without = model.storedFields.filter(({ column }) => column === model.deletedColumn)
  const time = without.at(0)?.name
  const usual = await columnsOf(ctx, model, { fields: definition.columns, render, without })
  const fields = usual.slice(0, MAX_COLUMNS).map(({ name }) => name)
  const purges = await section.offers('purge')
  const breadcrumbs = await section.breadcrumbs()

  return renderPage(section, 'bin', () => (
    <>
      <PageHeader
        title={t('deletion.binOf', { plural: plural(model) })}
        breadcrumbs={breadcrumbs}
      />
      <div class={selection}>
        <Table
          model={model}
          fields={time ? [...fields, time] : fields}
          render={render}
          sort={time && queryable.includes(time) ? `-${time}` : undefined}
          load={(options) => records.list({ ...options, deleted: 'only' })}
          selectable={async (shown) => new Set(shown.map(keyOf))}
          empty={<EmptyState title={t('deletion.binEmpty')} />}
        />
        <Form id={SELECTION_FORM} class={`${selection}-bar`} action={`${section.url}/_restore`}>
          <span class={`${selection}-count`}>{` ${t('list.selected')}`}</span>
          <button class={button}>{t('deletion.restore')}</button>
          {purges && (
            <button class={dangerButton} formaction={binUrl(section)}>
              {t('deletion.purge')}
            </button>
          )}
        </Form>
      </div>
    </>
  ))
}

/** The bin's form is a post, since it also restores. Its keys move to the URL of the question. */
export async function askToPurge(section: Section, ctx: HttpContext): Promise<void> {
  const ids = selectedKeys(ctx.form.sent().getAll('id')).map((key) => ['id', key])
  redirectTo(ctx, withQuery(`${section.url}/_purge`, new URLSearchParams(ids)))
}

export async function showPurge(section: Section, ctx: HttpContext): Promise<string | void> {
  const { model } = section
  const records = await recordsToPurge(section, pageQuery(ctx))
  if (records.length === 0) return redirectTo(ctx, binUrl(section))

  const what = pluralize(records.length, model)
  const breadcrumbs = [
    ...(await section.breadcrumbs()),
    { title: t('deletion.bin'), url: binUrl(section) },
  ]

  return renderPage(section, 'purge', () => (
    <>
      <PageHeader title={t('deletion.purgeQuestion', { what })} breadcrumbs={breadcrumbs} />
      <Form id="purge" action={`${section.url}/_purge`} class={`${form} ${card}`}>
        <p>{t('deletion.final')}</p>
        <ul>
          {records.map((record) => (
            <li>
              <input type="hidden" name="id" value={keyOf(record)} />
              <Isolated>{labelOf(record)}</Isolated>
            </li>
          ))}
        </ul>
        <DeletionEffects section={section} records={records} purge />
        <div class={`${form}-actions`}>
          <button class={confirmButton}>{t('deletion.purgeConfirm', { what })}</button>
          <ButtonLink href={binUrl(section)} text={t('buttons.cancel')} />
        </div>
      </Form>
    </>
  ))
}

export async function restoreRecords(section: Section, ctx: HttpContext): Promise<void> {
  const sent = ctx.form.sent()
  const keys = selectedKeys(sent.getAll('id'))
  const restores = keys.map((id) => ({ op: 'restore' as const, id }))
  await writeAllOrNone(section, restores, t('deletion.nothingRestored'))

  if (keys.length > 0)
    flashSuccess(ctx, t('deletion.restored', { what: pluralize(keys.length, section.model) }))
  redirectTo(ctx, listToReturnTo(section, sent.get('back')) ?? binUrl(section))
}

export async function purgeRecords(section: Section, ctx: HttpContext): Promise<void> {
  const records = await recordsToPurge(section, ctx.form.sent())
  const purges = records.map((one) => ({ op: 'delete' as const, id: keyOf(one), purge: true }))
  await writeAllOrNone(section, purges, t('deletion.nothingDeleted'))

  flashSuccess(ctx, t('deletion.purged', { what: pluralize(records.length, section.model) }))
  redirectTo(ctx, binUrl(section))
}

/** Leaves out a record that somebody has restored since it was selected. */
async function recordsToPurge(section: Section, sent: URLSearchParams): Promise<PlainRecord[]> {
  requireBin(section)
  const { site, model } = section
  const records = recordsOf(site.ctx, model)
  await records.authorize('purge')
  const fields = await labelFields(site.ctx, model)
  return records.findMany(selectedKeys(sent.getAll('id')), { fields, deleted: 'only' })
}

async function writeAllOrNone(
  { site, model }: Section,
  operations: WriteOperation[],
  headline: string
): Promise<void> {
  const { errors } = await recordsOf(site.ctx, model).writeAll(operations)
  if (errors.length === 0) return
  if (errors[0].error.status === 401) throw errors[0].error

  const messages = [headline, ...new Set(errors.map(({ error }) => `${error.message}.`))]
  throw formError(
    errors[0].error.status,
    messages.map((message) => ({ field: '', message }))
  )
}
