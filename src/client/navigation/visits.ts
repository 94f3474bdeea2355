import { type FrameElement, PageSnapshot } from '@hotwired/turbo'
import { submit } from '../forms/answers.js'
import { leaveDrawer } from '../regions/drawer.js'
import { documentNonce } from '../streaming/index.js'
import { fetchPage } from './fetch_page.js'
import { dropUntrustedScripts, responseNonce } from './scripts.js'
import { expectRest } from './streamed_page.js'

let shownHead = document.head

/** Turbo waits for a whole response, so it is handed one that holds only the shell. */
async function load(source: unknown, url: URL, options: RequestInit): Promise<Response> {
  const headers = new Headers(options.headers)
  const isForPage = !headers.has('Turbo-Frame') && !headers.has('X-Sec-Purpose')
  headers.set('X-Anemone-Stream', isForPage ? '1' : '0')

  const request = new AbortController()
  const init = { ...options, headers, signal: AbortSignal.any([options.signal!, request.signal]) }
  const isGet = options.method === 'GET'
  const page = await (isGet ? fetchPage(url, init) : post(source, url, init, request))

  const { response, html, fill } = page
  if (!html) return html === undefined ? response : new Response(null, response)

  if (isForPage) {
    expectRest(fill && { fill, request })
    await leaveDrawer()
  }

  // An error page from outside the app's policy would lose its styles under it. Given no HTML,
  // Turbo leaves the visit to the browser.
  const isForeign = !response.ok && documentNonce() && !responseNonce(response)
  if (isForeign && source === document.documentElement) return new Response()

  return Object.defineProperties(new Response(html, response), {
    url: { value: response.url },
    redirected: { value: response.redirected },
  })
}

/**
 * Turbo gives up a post as soon as another form is sent, though the server has it and will answer.
 * This one lasts until the page is left, and only a page in answer to it is then too late.
 */
async function post(form: unknown, url: URL, init: RequestInit, request: AbortController) {
  const abort = () => request.abort()
  addEventListener('turbo:visit', abort)
  try {
    const page = await submit(form as HTMLFormElement, url, { ...init, signal: request.signal })
    if (page.html && init.signal!.aborted) abort()
    if (page.html) request.signal.throwIfAborted()
    return page
  } finally {
    removeEventListener('turbo:visit', abort)
  }
}

addEventListener('turbo:before-fetch-request', ({ target, detail }) => {
  // A getter, because a listener may pause the request and change it.
  const fetchRequest = {
    get response() {
      return load(target, detail.url, detail.fetchOptions as RequestInit)
    },
  }
  Object.assign(detail, { fetchRequest })
})

// These began as Turbo was imported, before that listener. Their requests have not left yet.
for (const frame of document.querySelectorAll<FrameElement>('turbo-frame[src]')) void frame.reload()

// Turbo swaps the whole head for an error page, whose styles have been put in the old one.
addEventListener('turbo:render', () => {
  if (shownHead === document.head) return
  document.head.append(...shownHead.querySelectorAll('[data-anemone-style]'))
  shownHead = document.head
})

// Every document that Turbo parses passes here, and it merges the head before any event.
const { fromDocument } = PageSnapshot
PageSnapshot.fromDocument = (page) => {
  if (page !== document) dropUntrustedScripts(page.documentElement)
  return fromDocument.call(PageSnapshot, page)
}

// A page from the cache may hold a script that the browser blocked when it first loaded.
addEventListener('turbo:before-render', ({ detail }) => dropUntrustedScripts(detail.newBody))

addEventListener('turbo:before-stream-render', ({ detail }) => {
  for (const { content } of detail.newStream.querySelectorAll('template')) {
    // Turbo has given them all the nonce by now, but the attribute is still as it was sent.
    for (const script of content.querySelectorAll('script')) {
      script.nonce = script.getAttribute('nonce') ?? ''
    }
    dropUntrustedScripts(content)
  }
})
