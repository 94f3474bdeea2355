import { currentLocale, t } from '../../i18n/index.js'
import { choiceTitle, type Field } from '../../resources/internal.js'
import type { FieldProps } from '../../views/internal.js'
import {
  booleanChoices,
  declaredText,
  isJson,
  isSecret,
  isTypedLocally,
  takesFile,
  valueText,
} from '../records/text.js'
import type { FormInput } from './inputs.js'

type ControlProps = Omit<FieldProps, 'name'>

const MAX_LINE_LENGTH = 255
const LONG_TEXT_NAME = /body|description|notes?$|comment$|content$|summary|message$|^text$|^bio/i

export function isLongText({ kind, name, type }: Field): boolean {
  if (kind !== 'string' || type.enum || type.format || type.pattern) return false
  return type.maxLength === undefined ? LONG_TEXT_NAME.test(name) : type.maxLength > MAX_LINE_LENGTH
}

/** Whether the field takes an empty text as its value. */
export const takesEmptyText = (field: Field): boolean =>
  field.kind === 'string' && !field.schema.validate('').error

/** The control for a field, with the constraints that it declares. */
export function fieldProps(input: FormInput, field: Field, isNew: boolean): FieldProps {
  const { name, label, value, texts } = input
  const keepsIfBlank = !isNew && (isSecret(field) || takesFile(field))
  const mayBeBlank =
    field.nullable || takesEmptyText(field) || (isNew ? !field.required : keepsIfBlank)

  // A browser would refuse to send a stored value that breaks a constraint, even untouched.
  const isValid = value === undefined || !field.schema.validate(field.fromInput(value)).error
  const required = isValid && !mayBeBlank
  const fitsControl = isValid || value === null || takesFile(field)
  const { hint, ...control } = fitsControl
    ? controlFor(field, input, required)
    : lenientControl(field, input)
  const { currency } = field.declaration
  const hints = [
    declaredText(field.docs.description),
    hint,
    currency && t('form.currency', { currency }),
    keepsIfBlank && t('form.keepIfEmpty'),
  ]

  return {
    name,
    label,
    value: texts[0],
    required,
    hint: hints.filter(Boolean).join(' ') || undefined,
    ...control,
  }
}

function controlFor(
  field: Field,
  { value, texts: [text] }: FormInput,
  required: boolean
): ControlProps {
  const { kind, type } = field
  if (type.enum) return select(field, type.enum, text, required)
  if (isJson(field))
    return {
      type: 'textarea',
      rows: 6,
      spellcheck: false,
      hint: t('form.json', { kind }),
      class: 'field-code',
    }

  if (isTypedLocally(field)) return { type: 'decimal' }

  switch (kind) {
    case 'boolean':
      return booleanControl(field, value)
    case 'integer':
    case 'number':
      return numberControl(field)
    // A number control would round these when it is stepped.
    case 'bigint':
      return { inputmode: 'numeric', pattern: '-?[0-9]+', title: t('form.wholeNumber') }
    case 'decimal':
      return {
        inputmode: 'decimal',
        pattern: '-?[0-9]+([.][0-9]+)?',
        title: t('form.number', { example: '12.50' }),
      }
    case 'date':
      return { type: 'date' }
    case 'dateTime':
      // A field names any other zone by itself.
      return {
        type: 'datetime-local',
        hint: currentLocale().timeZone === 'UTC' ? t('form.zone', { zone: 'UTC' }) : undefined,
      }
    case 'binary':
      return {
        type: 'file',
        hint: value == null ? undefined : t('form.holds', { size: valueText(field, value) }),
      }
    case 'file':
      return { type: 'file', accept: type.types?.join() }
    case 'native': {
      const { sqlType } = type
      return { ...textControl(field, text), hint: sqlType && t('form.sqlType', { sqlType }) }
    }
    default:
      return textControl(field, text)
  }
}

function lenientControl(field: Field, { texts: [text] }: FormInput): ControlProps {
  const { type } = field
  if (type.enum)
    return select(field, [...new Set([text, ...type.enum])].filter(Boolean), text, false)
  return { type: /[\r\n]/.test(text) ? 'textarea' : 'text' }
}

function select(
  field: Field,
  values: readonly string[],
  text: string,
  required: boolean
): ControlProps {
  const options = values.map((value) => ({ value, label: choiceTitle(field, value) }))
  return { type: 'select', options, blank: blankOption(text, required) }
}

export function blankOption(text: string, required: boolean): string | undefined {
  if (!required) return '—'
  return text === '' ? t('form.choose') : undefined
}

/** A checkbox cannot express null or "unchanged", so those cases get a select. */
function booleanControl({ nullable }: Field, value: unknown): ControlProps {
  if (!nullable && typeof value === 'boolean') {
    return { type: 'checkbox', value: 'true', checked: value, required: false }
  }
  return { type: 'select', options: booleanChoices(), blank: '—' }
}

function numberControl({ kind, type }: Field): ControlProps {
  const [min, max] = [type.minimum ?? type.exclusiveMinimum, type.maximum ?? type.exclusiveMaximum]
  return {
    type: 'number',
    step: kind === 'integer' ? 1 : 'any',
    min: min?.toString(),
    max: max?.toString(),
  }
}

function textControl(field: Field, text: string): ControlProps {
  const { minLength, maxLength, format, pattern } = field.type
  const lengths = { minlength: minLength, maxlength: maxLength }

  if (format === 'password') return { ...lengths, type: 'password', autocomplete: 'new-password' }
  // A one-line control drops line breaks.
  if (isLongText(field) || /[\r\n]/.test(text)) return { ...lengths, type: 'textarea', rows: 6 }

  // These two controls trim their value, and an email control rewrites a domain that is not ASCII.
  const line = { ...lengths, pattern: pattern && htmlPattern(pattern) }
  if (format === 'email' && /^[!-~]*$/.test(text)) return { ...line, type: 'email' }
  if (format === 'uri' && (text === '' || URL.canParse(text))) return { ...line, type: 'url' }
  return line
}

/** HTML anchors a pattern, and reads it with the `v` flag. One that it cannot read is left to the server. */
function htmlPattern(pattern: string | RegExp): string | undefined {
  const { source, ignoreCase } = new RegExp(pattern)
  try {
    return ignoreCase ? undefined : new RegExp(`.*(?:${source}).*`, 'v').source
  } catch {
    return undefined
  }
}
