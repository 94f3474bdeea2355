import string from '@adonisjs/core/helpers/string'
import { currentLocale } from '../../i18n/index.js'
import type { FieldError } from './errors.js'

/** The fields that `<Form>` adds for its own use. */
export const RESERVED_FIELDS = ['_csrf', '_method', '_form']

/** DOM members of `<form>` that scripts use. A control with the same name would shadow them. */
const FORM_MEMBERS = new Set(
  `append ariaBusy assignedSlot attributes baseURI childNodes children classList className closest
  contains dataset elements enctype firstChild firstElementChild focus innerHTML isConnected
  isContentEditable lastChild lastElementChild localName matches nextElementSibling nextSibling
  nodeName nodeType nodeValue outerHTML ownerDocument parentElement parentNode prepend
  previousElementSibling previousSibling remove scrollLeft scrollTop shadowRoot tagName
  textContent`.split(/\s+/)
)

/** The name for a field's control. The server reads `[children]` as `children`. */
export function controlName(name: string): string {
  return FORM_MEMBERS.has(name) ? `[${name}]` : name
}

/** Normalises a name: `author[name]` gives `author.name`, and `tags[]` gives `tags`. */
export function fieldKey(name: string): string {
  return name.replaceAll('[]', '').replaceAll('[', '.').replaceAll(']', '').replace(/^\./, '')
}

/** The default label: `ticket.dueOn` gives "Due on". */
export function fieldLabel(key: string): string {
  const name = key.split('.').findLast((part) => !/^\d+$/.test(part)) ?? key
  return currentLocale().text(string.sentenceCase(string.noCase(name)) || name, `fields.${name}`)
}

/** An error about `tags.2` belongs to the field `tags`. */
export function isAbout(key: string, { field }: FieldError): boolean {
  return field === key || field.startsWith(`${key}.`)
}
