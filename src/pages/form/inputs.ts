import type { Field, Permissions, PlainRecord } from '../../resources/internal.js'
import { forgetTyped } from '../../views/internal.js'
import type { Attribute } from '../records/attributes.js'
import { isJson, isSecret, takesFile } from '../records/text.js'
import { fileUrl } from '../records/value.js'
import type { KeyChooser } from './key_chooser.js'

/** One control of a form: a field or, without one, a many-to-many. */
export interface FormInput extends Attribute {
  /** Its name in the record's data. In a row, `name` has the row's name before it. */
  member: string
  /** What the record holds, as JSON. It is `undefined` where there is nothing to show. */
  value: unknown
  /** What the control holds for that value. */
  texts: string[]
  /** Where the stored file of a file field is. */
  href?: string
  /** Set if it chooses a record by a key of several parts. */
  chooser?: KeyChooser
}

/** The inputs for those fields that the viewer may give a new record. */
export function inputsForNew(
  attributes: Attribute[],
  { creatable, readable }: Permissions
): FormInput[] {
  return attributes.flatMap((attribute) => {
    const { name, field } = attribute
    if (!field || field.computed || !creatable.includes(name)) return []

    const isHidden = readable.length > 0 && !readable.includes(name) && !field.writeOnly
    return field.required || !isHidden ? withValue(attribute, initialValue(field)) : []
  })
}

/** The inputs for those fields of a record that the viewer may change. */
export function editableInputs(
  attributes: Attribute[],
  record: PlainRecord,
  { updatable }: Permissions
): FormInput[] {
  return attributes
    .filter(({ name, field }) => field && !field.computed && updatable.includes(name))
    .filter(({ name, field }) => field!.writeOnly || Object.hasOwn(record, name))
    .map((attribute) => {
      const { name, field } = attribute
      const href = field!.kind === 'file' && record[name] ? fileUrl(field!, record) : undefined
      return { ...withValue(attribute, record[name]), href }
    })
}

export const hasFixedDefault = (field: Field): boolean =>
  field.default !== undefined && typeof field.default !== 'function'

export function initialValue(field: Field): unknown {
  if (field.kind === 'boolean' && field.required) return false
  return hasFixedDefault(field) ? field.toJson(field.fromInput(field.default)) : undefined
}

export function withValue(attribute: Attribute, value: unknown): FormInput {
  const { field, name: member } = attribute
  if (!field) return { ...attribute, member, value, texts: [value].flat().map(String) }

  const shown = isSecret(field) ? undefined : value
  return { ...attribute, member, value: shown, texts: [controlText(field, shown)] }
}

/** Makes a form that is rendered again from these values show the input's own value. */
export function resetIn(values: URLSearchParams, { name, field, texts }: FormInput): void {
  forgetTyped(values, name)
  // Left out, these fall back to their value in the viewer's notation, where a box would be unticked.
  if (field?.kind === 'dateTime' || field?.isNumeric) return
  for (const text of texts) values.append(name, text)
}

function controlText(field: Field, value: unknown): string {
  if (value == null || takesFile(field)) return ''
  if (field.kind === 'json' || (isJson(field) && typeof value === 'object'))
    return JSON.stringify(value, null, 2)
  return field.kind === 'dateTime' ? String(value).replace(/(\.000)?Z$/, '') : String(value)
}
