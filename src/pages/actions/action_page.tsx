import type { HttpContext } from '@adonisjs/core/http'
import { asRefusal, type ResourceError } from '../../http/index.js'
import { t } from '../../i18n/index.js'
import {
  type ActionDescription,
  actionTitle,
  E_FORBIDDEN,
  E_RECORD_NOT_FOUND,
  type PlainRecord,
  titleOf,
} from '../../resources/internal.js'
import { Field, Form } from '../../views/internal.js'
import { BASELINE, baselineOf, writeBaseline } from '../form/baseline.js'
import { Control } from '../form/controls.js'
import { formError, toFormError } from '../form/form_errors.js'
import { type FormInput, initialValue, withValue } from '../form/inputs.js'
import { PostedForm } from '../form/posted_form.js'
import { ButtonLink, EmptyState, PageHeader } from '../layout/components.js'
import { renderPage } from '../layout/render.js'
import { listToReturnTo, selectedKeys, selectedRecords } from '../list/selection.js'
import { keyOf, labelOf, permissionsOn, recordsOf } from '../records/record.js'
import { declaredText, inQuotes, pluralize, truncate, valueText } from '../records/text.js'
import { RecordLink } from '../records/value.js'
import type { Section } from '../routing/site.js'
import { flashSuccess, pageQuery, redirectTo } from '../routing/urls.js'
import { card, muted, primaryButton } from '../styles/elements.js'
import { form } from '../styles/form.js'
import { actionUrl, BACK, RECORD_KEY } from './buttons.js'

/** A flash message may have to fit in a cookie. */
const MAX_OUTPUT_LENGTH = 500

async function actionIn({ model }: Section, ctx: HttpContext): Promise<ActionDescription> {
  const action = model.actions.get(ctx.params.name)
  if (!action) throw new E_RECORD_NOT_FOUND(t('actions.unknown'))

  const { actions } = await permissionsOn(ctx, model)
  if (!actions?.includes(action.name))
    throw new E_FORBIDDEN(t('actions.refused', { title: actionTitle(model, action) }))
  return action
}

function inputsOf({ input }: ActionDescription): FormInput[] {
  return input
    .filter(({ readOnly }) => !readOnly)
    .map((field) =>
      withValue({ name: field.name, label: titleOf(field), field }, initialValue(field))
    )
}

/** The selected records, split by whether the action can run on them now. */
async function selectionFor(section: Section, { name }: ActionDescription, keys: string[]) {
  const records = await selectedRecords(section, keys)
  const permissions = await recordsOf(section.site.ctx, section.model).permissionsFor(
    records.map(keyOf)
  )
  const { offered = [], skipped = [] } = Object.groupBy(records, (record) =>
    permissions.get(keyOf(record))?.actions?.includes(name) ? 'offered' : 'skipped'
  )
  return { offered, skipped }
}

const subjectOf = ({ model }: Section, records: PlainRecord[]) =>
  records.length === 1 ? inQuotes(labelOf(records[0])) : pluralize(records.length, model)

/** Where to go afterwards: back to the list, or to the one record. */
async function exitUrl(
  section: Section,
  back: string | undefined,
  keys: string[]
): Promise<string> {
  if (back) return back
  const hasPage = keys.length === 1 && (await section.offers('read'))
  return hasPage ? section.recordUrl(keys[0]) : section.exitUrl()
}

/** The form for an action's input and confirmation: for one record, a list's selection, or the model. */
export async function showAction(section: Section, ctx: HttpContext): Promise<string | void> {
  const action = await actionIn(section, ctx)
  const query = pageQuery(ctx)
  const back = listToReturnTo(section, query.get('back'))
  const keys = action.isStatic ? [] : selectedKeys(query.getAll('id'))
  const cancel = await exitUrl(section, back, keys)
  if (!action.isStatic && keys.length === 0) return redirectTo(ctx, cancel)

  const { offered, skipped } = action.isStatic
    ? { offered: [], skipped: [] }
    : await selectionFor(section, action, keys)
  const title = actionTitle(section.model, action)
  const breadcrumbs = await section.breadcrumbs()

  return renderPage(section, 'action', () => (
    <>
      <PageHeader
        title={
          offered.length > 0
            ? t('values.labelled', { label: title, text: subjectOf(section, offered) })
            : title
        }
        description={action.docs.description}
        breadcrumbs={breadcrumbs}
      />
      {action.isStatic || offered.length > 0 ? (
        <ActionForm {...{ section, action, offered, skipped, back, cancel }} />
      ) : (
        <EmptyState title={t('actions.impossible', { what: subjectOf(section, skipped) })} problem>
          <ButtonLink href={cancel} text={t('buttons.back')} />
        </EmptyState>
      )}
    </>
  ))
}

