import { t } from '../../i18n/index.js'
import type { Field as ModelField } from '../../resources/internal.js'
import { Field } from '../../views/internal.js'
import { inSentence, isSecret, takesFile } from '../records/text.js'
import { blankable } from '../styles/form.js'
import { takesEmptyText } from './field_props.js'
import type { FormInput } from './inputs.js'

/** Prefix a field's name, for the checkboxes that save an empty control as `""` or as null. */
const AS_TEXT_PREFIX = '_empty.'
const AS_NULL_PREFIX = '_null.'
/** Prefixes a field's name, for the checkbox that removes its file. */
export const REMOVE_PREFIX = '_remove.'

/** Whether an empty control could stand for null as well as for `""`. */
export function acceptsNullAndEmpty(field?: ModelField): boolean {
  return Boolean(field?.nullable && !field.type.enum && !isSecret(field) && takesEmptyText(field))
}

/** The value that the user chose for an empty control, if any. */
export function chosenBlank(
  sent: URLSearchParams,
  { name, field }: FormInput
): '' | null | undefined {
  if (sent.get(name) !== '' || !acceptsNullAndEmpty(field)) return undefined
  if (sent.has(AS_NULL_PREFIX + name)) return null
  return sent.has(AS_TEXT_PREFIX + name) ? '' : undefined
}

/** Adds an unchecked box that saves an empty control as `""` or, if `""` is stored, as null. */
export function BlankChoice(props: { input: FormInput; children: JSX.Element }): JSX.Element {
  const { name, label, value } = props.input
  const [prefix, text] =
    value === '' ? [AS_NULL_PREFIX, t('form.saveAsNull')] : [AS_TEXT_PREFIX, t('form.saveAsEmpty')]

  return (
    <div class={blankable}>
      {props.children}
      <Field type="checkbox" name={prefix + name} label={text} title={label} />
    </div>
  )
}

export function RemoveFile({
  input: { name, label, field, value },
}: {
  input: FormInput
}): JSX.Element {
  if (!takesFile(field) || !field!.nullable || value == null) return <></>
  return (
    <Field
      type="checkbox"
      name={REMOVE_PREFIX + name}
      label={t('form.removeFile', inSentence(label))}
    />
  )
}
