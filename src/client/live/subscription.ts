import { applyFragment } from '../fragments.js'
import { type Message, stayConnected } from './connection.js'
import { morph } from './morph.js'
import { cancelRefresh, isRefreshing, refresh } from './refresh.js'
import { setConnection } from './state.js'
import { describeWatches, liveElements } from './watches.js'

let connection: AbortController | undefined

/** The channels and moments that the open connection answers for. */
let covered = ''

/** Another page may have the same channels, but signed for another login. */
let coveredBody: HTMLElement | undefined

/** Pushes that came during a refresh, whose page may be older than they are. */
let pushedMeanwhile: Message[] = []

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
  covered = describeWatches('channel', 'since')
  coveredBody = document.body
}

function isCovered(): boolean {
  return coveredBody === document.body && covered === describeWatches('channel', 'since')
}

function receive(message: Message): void {
  if (message.changed) void refresh(show)
  if (!message.pushed) return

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
  withoutReconnecting(() => {
    document.title = page.title
    morph(document.body, page.body)
  })
  for (const { fragment } of pushedMeanwhile.splice(0)) applyFragment(fragment!)
}

/** For work that only moves the page forward: the connection stays unless the channels change. */
function withoutReconnecting(work: () => void): void {
  const channels = describeWatches('channel')
  const wasCovered = isCovered()
  work()
  if (wasCovered && channels === describeWatches('channel')) cover()
}

let isCheckDue = false

function checkSoon(): void {
  if (isCheckDue) return
  isCheckDue = true

  queueMicrotask(() => {
    isCheckDue = false
    if (!isCovered()) reconnect()
  })
}

/** What `<Live>` renders. However one enters or leaves the page, the subscription follows. */
class LiveElement extends HTMLElement {
  static observedAttributes = ['channel', 'since']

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
