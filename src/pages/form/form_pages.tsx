import { randomUUID } from 'node:crypto'
import type { HttpContext } from '@adonisjs/core/http'
import { oncePerPost } from '../../api/index.js'
import { t } from '../../i18n/index.js'
import { currentPage, isFromClient } from '../../views/internal.js'
import { PageHeader } from '../layout/components.js'
import { renderPage } from '../layout/render.js'
import { attributesOf } from '../records/attributes.js'
import { keyOf, labelOf } from '../records/record.js'
import { isolated, singular } from '../records/text.js'
import type { Section } from '../routing/site.js'
import { flashSuccess, keyInUrl, pageQuery, redirectTo } from '../routing/urls.js'
import { sectionedForm } from '../styles/arranging.js'
import { button, card } from '../styles/elements.js'
import { ResourceForm } from './resource_form.js'
import { saveResourceForm } from './save.js'

const ADD_ANOTHER = '_another'
/** A hidden field that is different each time that the form is shown. */
const FORM_KEY = '_form_key'

export async function showNew(section: Section, ctx: HttpContext): Promise<string> {
  const { model } = section
  const [breadcrumbs, cancel] = [await section.breadcrumbs(), await section.exitUrl()]

  return renderPage(section, 'new', () => (
    <>
      <PageHeader
        title={t('buttons.newRecord', { name: singular(model) })}
        breadcrumbs={breadcrumbs}
      />
      <ResourceForm
        {...formOptions(section)}
        of={model.Model}
        action={section.url}
        values={prefilled(section, ctx)}
        cancel={cancel}
      >
        <input type="hidden" name={FORM_KEY} value={randomUUID()} />
        <button class={button} name={ADD_ANOTHER}>
          {t('form.createAnother')}
        </button>
      </ResourceForm>
    </>
  ))
}

export async function showEdit(section: Section): Promise<string> {
  const record = await section.readRecord()
  const url = await urlAfterSaving(section, keyOf(record))
  const breadcrumbs = [...(await section.breadcrumbs()), { title: labelOf(record), url }]

  const EditPage = () => (
    <>
      <PageHeader
        title={t('form.edit', { name: singular(section.model) })}
        breadcrumbs={breadcrumbs}
      />
      <ResourceForm
        {...formOptions(section)}
        of={record}
        action={section.recordUrl(keyOf(record))}
        cancel={url}
      />
    </>
  )
  return renderPage(section, 'edit', EditPage, record)
}

export async function create(section: Section, ctx: HttpContext): Promise<void> {
  const { label, key } = await once(section, ctx, async () => {
    const record = await saveResourceForm(section.model.Model, ctx, { fields: formFields(section) })
    return { label: labelOf(record), key: keyOf(record) }
  })
  flashSuccess(ctx, t('form.created', { label: isolated(label) }))

  if (ctx.form.sent().has(ADD_ANOTHER))
    return redirectTo(ctx, currentPage(ctx) ?? `${section.url}/new`)
  redirectTo(ctx, await urlAfterSaving(section, key))
}

/** Without JavaScript a double click posts twice. A form that is changed after Back is a new post. */
function once<Result>({ model }: Section, ctx: HttpContext, write: () => Promise<Result>) {
  const sent = ctx.form.sent()
  if (!sent.has(FORM_KEY) || isFromClient(ctx)) return write()

  const files = Object.values(ctx.request.allFiles()).flat()
  const parts = [String(sent), files.map(({ clientName, size }) => [clientName, size])]
  return oncePerPost(ctx, model, parts, write)
}

export async function update(section: Section, ctx: HttpContext): Promise<void> {
  const options = { id: keyInUrl(ctx, section.model), fields: formFields(section) }
  const record = await saveResourceForm(section.model.Model, ctx, options)
  flashSuccess(ctx, t('form.saved', { label: isolated(labelOf(record)) }))
  redirectTo(ctx, await urlAfterSaving(section, keyOf(record)))
}

function formOptions(section: Section) {
  const { controls, definition } = section
  const { sections } = definition
  return { fields: formFields(section), sections, controls, class: sections ? sectionedForm : card }
}

/** `fields` may also name what only the detail page renders. */
function formFields({ model, definition, allows }: Section): string[] {
  const names = definition.fields ?? attributesOf(model).map(({ name }) => name)
  return names.filter((name) => {
    const relation = model.relations.get(name)
    return relation
      ? !relation.many || relation.isNested || allows('setRelated')
      : model.fields.has(name)
  })
}

/** A link such as `/tickets/new?projectId=3` fills in controls. */
function prefilled({ model }: Section, ctx: HttpContext): Record<string, unknown> {
  const query = pageQuery(ctx)
  const given = model.storedFields.filter(({ name }) => query.has(name))
  return Object.fromEntries(
    given.map((field) => [field.name, field.fromText(query.get(field.name)!)])
  )
}

async function urlAfterSaving(section: Section, key: string): Promise<string> {
  return (await section.offers('read')) ? section.recordUrl(key) : section.exitUrl()
}
