import string from '@adonisjs/core/helpers/string'
import type { FieldError } from './errors.js'

/** The fields that `<Form>` adds for its own use. */
export const RESERVED_FIELDS = ['_csrf', '_method', '_form']

/** One spelling for a field: `author[name]` gives `author.name`, and `tags[]` gives `tags`. */
export function fieldKey(name: string): string {
  return name.replaceAll('[]', '').replaceAll('[', '.').replaceAll(']', '')
}

/** What a person would call a field: `ticket.dueOn` gives "Due on". */
export function fieldLabel(key: string): string {
  const name = key.split('.').findLast((part) => !/^\d+$/.test(part)) ?? key
  return string.sentenceCase(string.noCase(name)) || name
}

/** An error about `tags.2` belongs to the field `tags`. */
export function isAbout(key: string, { field }: FieldError): boolean {
  return field === key || field.startsWith(`${key}.`)
}
