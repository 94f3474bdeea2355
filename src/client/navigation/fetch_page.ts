import { fetchWithCsrf } from '../forms/csrf.js'
import { adoptNonce, type Page, readPage } from '../streaming/index.js'
import { responseNonce } from './scripts.js'

export interface FetchedPage extends Partial<Page> {
  response: Response
}

/** Fetches a page, up to its shell if it streams. A response that is not HTML is left unread. */
export async function fetchPage(url: string | URL, init: RequestInit = {}): Promise<FetchedPage> {
  const send = (init.method ?? 'GET') === 'GET' ? fetch : fetchWithCsrf
  // Another site, reached by a redirect, must not get to vouch for scripts with its own nonce.
  const response = await send(url, { ...init, mode: 'same-origin' })
  if (!response.headers.get('Content-Type')?.includes('html')) return { response }
  return { response, ...(await readHtml(response, responseNonce(response))) }
}

/** Makes HTML from another response fit for this document's policy. */
export async function readHtml(source: Response, nonce: string | undefined): Promise<Page> {
  const { html, fill } = await readPage(source, nonce)
  return { html: adoptNonce(html, nonce), fill }
}
