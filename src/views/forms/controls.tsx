import { escapeHtml } from '../escape.js'
import { raw } from '../markup/markup.js'

type OptionValue = string | number | boolean

/**
 * A choice in a select or a group. A bare value is its own label.
 * @example const options: FieldOption[] = ['open', { value: 'done', label: 'Finished' }]
 */
export type FieldOption = OptionValue | { value: OptionValue; label: string; disabled?: boolean }

interface ControlProps {
  type: string
  attributes: Record<string, unknown>
  values: string[]
  options: readonly FieldOption[]
}

// Without a step, a browser refuses fractions and seconds.
const STEPPED_TYPES = ['number', 'datetime-local']

export function Control(props: ControlProps): JSX.Element {
  const { type, attributes, values } = props
  const [value = ''] = values

  switch (type) {
    case 'select':
      return <Select {...props} />
    case 'radio':
    case 'checkboxes':
      return <Choices {...props} />
    case 'textarea':
      // A parser drops one line break after the start tag.
      return <textarea {...attributes}>{raw(`\n${escapeHtml(value)}`)}</textarea>
    case 'checkbox': {
      const checked = values.includes(String(attributes.value))
      return <input type={type} {...attributes} checked={checked} />
    }
    case 'decimal':
      return <input type="text" inputmode="decimal" {...attributes} value={value} />
    case 'password':
    case 'file':
      return <input type={type} {...attributes} />
    default: {
      const step = STEPPED_TYPES.includes(type) ? 'any' : undefined
      return <input type={type} step={step} {...attributes} value={value} />
    }
  }
}

function Select({ attributes, values, options }: ControlProps) {
  const chosen = attributes.multiple ? values : values.slice(0, 1)
  return (
    <select {...attributes}>
      {options.map(readOption).map(({ value, label, disabled }) => (
        <option value={value} disabled={disabled} selected={chosen.includes(value)}>
          {label}
        </option>
      ))}
    </select>
  )
}

function Choices({ type, attributes, values, options }: ControlProps) {
  const isRadio = type === 'radio'

  const choices = options.map(readOption).map(({ value, label, disabled }, index) => {
    const input = {
      ...attributes,
      type: isRadio ? 'radio' : 'checkbox',
      id: `${attributes.id}-${index}`,
      value,
      checked: values.includes(value),
      disabled: Boolean(disabled || attributes.disabled),
      // On a checkbox, `required` would apply to that box rather than to the group.
      required: isRadio && Boolean(attributes.required),
      autofocus: index === 0 && Boolean(attributes.autofocus),
    }
    return (
      <label class="field-option">
        <input {...input} /> {label}
      </label>
    )
  })
  return <>{choices}</>
}

function readOption(option: FieldOption) {
  if (typeof option === 'object') return { ...option, value: String(option.value) }
  return { value: String(option), label: String(option), disabled: false }
}

/** The methods of Luxon's `DateTime` that a field uses. */
interface DateTimeLike {
  toJSDate(): Date
  toISODate(): string | null
}

export type FieldValue = string | number | bigint | boolean | Date | DateTimeLike | null | undefined

/** The plain text of a value for a control of this type. A date-time is in UTC. */
export function controlText(value: FieldValue, type: string): string {
  if (value === null || value === undefined) return ''

  // A browser empties a date-time control whose value names a zone.
  const isZoned = typeof value === 'string' && /T.*(Z|[+-]\d\d:\d\d)$/.test(value)
  if (isZoned && type === 'datetime-local') return dateText(new Date(value), type)

  if (typeof value !== 'object') return String(value)
  if (value instanceof Date) return dateText(value, type)
  return type === 'date' ? (value.toISODate() ?? '') : dateText(value.toJSDate(), type)
}

function dateText(date: Date, type: string): string {
  if (Number.isNaN(date.getTime())) return ''

  const iso = date.toISOString()
  if (type === 'date') return iso.slice(0, 10)
  return type === 'datetime-local' ? iso.replace(/(\.000)?Z$/, '') : iso
}
