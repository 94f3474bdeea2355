// Over HTTP/1.1 a browser opens six connections to a server, for all of its tabs together. Of the
// visible tabs, those that asked last keep a stream open; the others look in now and then.
const STREAMS = 3

const [load] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[]
const tabs = /^h[23]/.test(load?.nextHopProtocol) ? undefined : new BroadcastChannel('anemone-live')
const ownId = Math.random()
const newer = new Set<number>()
let giveWay: (() => void) | undefined

tabs?.addEventListener('message', ({ data }) => {
  newer.add(data)
  if (isCrowdedOut()) giveWay?.()
})

export function claimStream(): void {
  newer.clear()
  tabs?.postMessage(ownId)
}

export function isCrowdedOut(): boolean {
  return newer.size >= STREAMS
}

export function whenCrowdedOut(callback: () => void): void {
  giveWay = callback
  if (isCrowdedOut()) callback()
}

addEventListener('focus', () => isCrowdedOut() && claimStream())
