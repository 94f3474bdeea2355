import { adoptHtml, responseNonce } from './csp.js'
import { type FetchedPage, fetchPage, saveIfFile } from './fetch_page.js'
import { applyFragment, type Fragment } from './fragments.js'
import { drafts } from './input/drafts.js'
import type { FieldError } from './islands/actions.js'
import { navigate } from './navigation/navigate.js'
import { translate } from './translate.js'

type FormError = Pick<FieldError, 'field' | 'message'>

interface FormResponse {
  fragments?: Fragment[]
  errors?: FormError[]
  signIn?: string
}

const FAILURE_MESSAGES: Record<number, string> = {
  413: 'This is too large to send.',
  429: 'Too many attempts. Please wait, then try again.',
}

/** Posts a form. Only a page is left for Turbo to render: all else is applied to the form here. */
export async function submit(
  form: HTMLFormElement,
  url: URL,
  init: RequestInit
): Promise<FetchedPage> {
  const canShowErrors = form.querySelector('.form-errors')
  const page: FetchedPage = await fetchPage(url, init).catch((error) => {
    if (init.signal?.aborted || !canShowErrors) throw error
    return { response: new Response(null, { status: 503 }) }
  })
  const { response } = page
  const { status } = response
  const isFile = response.redirected && response.ok && page.html === undefined
  const destination = response.headers.get('X-Anemone-Visit') ?? (isFile && response.url)

  if (response.headers.get('Content-Type')?.includes('anemone.form')) {
    await applyResponse(form, response)
  } else if (page.html === undefined && (await saveIfFile(response, response.redirected))) {
    return { response: new Response() }
  } else if (destination) {
    navigate(new URL(destination, url))
  } else if (canShowErrors && isFailure(page)) {
    const message = translate(
      FAILURE_MESSAGES[status] ?? 'The form could not be sent. Please try again.'
    )
    showErrors(form, [{ field: '', message }])
  } else {
    return page
  }
  return { response: new Response(null, response) }
}

/** A proxy's error page would replace what was typed, and Turbo ignores an error without HTML. */
function isFailure({ response: { ok, redirected, status }, html }: FetchedPage): boolean {
  return !ok && !redirected && (!html || status > 500 || status in FAILURE_MESSAGES)
}

async function applyResponse(form: HTMLFormElement, response: Response): Promise<void> {
  const { fragments = [], errors = [], signIn }: FormResponse = await response.json()

  for (const password of form.querySelectorAll<HTMLInputElement>('[type=password]')) {
    if (response.status === 422) password.value = ''
  }
  showErrors(form, errors, signIn)
  if (response.ok) drafts.noteAccepted(form)

  for (const fragment of fragments) {
    const html = adoptHtml(fragment.html ?? '', responseNonce(response))
    applyFragment({ ...fragment, html }, form)
  }
}

/** Writes each message at its field, or else at the top of the form, and focuses the first. */
function showErrors(form: Element, errors: FormError[], signIn?: string): void {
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
    const link = { href: signIn, target: '_blank', text: translate('Sign in') }
    summary?.append(' ', Object.assign(document.createElement('a'), link))
  }

  if (errors.length > 0)
    (form.querySelector<HTMLElement>('[aria-invalid=true]') ?? summary)?.focus()
}

function write(element: HTMLElement | null, errors: FormError[]): void {
  if (!element) return
  element.innerText = errors.map((error) => error.message).join('\n')
  element.hidden = errors.length === 0
}
