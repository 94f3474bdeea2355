import { currentViewer } from '../navigation/cache.js'
import { aroundRender, beforeRestore } from '../navigation/history.js'
import {
  defaultStateOf,
  type Field,
  FIELDS,
  setState,
  stableIdOf,
  stateOf,
  textOf,
} from './fields.js'

const EDITABLE = `${FIELDS},[contenteditable]`
const SECRET = '[type=password],[autocomplete*=password],[autocomplete^=cc-],[autocomplete$=code]'
const NOT_TEXT = 'select,[type=radio],[type=checkbox],[type=range],[type=search],[method=get] *'
const STORAGE_KEY = 'anemone-drafts'
const MAX_DRAFTS = 200

/** What a person entered in a field that has left the page. */
interface Draft {
  path: string
  query: string
  viewer?: string
  /** Finds the field again. `row` tells apart the fields that have the same key. */
  key: string
  row: string
  isUnique: boolean
  state: string
  /** The hidden fields of its form, which may say which version was being edited. */
  hidden: [name: string, value: string][]
  /** Where the caret was, if the field had the focus. */
  caret?: number
  /** Whether it goes back into its field as soon as the page has that. Otherwise it waits for Back. */
  isDue?: boolean
  /** Text that was taken away. It is shown until its field is back. */
  unsent?: { label: string; text: string }
}

/** Keeps what people enter until the server has accepted it, whatever happens to their fields. */
class Drafts {
  #status = new WeakMap<Element, 'typed' | 'sent' | 'accepted'>()
  #drafts: Draft[] = []
  #panel?: Promise<typeof import('./unsent.js')>
  #page = new URL(location.href)
  /** Who was signed in at the last input. */
  #viewer?: string
  /** Why the page is about to be left, if that is not for a link or the history. */
  #cause?: 'search' | 'post' | 'server'

  constructor() {
    addEventListener('input', ({ target }) => this.#noteInput(target as Element), true)

    const [load] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[]
    this.#load(load?.type === 'back_forward')
    addEventListener('pageshow', ({ persisted }) => persisted && this.#load(true))
    addEventListener('pagehide', () => this.#store())

    let isBack = false
    addEventListener('turbo:visit', ({ detail }) => (isBack = detail.action === 'restore'))
    addEventListener('turbo:click', () => this.leaveFor())
    beforeRestore(() => this.leaveFor())
    aroundRender(() => (render) => {
      this.#leave()
      render()
      this.#arrive(isBack)
    })
    // A field may come in a streamed boundary or a lazy region.
    for (const name of ['anemone:streamed', 'anemone:load', 'turbo:load']) {
      document.addEventListener(name, () => this.#restore())
    }
  }

  /** Whether a person has entered something here that the server has not accepted. */
  has(field: Element): boolean {
    return /typed|sent/.test(this.#status.get(field)!)
  }

  noteSent(form: HTMLFormElement): void {
    for (const field of fieldsOf(form)) this.#status.set(field, 'sent')
  }

  /** The server has what the form held when it was sent, but nothing that was typed since. */
  noteAccepted(form: HTMLFormElement): void {
    for (const field of fieldsOf(form)) {
      if (this.#status.get(field) === 'sent') this.#status.set(field, 'accepted')
    }
  }

  /** Tells once that the server has accepted what a field holds. */
  takeAccepted(field: Element): boolean {
    return this.#status.get(field) === 'accepted' && this.#status.delete(field)
  }

  /** Resets a form that was accepted, except for what has been typed since it was sent. */
  reset(form: HTMLFormElement): void {
    const fields = fieldsOf(form).filter((field) => field.matches(FIELDS))
    if (!fields.some((field) => this.has(field))) return HTMLFormElement.prototype.reset.call(form)
    for (const field of fields) if (!this.has(field)) setState(field, defaultStateOf(field))
  }

  leaveFor(cause?: 'search' | 'post' | 'server'): void {
    this.#cause = cause
  }

  /** Runs a change by the server. Input in a field that it replaces or removes is not lost. */
  keepThrough(change: () => void): void {
    const before = this.#collect(true)
    change()
    for (const [field, draft] of before) if (!field.isConnected) this.#drafts.push(draft)
    this.#restore()
  }

  #noteInput(field: Element): void {
    this.#status.set(field, 'typed')
    this.#viewer = currentViewer()
  }

  #collect(isTakenAway: boolean): [Field, Draft][] {
    const entered = allFields().filter(
      (field) =>
        this.has(field) &&
        !field.matches(`${SECRET},[type=file]`) &&
        (isTakenAway || this.#cause || !field.closest('[autocomplete=off]')) &&
        (!field.matches(FIELDS) || stateOf(field) !== defaultStateOf(field))
    )
    const fieldsByKey = entered.length > 0 ? Map.groupBy(allFields(), keyOf) : undefined

    return entered.map((field) => {
      const text = isTakenAway && !field.matches(NOT_TEXT) && textOf(field)
      const hidden = hiddenFieldsOf(field).filter((one) => !this.#status.has(one))
      const draft: Draft = {
        path: this.#page.pathname,
        query: this.#page.search,
        viewer: this.#viewer,
        key: keyOf(field),
        row: rowOf(field),
        isUnique: fieldsByKey!.get(keyOf(field))!.length === 1,
        state: stateOf(field),
        hidden: hidden.map(({ name, value }) => [name, value]),
        caret: field === document.activeElement ? (field.selectionEnd ?? 0) : undefined,
        isDue: isTakenAway || this.#cause === 'search',
        unsent: text ? { label: labelOf(field), text } : undefined,
      }
      return [field, draft]
    })
  }

  #leave(): void {
    // Somebody who signs out must not leave text behind for the next person.
    const isSignOut = this.#cause === 'post' && this.#viewer && !currentViewer()
    const left = this.#collect(this.#cause === 'post' || this.#cause === 'server')
    this.#drafts = [...this.#drafts, ...left.map(([, draft]) => draft)]
      .filter(({ viewer }) => !isSignOut || !viewer)
      .slice(-MAX_DRAFTS)
    if (isSignOut) this.#viewer = undefined
    this.leaveFor()
  }

  #arrive(isBack: boolean): void {
    const { pathname, search } = (this.#page = new URL(location.href))

    this.#drafts = this.#drafts.filter((draft) => {
      const isHere = draft.path === pathname && draft.query === search
      draft.isDue = isBack ? isHere : draft.isDue && draft.path === pathname
      return draft.unsent || (draft.viewer === currentViewer() && (draft.isDue || !isHere))
    })
    this.#restore()
  }

  #restore(): void {
    this.#drafts = this.#drafts.filter((draft) => {
      const field = (draft.unsent ? draft.path === location.pathname : draft.isDue) && find(draft)
      if (!field) return true
      if (this.has(field)) return draft.unsent && stateOf(field) !== draft.state

      this.#fill(field, draft)
      return false
    })

    const unsent = this.#drafts.flatMap((draft) => draft.unsent ?? [])
    const discard = () => (this.#drafts = this.#drafts.filter((draft) => !draft.unsent))
    if (unsent.length > 0) this.#panel ??= import('./unsent.js')
    void this.#panel?.then(({ showUnsent }) => showUnsent(unsent, discard))
  }

  #fill(field: Field, { state, hidden, caret, isDue }: Draft): void {
    this.#noteInput(field)
    if (stateOf(field) === state) return

    setState(field, state)
    const values = new Map(hidden)
    for (const one of hiddenFieldsOf(field)) one.value = values.get(one.name) ?? one.value
    field.dispatchEvent(new Event('input', { bubbles: true }))

    if (caret === undefined || !isDue || document.activeElement !== document.body) return
    field.focus({ preventScroll: true })
    if (typeof field.selectionEnd === 'number') field.setSelectionRange(caret, caret)
  }

