import { session } from '@hotwired/turbo'

declare module '@hotwired/turbo' {
  interface TurboHistory {
    onPopState: (event: PopStateEvent) => void
  }
}

/** Hears of Back and Forward before Turbo does. Chromium calls a window's listeners in order of arrival. */
export function beforeRestore(listener: (event: PopStateEvent) => void): void {
  const { onPopState } = session.history
  removeEventListener('popstate', onPopState)
  addEventListener('popstate', listener)
  addEventListener('popstate', onPopState)
}
