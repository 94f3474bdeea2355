import { attrs } from '../escape/index.js'
import { Control, type FieldOption } from './controls.js'
import { fieldKey, fieldLabel, isAbout } from './field_names.js'
import { controlText, type FieldValue } from './field_values.js'
import { type FormScope, scopedField } from './form_scope.js'

type FieldType =
  | 'text'
  | 'textarea'
  | 'email'
  | 'password'
  | 'search'
  | 'tel'
  | 'url'
  | 'number'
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

/** Props that are not listed here become attributes of the control. */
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
  /** Renders a control of your own from its escaped attributes and its current values. */
  control?: (attributes: JSX.HtmlTag & { name: string }, values: string[]) => JSX.Element
}

/**
 * A control with its label, hint and error, linked for screen readers. After a refused post it
 * holds what was typed, unless that is a password.
 *
 * @example
 * <Field name="status" options={['open', 'done']} value={ticket.status} hint="Seen by everyone" />
 */
export function Field(props: FieldProps): JSX.Element {
  const key = fieldKey(props.name)

  // A hidden field has no place for an error, so it leaves its errors to the form.
  if (props.type === 'hidden') {
    return scopedField({ render: (scope) => renderHidden(props, key, scope) as string })
  }
  return scopedField({ key, render: (scope) => renderField(props, key, scope) as string })
}

function renderHidden(props: FieldProps, key: string, scope: FormScope): JSX.Element {
  const [value] = currentValues({ ...props, type: 'hidden' }, key, scope)
  return <input {...attrs({ type: 'hidden', id: props.id, name: props.name, value })} />
}

function renderField(props: FieldProps, key: string, scope: FormScope): JSX.Element {
  const { label = fieldLabel(key), hint, value, checked, options, blank, control, ...rest } = props
  const { type = options ? 'select' : 'text', class: className, ...passed } = rest

  const id = String(props.id ?? `${scope.id}-${key}`).replaceAll(/\s/g, '-')
  const errors = scope.refill?.errors.filter((error) => isAbout(key, error)) ?? []
  const invalid = errors.length > 0
  const values = currentValues({ ...props, type }, key, scope)

  const attributes = {
    ...passed,
    id,
    'class': 'field-control',
    'value': type === 'checkbox' ? String(value ?? true) : undefined,
    'autofocus': scope.refill?.errors.length ? scope.firstInvalid === key : props.autofocus,
    'aria-invalid': invalid ? 'true' : undefined,
    'aria-describedby': hint ? `${id}-hint ${id}-error` : `${id}-error`,
  }
  const choices =
    blank === undefined ? (options ?? []) : [{ value: '', label: blank }, ...(options ?? [])]
  const input = control?.(attrs(attributes), values) ?? (
    <Control type={type} attributes={attributes} values={values} options={choices} />
  )

  const wrapper = attrs({
    'class': ['field', `field-${type}`, invalid && 'field-invalid', className].flat(),
    'data-field': key,
  })
  const notes = (
    <>
      {hint ? (
        <p {...attrs({ id: `${id}-hint`, class: 'field-hint' })} safe>
          {hint}
        </p>
      ) : (
        ''
      )}
      <p {...attrs({ id: `${id}-error`, class: 'field-error', hidden: !invalid })} safe>
        {errors.map(({ message }) => message).join('\n')}
      </p>
    </>
  )

  if (type === 'radio' || type === 'checkboxes') {
    return (
      <fieldset {...wrapper}>
        <legend class="field-label" safe>
          {label}
        </legend>
        {input}
        {notes}
      </fieldset>
    )
  }

  const caption = (
    <label {...attrs({ for: id, class: 'field-label' })} safe>
      {label}
    </label>
  )
  return (
    <div {...wrapper}>
      {type === 'checkbox' ? [input, caption] : [caption, input]}
      {notes}
    </div>
  )
}

function currentValues(props: FieldProps & { type: FieldType }, key: string, scope: FormScope) {
  const { type, value, checked, multiple, disabled } = props
  if (type === 'password' || type === 'file') return []

  // A browser sends nothing for an unticked box, nor for any control that is disabled.
  const maySendNothing = type === 'checkbox' || type === 'checkboxes' || multiple
  const sent = scope.refill?.values
  if (sent && (sent.has(key) || (maySendNothing && !disabled))) return sent.getAll(key)

  if (type === 'checkbox') return checked ? [String(value ?? true)] : []
  return [value].flat().map((item) => controlText(item, type))
}