  /** Firefox restores no field of a `no-store` page, or of one that a soft visit brought. */
  #store(): void {
    this.#leave()
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify(this.#drafts))
    } catch {
      // Storage is full, or the browser refuses it along with cookies.
    }
  }

  #load(isBack: boolean): void {
    try {
      this.#drafts = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? '[]')
      sessionStorage.removeItem(STORAGE_KEY)
    } catch {
      // The browser refuses storage.
    }
    this.#arrive(isBack)
  }
}

function allFields(): Field[] {
  return [...document.querySelectorAll<Field>(EDITABLE)]
}

function fieldsOf(form: HTMLFormElement): Field[] {
  return [...form.elements, ...form.querySelectorAll('[contenteditable]')] as Field[]
}

/** Without the two that `<Form>` adds, and those whose name is repeated. */
function hiddenFieldsOf({ form }: Field): Field[] {
  if (!form?.matches('[method=post]')) return []
  return fieldsOf(form).filter(
    (field) =>
      field.matches('[type=hidden]:not([name=_csrf],[name=_form])') &&
      form.elements.namedItem(field.name) === field
  )
}

function keyOf(field: Field): string {
  let holder: Element | null = field
  while (holder && !stableIdOf(holder)) holder = holder.parentElement

  return JSON.stringify([
    holder && stableIdOf(holder),
    field.form?.getAttribute('action')?.split('?')[0],
    field.localName,
    field.name,
    /radio|checkbox/.test(field.type) && field.value,
  ])
}

function rowOf(field: Field): string {
  return (field.closest('li,tr,article') ?? field.form?.parentElement ?? field).textContent.slice(
    0,
    200
  )
}

function labelOf(field: Field): string {
  return field.labels?.[0]?.firstChild?.textContent?.trim() || field.ariaLabel || field.name
}

/** Finds nothing rather than the field of another row. */
function find({ key, row, isUnique }: Draft): Field | undefined {
  const fields = allFields().filter((field) => keyOf(field) === key)
  const found = isUnique && fields.length < 2 ? fields : fields.filter((one) => rowOf(one) === row)
  return found.length === 1 ? found[0] : undefined
}

export const drafts = new Drafts()
