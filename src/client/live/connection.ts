import type { Fragment } from '../fragments.js'
import { isBusy } from '../navigation/activity.js'
import { setConnection } from './state.js'
import { claimStream, isCrowdedOut, whenCrowdedOut } from './tabs.js'
import { backOff, sleep } from './waiting.js'
import { streamUrl } from './watches.js'

export interface Message {
  /** Ends what the server says on connecting: the milliseconds between its heartbeats. */
  heartbeat?: number
  changed?: string
  pushed?: string
  fragment?: Fragment
  since?: string
}

type Listener = (message: Message) => void

const FIRST_PATIENCE = 20_000
const POLL_INTERVAL = 2000

/** The status that a redirect has when it is not followed. */
const REDIRECT = 0

/** Keeps a stream open until `signal` aborts, whatever goes wrong. */
export async function stayConnected(signal: AbortSignal, listener: Listener): Promise<void> {
  let failures = 0
  claimStream()

  while (!signal.aborted) {
    const request = new AbortController()
    let isAnswered = false

    await listen(request, signal, (message) => {
      listener(message)
      if (!message.heartbeat) return
      isAnswered = true
      failures = 0
      setConnection('connected')
      whenCrowdedOut(() => request.abort())
    })

    // A sign-out ends the stream just before it leaves the page.
    for (let checks = 0; isBusy() && checks < 100; checks++) await sleep(100)

    const isPolling = isAnswered && isCrowdedOut()
    if (!isPolling && !signal.aborted) setConnection('disconnected')
    await (isPolling ? sleep(POLL_INTERVAL) : backOff(failures++))
  }
}

/** Reads one stream until it ends, fails or falls silent. */
async function listen(
  request: AbortController,
  signal: AbortSignal,
  listener: Listener
): Promise<void> {
  const hangUp = () => request.abort()
  let patience = FIRST_PATIENCE
  let watchdog = setTimeout(hangUp, patience)

  try {
    const { ok, status, body } = await fetch(streamUrl(), {
      headers: { Accept: 'text/event-stream' },
      cache: 'no-store',
      redirect: 'manual',
      signal: AbortSignal.any([signal, request.signal]),
    })
    // The login has changed, or the channels have expired. A fresh page brings new ones.
    if ([REDIRECT, 401, 403].includes(status)) listener({ changed: 'all' })

    const reader = body!.pipeThrough(new TextDecoderStream()).getReader()
    for (let unread = ''; ok;) {
      const { done, value } = await reader.read()
      if (done || signal.aborted) break

      const events = (unread + value).split('\n\n')
      unread = events.pop()!
      for (const event of events.filter((text) => text.startsWith('data:'))) {
        const message: Message = JSON.parse(event.slice('data:'.length))
        if (message.heartbeat) patience = message.heartbeat * 2.5
        listener(message)
      }

      clearTimeout(watchdog)
      watchdog = setTimeout(hangUp, patience)
    }
  } catch {
    // The next attempt is the answer to every failure.
  }
  clearTimeout(watchdog)
  hangUp()
}
