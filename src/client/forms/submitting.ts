import { cache, config, type FormSubmission } from '@hotwired/turbo'
import { emit } from '../events.js'
import { begin, end } from '../navigation/activity.js'

/** Nothing tells a page that a native post has ended in a download, so its lock runs out. */
const NATIVE_LOCK_MS = 5_000

const sending = new Map<HTMLFormElement, Pick<FormSubmission, 'isSafe'>>()

/** Forms that stay locked until the next page is shown. */
const leaving = new Set<HTMLFormElement>()

function classesOf(form: HTMLFormElement): string[] {
  return form.dataset.submittingClass?.match(/\S+/g) ?? ['submitting']
}

function lock(form: HTMLFormElement, submission: Pick<FormSubmission, 'isSafe'>): void {
  sending.set(form, submission)
  form.classList.add(...classesOf(form))
  begin(form)
}

function release(form: HTMLFormElement): void {
  sending.delete(form)
  leaving.delete(form)
  form.classList.remove(...classesOf(form))
  end(form)
}

// A disabled button would lose the keyboard focus.
config.forms.submitter = 'aria-disabled'

// Turbo disables only the button that was used: Enter or another button would send the form again.
addEventListener(
  'submit',
  (event) => {
    if (sending.get(event.target as HTMLFormElement)?.isSafe === false) event.preventDefault()
  },
  true
)

addEventListener('submit', (event) => {
  const form = event.target as HTMLFormElement
  if (event.defaultPrevented || !form.matches('[method=post][data-turbo=false]')) return

  lock(form, { isSafe: false })
  leaving.add(form)
  setTimeout(release, NATIVE_LOCK_MS, form)
})

addEventListener('turbo:submit-start', ({ detail: { formSubmission } }) => {
  lock(formSubmission.formElement, formSubmission)
  // Turbo refuses a page in answer to a post, though a browser without JavaScript would show it.
  Object.assign(formSubmission, { mustRedirect: false })
})

addEventListener('turbo:submit-end', ({ detail }) => {
  const { formSubmission, success, fetchResponse } = detail
  const { formElement: form, isSafe, location } = formSubmission
  if (sending.get(form) !== formSubmission) return

  const isPage =
    fetchResponse?.contentType?.startsWith('text/html') && fetchResponse.statusCode !== 204
  if (success && isPage) leaving.add(form)
  else release(form)
  if (!success || isSafe) return

  cache.clear()
  // Resetting a form that edits a record would bring back the values from before.
  if (!isPage && !location.searchParams.has('_method')) form.reset()
  emit('anemone:submitted', form)
})

for (const name of ['turbo:before-cache', 'turbo:render', 'turbo:frame-render', 'pagehide']) {
  addEventListener(name, () => leaving.forEach(release))
}
