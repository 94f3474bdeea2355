import { applyFragment } from '../fragments.js'
import { type Message, stayConnected } from './connection.js'
import { morph } from './morph.js'
import { cancelRefresh, isRefreshing, refresh } from './refresh.js'
import { setConnection } from './state.js'
import { describeWatches, liveElements } from './watches.js'

const WATCH = ['channel', 'viewer', 'since']
const CALM_AFTER_REFRESH = 2000

let connection: AbortController | undefined

/** The channels and moments that the open connection answers for. */
let covered = ''

/** Another page may have the same channels, but signed for another login. */
let coveredBody: HTMLElement | undefined

/** Pushes that came during a refresh, whose page may be older than they are. */
let pushedMeanwhile: Message[] = []

let calmUntil = 0

/** On connecting, the server signals whatever has changed since each part was rendered. */
function reconnect(): void {
  connection?.abort()
  cancelRefresh()
  pushedMeanwhile = []
  cover()

  if (!covered) return setConnection()
  if (document.hidden) return setConnection('paused')
  setConnection(navigator.onLine ? 'connecting' : 'disconnected')
  connection = new AbortController()
  void stayConnected(connection.signal, receive)
}

function cover(): void {
  covered = describeWatches(...WATCH)
  coveredBody = document.body
}

function isCovered(): boolean {
  return coveredBody === document.body && covered === describeWatches(...WATCH)
}

function receive(message: Message): void {
  if (message.changed) void refresh(show)
  // The connection may still have a channel that the page has dropped.
  if (!message.pushed || !describeWatches('channel').includes(message.pushed)) return

  applyFragment(message.fragment!)
  if (isRefreshing()) pushedMeanwhile.push(message)
  else advance(message)
}

/** A push that has been applied is no reason to refresh at the next connection. */
function advance({ pushed, since }: Message): void {
  withoutReconnecting(() => {
    for (const live of liveElements()) {
      if (live.getAttribute('channel') === pushed) live.setAttribute('since', since!)
    }
  })
}

function show(page: Document): void {
  calmUntil = Date.now() + CALM_AFTER_REFRESH
  withoutReconnecting(() => {
    document.title = page.title
    morph(document.body, page.body)
  })
  for (const { fragment } of pushedMeanwhile.splice(0)) applyFragment(fragment!)
}

/** For work that only moves the page forward: the connection stays while channels and login do. */
function withoutReconnecting(work: () => void): void {
  const channels = describeWatches('channel', 'viewer')
  const wasCovered = isCovered()
  work()
  if (wasCovered && channels === describeWatches('channel', 'viewer')) cover()
}

/** A new connection is signalled at once. One after each refresh would chase a burst of writes. */
function checkSoon(): void {
  const wait = coveredBody === document.body ? calmUntil - Date.now() : 0
  setTimeout(() => isCovered() || reconnect(), Math.max(wait, 0))
}

/** What `<Live>` renders. However one enters or leaves the page, the subscription follows. */
class LiveElement extends HTMLElement {
  static observedAttributes = WATCH

  connectedCallback(): void {
    checkSoon()
  }

  disconnectedCallback(): void {
    checkSoon()
  }

  attributeChangedCallback(): void {
    checkSoon()
  }
}

customElements.define('anemone-live', LiveElement)

for (const name of ['visibilitychange', 'online', 'offline']) {
  addEventListener(name, reconnect)
}
