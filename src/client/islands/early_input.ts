type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement

function isEdited(field: Field): boolean {
  if (field instanceof HTMLSelectElement) {
    const served = field.querySelector<HTMLOptionElement>('[selected]') ?? field.options[0]
    return !field.multiple && served?.selected === false
  }
  const { type, checked, defaultChecked, value, defaultValue } = field as HTMLInputElement
  if (type === 'radio') return checked && !defaultChecked
  return type === 'checkbox' ? checked !== defaultChecked : value !== defaultValue
}

/**
 * Notes what was entered before the island started. The returned function enters it again after
 * the first render, with the events that the island missed.
 */
export function keepEarlyInput(island: Element): () => void {
  const edits = [...island.querySelectorAll<HTMLInputElement>('input, textarea, select')]
    .filter(isEdited)
    .map((field) => ({ field, value: field.value, checked: field.checked }))

  return () => {
    for (const { field, value, checked } of edits) {
      if (field.value !== value) field.value = value
      if (field.checked !== checked) field.checked = checked
      field.dispatchEvent(new Event('input', { bubbles: true }))
      field.dispatchEvent(new Event('change', { bubbles: true }))
    }
  }
}
