/**
 * Defines the custom elements of the generated pages. The server sends this function's source with
 * the pages that need it, so it cannot refer to anything outside itself. It is not in the bundle.
 */
export function definePageElements(): void {
  if (customElements.get('anemone-picker')) return

  const DEBOUNCE_MS = 150

  /** Waits for a pause in the typing, requests a page, and returns the part that it has marked. */
  async function fetchMatches(
    url: string,
    signal: AbortSignal
  ): Promise<DocumentFragment | undefined> {
    await new Promise((resume) => setTimeout(resume, DEBOUNCE_MS))
    const headers = { 'X-Anemone-Refresh': '1', 'X-Anemone-Region': '1' }
    const response = await fetch(url, { headers, signal, cache: 'no-store' })
    const page = await response.text()
    // The page holds this source too, which must not have the marker in it.
    const [, html] = page.split(/<!-{2}matches-->/)
    return html ? new Range().createContextualFragment(html) : undefined
  }

  /** Shows the results of the search page under its box. If that fails, Enter still goes there. */
  class Search extends HTMLElement {
    #request?: AbortController

    constructor() {
      super()
      this.addEventListener('input', () => void this.#search())
      this.addEventListener('keydown', (event) => this.#move(event))
      this.addEventListener('turbo:before-morph-element', (event) => event.preventDefault())
    }

    connectedCallback(): void {
      addEventListener('keydown', this.#focus)
      // In a long navigation, the current link may be far down.
      requestAnimationFrame(() => {
        const link = this.parentElement?.querySelector('nav [aria-current]')
        const [nav, box] = [link?.closest('nav'), link?.getBoundingClientRect()]
        if (nav && box!.bottom > nav.getBoundingClientRect().bottom)
          nav.scrollTop += box!.top - innerHeight / 2
      })
    }

    disconnectedCallback(): void {
      removeEventListener('keydown', this.#focus)
    }

    #focus = (event: KeyboardEvent) => {
      if (event.key !== 'k' || !(event.ctrlKey || event.metaKey)) return
      event.preventDefault()
      this.#box.focus()
      this.#box.select()
    }

    #move(event: KeyboardEvent): void {
      if (event.key === 'Escape') {
        this.#request?.abort()
        this.#box.focus()
        return this.#results.replaceChildren()
      }
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key]
      if (!step) return
      event.preventDefault()
      const stops = [this.#box, ...this.querySelectorAll('a')]
      stops.at((stops.indexOf(event.target as HTMLInputElement) + step) % stops.length)!.focus()
    }

    async #search(): Promise<void> {
      this.#request?.abort()
      const { signal } = (this.#request = new AbortController())
      const { form, value } = this.#box
      const url = `${form!.action}?q=${encodeURIComponent(value)}`
      const matches = value.trim() && (await fetchMatches(url, signal).catch(() => undefined))
      if (!signal.aborted) this.#results.replaceChildren(...(matches ? [matches] : []))
    }

    get #box(): HTMLInputElement {
      return this.querySelector('input')!
    }

    get #results(): Element {
      return this.querySelector('[data-results]')!
    }
  }

  /** Ticks every row of its table. */
  class SelectAll extends HTMLElement {
    constructor() {
      super()
      this.addEventListener('change', ({ target }) => {
        const boxes = this.closest('table')!.querySelectorAll<HTMLInputElement>('[name=id][form]')
        for (const box of boxes) box.checked = (target as HTMLInputElement).checked
      })
    }
  }

  /** Replaces the choices that are not ticked with those that match the search. */
  class Picker extends HTMLElement {
    #request?: AbortController

    constructor() {
      super()
      this.addEventListener('input', ({ target }) => {
        const box = target as HTMLInputElement
        if (box.type === 'search') void this.#search(box)
      })
      this.addEventListener('keydown', (event) => this.#leaveSearchBox(event))
      // A refreshed page has neither the search results nor the choice made among them.
      this.addEventListener('turbo:before-morph-element', (event) => {
        if (this.#request) event.preventDefault()
      })
    }

    #leaveSearchBox(event: KeyboardEvent): void {
      const isInBox = (event.target as HTMLInputElement).type === 'search'
      if (!isInBox || !['Enter', 'ArrowDown'].includes(event.key)) return
      event.preventDefault()
      this.querySelector<HTMLElement>('label input:not(:checked, [value=""])')?.focus()
    }

    async #search(box: HTMLInputElement): Promise<void> {
      // If the form sent this field, the server would search instead of saving.
      box.removeAttribute('name')
      this.#request?.abort()
      const { signal } = (this.#request = new AbortController())
      let url: string | undefined = this.dataset.search + encodeURIComponent(box.value)
      // An answer from a part of a large table names the URL that searches all of it.
      while (url) {
        const matches: DocumentFragment | undefined = await fetchMatches(url, signal).catch(
          () => undefined
        )
        if (signal.aborted) return
        url = matches?.querySelector<HTMLElement>('[data-whole]')?.dataset.whole
        if (matches) this.#show(matches)
        else this.#status.textContent = this.dataset.failed!
      }
    }

    #show(matches: DocumentFragment): void {
      const list = this.querySelector('[data-choices]')!
      const kept = new Set<string>()
      for (const input of list.querySelectorAll('input')) {
        if (input.checked || input.value === '' || input === document.activeElement)
          kept.add(input.value)
        else input.parentElement!.remove()
      }
      for (const input of matches.querySelectorAll('input')) {
        if (!kept.has(input.value)) list.append(input.parentElement!)
      }
      this.#status.textContent = matches.querySelector('[role=status]')!.textContent
    }

    get #status(): Element {
      return this.querySelector('[role=status]')!
    }
  }

  /** Adds a row to a form from its template, which saves the post that the button would make. */
  class Rows extends HTMLElement {
    #typedIn = new WeakSet<EventTarget>()

    constructor() {
      super()
      this.addEventListener('click', (event) => {
        if (!(event.target as Element).closest('[name=_add]')) return
        event.preventDefault()
        this.#add()
      })
      this.addEventListener('input', ({ target }) => {
        this.#typedIn.add((target as Element).closest('[data-rows] > *')!)
      })
      // A row that somebody else has deleted must not take what was typed with it.
      this.addEventListener('turbo:before-morph-element', (event) => {
        if (!event.detail.newElement && this.#typedIn.has(event.target!)) event.preventDefault()
      })
    }

    connectedCallback(): void {
      // Once they are saved, the server sends the new rows under their own names.
      this.closest('form')?.addEventListener('anemone:submitted', () => {
        this.#typedIn = new WeakSet()
        for (const row of this.querySelectorAll('[data-added]')) row.remove()
      })
    }

    #add(): void {
      const slot = `n${Math.random().toString(36).slice(2, 12)}`
      const html = this.querySelector('template')!.innerHTML.replaceAll(this.dataset.slot!, slot)
      const list = this.querySelector('[data-rows]')!
      list.insertAdjacentHTML('beforeend', html)

      const row = list.lastElementChild!
      row.toggleAttribute('data-added')
      this.#typedIn.add(row)
      row.querySelector<HTMLElement>('input:not([type=hidden]), select, textarea')?.focus()
    }
  }

  /** Sends a file as soon as it is chosen, with its progress, and leaves a token in the form. */
  class Upload extends HTMLElement {
    #request?: XMLHttpRequest

    constructor() {
      super()
      this.addEventListener('change', () => {
        const [file] = this.#chooser.files!
        if (file && this.dataset.url) this.#send(file)
      })
    }

    connectedCallback(): void {
      this.closest('form')?.addEventListener('anemone:submitted', () => this.#reset())
    }

    #send(file: File): void {
      this.#reset()
      if (file.size > Number(this.dataset.maxSize)) return this.#refuse(this.dataset.tooLarge!)

      const request = (this.#request = new XMLHttpRequest())
      const progress = this.querySelector('progress')!
      request.open('POST', `${this.dataset.url}?name=${encodeURIComponent(file.name)}`)
      request.responseType = 'json'
      const csrf = this.closest('form')!.querySelector<HTMLInputElement>('[name=_csrf]')
      if (csrf) request.setRequestHeader('X-CSRF-Token', csrf.value)
      request.setRequestHeader('Content-Type', 'application/octet-stream')
      request.upload.onprogress = ({ loaded, total }) => (progress.value = loaded / total)
      request.onloadend = () => {
        progress.hidden = true
        this.#chooser.setCustomValidity('')
        // After any other failure, the file stays in its control and goes with the form.
        if (request.status === 201) void this.#accept(file, request.response.upload)
        else if (request.response?.errors) this.#refuse(this.#labelled(request.response.errors[0]))
      }

      this.#chooser.setCustomValidity(this.dataset.uploading!)
      Object.assign(progress, { hidden: false, value: 0 })
      request.send(file)
    }

    async #accept(file: File, token: string): Promise<void> {
      this.#token.value = token
      Object.assign(this.#chooser, { value: '', required: false })
      this.#status.textContent = this.dataset.uploaded!.replace('{}', () => file.name)

      // A canvas needs no `blob:` in the page's policy, as an image would.
      const picture = await createImageBitmap(file).catch(() => undefined)
      if (!picture || this.#token.value !== token) return
      const scale = Math.min(1, 320 / picture.width, 160 / picture.height)
      const [width, height] = [picture.width * scale, picture.height * scale]
      const canvas = Object.assign(document.createElement('canvas'), { width, height })
      canvas.getContext('2d')!.drawImage(picture, 0, 0, width, height)
      this.#status.after(canvas)
    }

    #labelled({ field, message }: { field: string; message: string }): string {
      return message.replace(field, () => this.querySelector('label')!.textContent!)
    }

    #refuse(message: string): void {
      this.#chooser.value = ''
      this.#showError(message)
    }

    #reset(): void {
      this.#request?.abort()
      this.#token.value = this.#status.textContent = ''
      this.querySelector('canvas')?.remove()
      this.#showError('')
    }

    #showError(message: string): void {
      const error = this.querySelector<HTMLElement>('.field-error')!
      Object.assign(error, { textContent: message, hidden: !message, role: 'alert' })
      this.querySelector('.field')!.classList.toggle('field-invalid', Boolean(message))
    }

    get #chooser(): HTMLInputElement {
      return this.querySelector('[type=file]')!
    }

    get #token(): HTMLInputElement {
      return this.querySelector('[type=hidden]')!
    }

    get #status(): Element {
      return this.querySelector('[role=status]')!
    }
  }

  customElements.define('anemone-upload', Upload)
  customElements.define('anemone-search', Search)
  customElements.define('anemone-rows', Rows)
  customElements.define('anemone-select-all', SelectAll)
  customElements.define('anemone-picker', Picker)
}
