export interface FieldError {
  field: string
  message: string
}

/** Writes each message at its field, or else at the top of the form, and focuses the first. */
export function showErrors(form: Element, errors: FieldError[], signIn?: string): void {
  let others = errors

  for (const field of form.querySelectorAll<HTMLElement>('[data-field]')) {
    const own = errors.filter((error) => `${error.field}.`.startsWith(`${field.dataset.field}.`))
    others = others.filter((error) => !own.includes(error))

    const isInvalid = field.classList.toggle('field-invalid', own.length > 0)
    write(field.querySelector('.field-error'), own)
    for (const control of field.querySelectorAll('.field-control')) {
      control.ariaInvalid = isInvalid ? 'true' : null
    }
  }

  const summary = form.querySelector<HTMLElement>('.form-errors')
  write(summary, others)
  if (signIn) {
    const link = { href: signIn, target: '_blank', text: 'Sign in' }
    summary?.append(' ', Object.assign(document.createElement('a'), link))
  }

  if (errors.length > 0)
    (form.querySelector<HTMLElement>('[aria-invalid=true]') ?? summary)?.focus()
}

function write(place: HTMLElement | null, errors: FieldError[]): void {
  if (!place) return
  place.innerText = errors.map((error) => error.message).join('\n')
  place.hidden = errors.length === 0
}

// The server knows nothing of these messages, so a live refresh would take them away.
addEventListener('turbo:before-morph-element', (event) => {
  const shown = '.field-invalid .field-error, .form-errors:not([hidden])'
  if ((event.target as Element).matches(shown)) event.preventDefault()
})

addEventListener('turbo:before-morph-attribute', (event) => {
  const marked = { 'class': '.field-invalid', 'aria-invalid': '.field-invalid *' }
  const selector = marked[event.detail.attributeName as keyof typeof marked]
  if (selector && (event.target as Element).matches(selector)) event.preventDefault()
})
