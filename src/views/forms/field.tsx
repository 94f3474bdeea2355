import type { Children } from '@kitajs/html'
import { t } from '../../i18n/index.js'
import { attrs } from '../escape.js'
import { forBothDialects } from '../markup/dialects.js'
import { raw } from '../markup/markup.js'
import { Control, controlText, type FieldOption, type FieldValue } from './controls.js'
import type { FieldError } from './errors.js'
import { controlName, fieldKey, fieldLabel, isAbout } from './field_names.js'
import { type FieldScope, scopedField } from './form_scope.js'
import { NotationFields, writeLocally, type Written, writtenIn, zoneOf } from './notation.js'

type FieldType =
  | 'text'
  | 'textarea'
  | 'email'
  | 'password'
  | 'search'
  | 'tel'
  | 'url'
  | 'number'
  | 'decimal'
  | 'range'
  | 'color'
  | 'date'
  | 'time'
  | 'datetime-local'
  | 'select'
  | 'radio'
  | 'checkbox'
  | 'checkboxes'
  | 'file'
  | 'hidden'

type ControlAttributes = Omit<
  JSX.HtmlInputTag & JSX.HtmlTextAreaTag,
  'name' | 'type' | 'value' | 'safe' | 'children' | 'multiple' | 'step' | 'rows'
>

/**
 * The props of {@link Field}. Those not listed here become attributes of the control.
 * @example const Email = (props: FieldProps) => <Field type="email" {...props} />
 */
export interface FieldProps extends ControlAttributes {
  name: string
  /** `text` by default, or `select` if there are options. */
  type?: FieldType
  /** Made from the name if left out. */
  label?: string
  hint?: string
  /** What the field holds at first. For a checkbox, what it sends when ticked. */
  value?: FieldValue | readonly FieldValue[]
  options?: readonly FieldOption[]
  /** The label of a select's first, empty option. */
  blank?: string
  multiple?: boolean
  step?: number | string
  rows?: number | string
  /** Renders a control of your own from its attributes (escaped, for stock Kita) and its values. */
  control?: (attributes: JSX.HtmlTag & { name: string }, values: string[]) => JSX.Element
}

type TypedProps = FieldProps & { type: FieldType }

/**
 * A control with its label, hint and error, linked for screen readers. After a refused post it
 * holds what was typed, unless that is a password.
 *
 * @example
 * <Field name="status" options={['open', 'done']} value={ticket.status} hint="Seen by everyone" />
 */
export const Field = forBothDialects(
  (props: FieldProps): JSX.Element => {
    const type = props.type ?? (props.options ? 'select' : 'text')
    const typed = { ...props, type, name: controlName(props.name) }
    const isHidden = type === 'hidden'
    const render = isHidden ? renderHidden : renderField

    return scopedField({
      key: fieldKey(props.name),
      showsErrors: !isHidden,
      render: (scope) => String(render(typed, scope)),
    })
  },
  { control: controlFromKita }
)

function controlFromKita(control: FieldProps['control']): FieldProps['control'] {
  return (attributes, values) => raw(control!(attrs(attributes), values))
}

function renderHidden(props: TypedProps, scope: FieldScope): JSX.Element {
  const [value] = currentValues(props, scope)
  return <input type="hidden" id={props.id} name={props.name} value={value} />
}

function renderField(props: TypedProps, scope: FieldScope): JSX.Element {
  const { key, occurrence, refill } = scope
  const {
    label = fieldLabel(key),
    hint: ownHint,
    class: className,
    control,
    ...controlProps
  } = props
  const { type, value, checked, options = [], blank, ...passed } = controlProps

  const ownId = occurrence === 0 ? key : `${key}-${occurrence + 1}`
  const id = String(props.id ?? `${scope.id}-${ownId}`).replaceAll(/\s/g, '-')
  const errors = refill?.errors.filter((error) => isAbout(key, error)) ?? []
  const plain = currentValues(props, scope)
  const written = writtenFor(props, scope, plain[0])
  const values = written ? [written.text] : plain
  const zone = written && zoneOf(written)
  const hint = zone ? [ownHint, t('form.zone', { zone })].filter(Boolean).join(' ') : ownHint
  const choices = blank === undefined ? options : [{ value: '', label: blank }, ...options]

  const attributes = {
    ...passed,
    id,
    'class': 'field-control',
    'value': type === 'checkbox' ? String(value ?? true) : undefined,
    'autofocus': refill?.errors.length ? scope.firstInvalid === key : props.autofocus,
    'aria-invalid': errors.length > 0 ? 'true' : undefined,
    'aria-describedby': hint ? `${id}-hint ${id}-error` : `${id}-error`,
  }

  return (
    <FieldFrame {...{ id, type, label, hint, errors }} fieldKey={key} class={className}>
      {control?.(attributes, values) ?? (
        <Control type={type} attributes={attributes} values={values} options={choices} />
      )}
      {written && <NotationFields name={key} written={written} />}
    </FieldFrame>
  )
}

function writtenFor(
  { type, disabled }: TypedProps,
  { key, refill }: FieldScope,
  text = ''
): Written | undefined {
  if (type !== 'decimal' && type !== 'datetime-local') return undefined
  return !disabled && refill?.values.has(key)
    ? writtenIn(refill.values, key, text)
    : writeLocally(type, text)
}

function currentValues(props: TypedProps, scope: FieldScope): string[] {
  const { type, value, checked, multiple, disabled } = props
  if (type === 'password' || type === 'file') return []

  // A browser sends nothing for an unticked box, nor for any control that is disabled.
  const sent = disabled ? undefined : scope.refill?.values.getAll(scope.key)
  const isChoice = type === 'checkbox' || type === 'checkboxes' || (type === 'select' && multiple)
  if (sent && isChoice) return sent
  if (sent && sent.length > scope.occurrence) return sent.slice(scope.occurrence)

  if (type === 'checkbox') return checked ? [String(value ?? true)] : []
  return [value].flat().map((item) => controlText(item, type))
}

interface FieldFrameProps {
  /** The control's id. */
  id: string
  fieldKey: string
  type: string
  label: string
  hint?: string
  errors: FieldError[]
  class?: JSX.HtmlTag['class']
  children: Children
}

/** The label, the hint and the error around a control. */
function FieldFrame(props: FieldFrameProps): JSX.Element {
  const { id, type, label, errors, children } = props
  const attributes = {
    'class': ['field', `field-${type}`, errors.length > 0 && 'field-invalid', props.class].flat(),
    'data-field': props.fieldKey,
  }

  if (type === 'radio' || type === 'checkboxes') {
    return (
      <fieldset {...attributes}>
        <legend class="field-label">{label}</legend>
        {children}
        <Notes {...props} />
      </fieldset>
    )
  }

  const caption = (
    <label for={id} class="field-label">
      {label}
    </label>
  )
  return (
    <div {...attributes}>
      {type === 'checkbox' ? [children, caption] : [caption, children]}
      <Notes {...props} />
    </div>
  )
}

/** The error's element is always there, so that the client has a place to write to. */
function Notes({ id, hint, errors }: FieldFrameProps) {
  return (
    <>
      {Boolean(hint) && (
        <p id={`${id}-hint`} class="field-hint">
          {hint}
        </p>
      )}
      <p id={`${id}-error`} class="field-error" hidden={errors.length === 0}>
        {errors.map(({ message }) => message).join('\n')}
      </p>
    </>
  )
}
