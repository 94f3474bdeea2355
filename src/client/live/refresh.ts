import { isBusy } from '../navigation/activity.js'
import { fetchPage } from '../navigation/fetch_page.js'
import { navigate } from '../navigation/navigate.js'
import { parsePage } from '../navigation/scripts.js'
import { setRefreshFailing } from './state.js'
import { backOff, sleep } from './waiting.js'

type Show = (page: Document) => void

const TIMEOUT = 60_000
const BUSY_CHECK_INTERVAL = 50

let running: AbortController | undefined
let isStale = false

export function isRefreshing(): boolean {
  return Boolean(running)
}

export function cancelRefresh(): void {
  running?.abort()
  running = undefined
  setRefreshFailing(false)
}

/** Fetches the page, one request at a time, until it has shown one that no signal followed. */
export async function refresh(show: Show): Promise<void> {
  isStale = true
  if (running) return

  const { signal } = (running = new AbortController())
  try {
    await refreshWhileStale(show, signal)
  } finally {
    if (!signal.aborted) running = undefined
  }
}

async function refreshWhileStale(show: Show, signal: AbortSignal): Promise<void> {
  for (let failures = 0; isStale && !signal.aborted;) {
    if (isInTheWay()) {
      await sleep(BUSY_CHECK_INTERVAL)
      continue
    }

    isStale = false
    const { href } = location
    const page = await fetchAgain(href, signal).catch(() => undefined)
    if (signal.aborted) return

    setRefreshFailing(!page)
    if (!page || isInTheWay() || href !== location.href) isStale = true
    // The visit follows the redirect, and lets a sign-in page remember where to return to.
    else if (page === 'moved') navigate(href, { replace: true })
    else show(page)

    if (page) failures = 0
    else await backOff(failures++)
  }
}

function isInTheWay(): boolean {
  return isBusy() || document.readyState === 'loading'
}

async function fetchAgain(
  url: string,
  signal: AbortSignal
): Promise<Document | 'moved' | undefined> {
  const { response, html } = await fetchPage(url, {
    headers: { 'Accept': 'text/html', 'X-Anemone-Refresh': '1' },
    cache: 'no-store',
    redirect: 'manual',
    signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT)]),
  })

  const { status } = response
  if (status >= 500 || status === 408 || status === 429) return undefined
  return html ? parsePage(html) : 'moved'
}
