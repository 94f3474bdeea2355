import { PageSnapshot } from '@hotwired/turbo'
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
  const isPost = options.method !== 'GET'
  const page = await (isPost ? submit(source as HTMLFormElement, url, init) : fetchPage(url, init))

  const { response, html, fill } = page
  if (isForPage) expectRest(fill && { fill, request })
  if (!html) return html === undefined ? response : new Response(null, response)

  if (isForPage) await leaveDrawer()

  // An error page from outside the app's policy would lose its styles under it. Given no HTML,
  // Turbo leaves the visit to the browser.
  const isForeign = !response.ok && documentNonce() && !responseNonce(response)
  if (isForeign && source === document.documentElement) return new Response()

  return Object.defineProperties(new Response(html, response), {
    url: { value: response.url },
    redirected: { value: response.redirected },
  })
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
