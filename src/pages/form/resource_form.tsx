import type { LucidModel } from '@adonisjs/lucid/types/model'
import type { Children } from '@kitajs/html'
import { t } from '../../i18n/index.js'
import {
  type CheckedMember,
  describeModel,
  keyText,
  type RowBehind,
} from '../../resources/internal.js'
import {
  Field,
  findRefill,
  forBothDialects,
  Form,
  type FormProps,
  httpContext,
  mapValues,
  raw,
} from '../../views/internal.js'
import { ButtonLink } from '../layout/components.js'
import { entryFor } from '../records/attributes.js'
import { intoSections } from '../records/field_sections.js'
import { identify } from '../records/record.js'
import { singular } from '../records/text.js'
import type { Controls, FieldSections } from '../routing/options.js'
import { sectionOf } from '../routing/site.js'
import { sectionCard } from '../styles/arranging.js'
import { muted, primaryButton } from '../styles/elements.js'
import { form } from '../styles/form.js'
import { theme } from '../styles/theme.js'
import { BASELINE, baselineId, baselineOf, writeBaseline } from './baseline.js'
import { Control } from './controls.js'
import { formContentOf } from './form_content.js'
import { type FormInput, withValue } from './inputs.js'
import { RowFields } from './row_fields.js'
import { FormRows } from './rows.js'

/**
 * The props of `<ResourceForm>`.
 * @example const props: ResourceFormProps = { of: Ticket, action: '/tickets', submit: 'Add' }
 */
export interface ResourceFormProps extends Pick<FormProps, 'id' | 'action' | 'method' | 'class'> {
  /** A model, to create a record; or a record from `resource()` or a Lucid row, to edit it. */
  of: LucidModel | object
  /** The fields, many-to-many and nested relations, in order. By default, all that the viewer may write. */
  fields?: readonly string[]
  /** Divides the controls among titled cards. Those that it leaves out come last. */
  sections?: FieldSections
  /** What a new record's controls hold at first. */
  values?: Record<string, unknown>
  controls?: Controls
  /** The text of the button. */
  submit?: string
  /** Where a Cancel link leads. */
  cancel?: string
  /** Shown beside the button. */
  children?: Children
}

/** The props, with the names that were written in them checked against the model. */
interface CheckedProps<Subject extends object, Name> extends Omit<ResourceFormProps, 'fields'> {
  of: Subject
  /** The fields, many-to-many and nested relations, in order. By default, all that the viewer may write. */
  fields?: readonly CheckedMember<RowBehind<Subject>, Name>[]
}

/**
 * A form with the right control for each field that the viewer may write. The controller that it
 * posts to calls `saveResourceForm`.
 *
 * @example
 * <ResourceForm of={ticket} action={`/tickets/${ticket.id}`} fields={['title', 'assignee']} />
 */
export const ResourceForm = forBothDialects(
  async <Subject extends object, const Name = unknown>(
    props: CheckedProps<Subject, Name>
  ): Promise<string> => {
    const {
      of: subject,
      fields,
      sections,
      values,
      controls,
      submit,
      cancel,
      children,
      ...rest
    } = props as ResourceFormProps
    const ctx = httpContext()
    const { model, key } =
      typeof subject === 'function'
        ? { model: describeModel(subject as LucidModel), key: undefined }
        : identify(subject)
    const isNew = key === undefined
    const id = props.id ?? `${model.table}-${isNew ? 'new' : `edit-${encodeURIComponent(key)}`}`

    const content = await formContentOf(ctx, model, { key, fields })
    for (const [index, part] of content.parts.entries()) {
      if (!isNew || part instanceof FormRows) continue
      const { chooser } = part
      const named = entryFor(values, part)
      const given = chooser ? (named ? keyText(named) : chooser.valueIn(values ?? {})) : named
      if (given !== undefined) content.parts[index] = withValue(part, given)
    }
    const { inputs, isMultipart: multipart } = content

    const refill = findRefill(ctx)
    const sent = refill?.formId === id ? refill.values : undefined
    const offersBlank = sectionOf(ctx, model) !== undefined
    const controlFor = (part: FormInput | FormRows) =>
      part instanceof FormRows ? (
        <RowFields {...{ ctx, multipart, sent }} rows={part} formId={id} />
      ) : (
        <Control
          {...{ ctx, isNew, sent, offersBlank }}
          input={part}
          custom={entryFor(controls, part)}
        />
      )

    return (
      <Form
        {...rest}
        id={id}
        class={[theme, form, props.class].join(' ')}
        enctype={multipart ? 'multipart/form-data' : undefined}
      >
        {/* Enter presses a form's first button, which must not be that of a picker. */}
        <button hidden />
        <Field
          type="hidden"
          id={baselineId(id)}
          name={BASELINE}
          value={writeBaseline(baselineOf(inputs, multipart))}
        />
        {sections
          ? intoSections(model, sections, content.parts, nameOf).map(({ title, items }) => (
              <fieldset class={sectionCard}>
                {title ? <legend>{title}</legend> : ''}
                <div class={form}>{items.map(controlFor)}</div>
              </fieldset>
            ))
          : content.parts.map(controlFor)}
        {content.tooLarge.map(({ label }) => (
          <p class={muted}>{t('form.tooManyRows', { label })}</p>
        ))}
        <div class={`${form}-actions`}>
          <button class={primaryButton}>
            {submit ?? (isNew ? t('form.create', { name: singular(model) }) : t('buttons.save'))}
          </button>
          {children}
          {cancel ? <ButtonLink href={cancel} text={t('buttons.cancel')} /> : ''}
        </div>
      </Form>
    )
  },
  { controls: (controls) => mapValues(controls, raw) }
)

const nameOf = (part: FormInput | FormRows) =>
  part instanceof FormRows ? part.relation.name : part.name
