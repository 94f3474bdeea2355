import type { FrameElement } from '@hotwired/turbo'
import { type Field, FIELDS } from './fields.js'

/** What a refreshed page would not bring again: a flash, or a dialog that a script added. */
export const CLIENTS_OWN = '[data-turbo-temporary],dialog[open]'

/** Holds Turbo's morph off what is the user's, until `signal` aborts. */
export function guard(edited: Element[], signal: AbortSignal): void {
  // A hidden field may say which version was being edited, and so has to stay with the edit.
  const editedForms = edited.map((field) => (field as Field).form).filter(Boolean)

  function keepsElement(element: Element, next?: Element): boolean {
    if (!next) return element.matches(CLIENTS_OWN)

    if (element.matches('turbo-frame[src]')) {
      if (element.matches('[refresh=morph],:has(anemone-live)'))
        void (element as FrameElement).reload()
      return true
    }
    if (!edited.includes(element)) return false

    // An edited field shows no new default, but goes back to it when its form is reset.
    if (next.hasAttribute('value')) element.setAttribute('value', next.getAttribute('value')!)
    return !element.matches(FIELDS)
  }

  function keepsAttribute(field: Field, name: string): boolean {
    if (name === 'open') return field.matches('details,dialog')
    if (name !== 'value') return name === 'nonce'
    return edited.includes(field) || (field.type === 'hidden' && editedForms.includes(field.form))
  }

  addEventListener(
    'turbo:before-morph-element',
    (event) => {
      if (keepsElement(event.detail.currentElement, event.detail.newElement)) event.preventDefault()
    },
    { signal }
  )
  addEventListener(
    'turbo:before-morph-attribute',
    (event) => {
      if (keepsAttribute(event.target as Field, event.detail.attributeName)) event.preventDefault()
    },
    { signal }
  )
}
