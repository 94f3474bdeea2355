import { applyFragment, type Fragment } from '../fragments.js'
import { type FetchedPage, fetchPage, readHtml } from '../navigation/fetch_page.js'
import { navigate } from '../navigation/navigate.js'
import { responseNonce } from '../navigation/scripts.js'
import { type FieldError, showErrors } from './errors.js'

interface Answer {
  fragments?: Fragment[]
  errors?: FieldError[]
  signIn?: string
}

const TROUBLE: Record<number, string> = {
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
  const elsewhere = response.headers.get('X-Anemone-Visit') ?? (isFile && response.url)

  if (response.headers.get('Content-Type')?.includes('anemone.form')) {
    await applyAnswer(form, response)
  } else if (elsewhere) {
    navigate(new URL(elsewhere, url))
  } else if (canShowErrors && isTrouble(page)) {
    const message = TROUBLE[status] ?? 'The form could not be sent. Please try again.'
    showErrors(form, [{ field: '', message }])
  } else {
    return page
  }
  return { response: new Response(null, response) }
}

/** A proxy's error page would replace what was typed, and of any other error Turbo shows nothing. */
function isTrouble({ response: { ok, redirected, status }, html }: FetchedPage): boolean {
  return !ok && !redirected && (!html || status > 500 || status in TROUBLE)
}

async function applyAnswer(form: HTMLFormElement, response: Response): Promise<void> {
  const { fragments = [], errors = [], signIn }: Answer = await response.json()

  for (const password of form.querySelectorAll<HTMLInputElement>('[type=password]')) {
    if (response.status === 422) password.value = ''
  }
  showErrors(form, errors, signIn)

  for (const fragment of fragments) {
    const { html } = await readHtml(new Response(fragment.html), responseNonce(response))
    applyFragment({ ...fragment, html }, form)
  }
}