interface ActionFormProps extends Record<'offered' | 'skipped', PlainRecord[]> {
  section: Section
  action: ActionDescription
  back?: string
  cancel: string
}

function ActionForm({ section, action, offered, skipped, back, cancel }: ActionFormProps) {
  const { confirm } = action.declaration
  const inputs = inputsOf(action)
  const multipart = inputs.some(({ field }) => field?.kind === 'binary')

  return (
    <Form id="action" action={actionUrl(section, action)} class={`${form} ${card}`}>
      {confirm ? <p>{confirm === true ? t('actions.sure') : declaredText(confirm)}</p> : ''}
      {offered.length + skipped.length > 1 && (
        <ul>
          {[...offered, ...skipped].map((record) => (
            <li>
              <RecordLink to={record} />
              {skipped.includes(record) && <span class={muted}>{` ${t('actions.leftOut')}`}</span>}
            </li>
          ))}
        </ul>
      )}
      {offered.map((record) => (
        <input type="hidden" name={RECORD_KEY} value={keyOf(record)} />
      ))}
      <input type="hidden" name={BACK} value={back} />
      <Field type="hidden" name={BASELINE} value={writeBaseline(baselineOf(inputs, multipart))} />
      {inputs.map((input) => (
        <Control ctx={section.site.ctx} input={input} isNew />
      ))}
      <div class={`${form}-actions`}>
        <button class={primaryButton}>{actionTitle(section.model, action)}</button>
        <ButtonLink href={cancel} text={t('buttons.cancel')} />
      </div>
    </Form>
  )
}

/** Runs the action on all selected records, or on none. */
export async function runAction(section: Section, ctx: HttpContext): Promise<void> {
  const action = await actionIn(section, ctx)
  const inputs = inputsOf(action)
  const posted = new PostedForm(ctx, { inputs })
  const { data } = await posted.changes()
  const keys = action.isStatic ? [] : selectedKeys(posted.sent.getAll(RECORD_KEY))
  if (!action.isStatic && keys.length === 0) return redirectTo(ctx, await section.exitUrl())
  const records = action.isStatic ? [] : await selectedRecords(section, keys)

  const ids = action.isStatic ? [undefined] : keys
  const { results } = await recordsOf(ctx, section.model)
    .batch(ids.map((id) => ({ op: 'run', id, action: action.name, data })))
    .catch((error) => {
      throw explainFailure(error, inputs, keys, records)
    })

  const values = { title: actionTitle(section.model, action), what: subjectOf(section, records) }
  const output = results.length === 1 ? outputText(action, results[0]) : ''
  flashSuccess(
    ctx,
    `${t(action.isStatic ? 'actions.done' : 'actions.doneFor', values)} ${output}`.trim()
  )

  const remaining = action.output ? keys : keys.filter((_, index) => results[index] !== null)
  redirectTo(ctx, await exitUrl(section, listToReturnTo(section, posted.sent.get(BACK)), remaining))
}

/** Among several records, an error that is not about the input has to name its record. */
function explainFailure(
  error: unknown,
  inputs: FormInput[],
  keys: string[],
  records: PlainRecord[]
): unknown {
  const refusal = asRefusal(error)
  const { extensions } = error as Partial<ResourceError>
  const failed = records.find((record) => keyOf(record) === keys[Number(extensions?.index)])
  const isAboutInput = refusal?.errors?.every(({ field }) =>
    inputs.some(({ name }) => name === field)
  )
  if (!refusal || !failed || keys.length === 1 || isAboutInput) return toFormError(error, inputs)

  const message = t('actions.nothingChanged', {
    what: inQuotes(labelOf(failed)),
    reason: refusal.message,
  })
  return formError(refusal.status, [{ field: '', message }])
}

function outputText({ output }: ActionDescription, result: unknown): string {
  const text = Array.isArray(output)
    ? output
        .map((field) =>
          t('values.labelled', {
            label: titleOf(field),
            text: `${valueText(field, Object(result)[field.name])}.`,
          })
        )
        .join(' ')
    : output && valueText(output, result)
  return truncate(text ?? '', MAX_OUTPUT_LENGTH)
}
