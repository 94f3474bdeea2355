import { navigator } from '@hotwired/turbo'
import { emit } from '../events.js'

declare module '@hotwired/turbo' {
  interface Navigator {
    currentVisit?: object
  }
}

const underWay = new Set<object>()

/** Whether a visit, a submission or the rest of a streamed page is still under way. */
export function isBusy(): boolean {
  return underWay.size > 0 || Boolean(navigator.currentVisit)
}

export function begin(work: object): void {
  underWay.add(work)
}

export function end(work: object): void {
  underWay.delete(work)
  // Turbo forgets a visit only after its last event.
  setTimeout(() => isBusy() || emit('anemone:idle'))
}

document.addEventListener('turbo:load', end)
