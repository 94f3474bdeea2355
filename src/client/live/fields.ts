export type Field = HTMLInputElement &
  Partial<Pick<HTMLSelectElement, 'selectedOptions' | 'options'>>

export const FIELDS = 'input,textarea,select'
const REFILLED = ':has(anemone-live[refilled]) form:has(textarea,select,input:not([type=hidden]))'

/** What a field held when the server last accepted its form. */
const accepted = new WeakMap<Element, string>()

/** Editable content that was typed into, and forms that the server refilled with refused input. */
const usersOwn = new WeakSet<EventTarget>()

addEventListener('anemone:submitted', ({ target }) => {
  usersOwn.delete(target!)
  for (const field of (target as HTMLFormElement).elements ?? []) {
    accepted.set(field, contentOf(field as Field))
  }
})

addEventListener('input', ({ target }) => usersOwn.add(target!))

function chosenIn(field: Field): string[] {
  return [...(field.selectedOptions ?? [])].map((option) => option.value)
}

function contentOf(field: Field): string {
  return JSON.stringify([field.value, field.checked, chosenIn(field)])
}

/** Whether the element holds something of the user's that the server does not have. */
export function isEdited(element: Element): boolean {
  if (element.matches(REFILLED)) usersOwn.add(element)
  if (!element.matches(FIELDS)) return usersOwn.has(element)
  const field = element as Field

  // Browsers respell values, so `defaultValue` can differ from an untouched `value`.
  const form = document.createElement('form')
  const untouched = form.appendChild(field.cloneNode(true) as Field)
  HTMLFormElement.prototype.reset.call(form)

  const saved = [contentOf(untouched), accepted.get(field)]
  accepted.delete(field)
  return field.validity.badInput || !saved.includes(contentOf(field))
}

/** Gives a function that makes a checkbox, radio button or select as it is now. */
export function rememberChoice(field: Field): () => void {
  const { checked } = field
  const chosen = chosenIn(field)

  return () => {
    if (checked !== undefined) field.checked = checked
    for (const option of field.options ?? []) option.selected = chosen.includes(option.value)
  }
}
