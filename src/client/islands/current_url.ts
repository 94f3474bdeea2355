import { type ReadonlySignal, computed, signal } from '@preact/signals'

/** Set by the browser as it navigates, and by the server for the length of one render. */
export const href = signal('about:blank')

/**
 * The address of the current page, as a signal.
 *
 * @example
 * const tab = currentUrl.value.searchParams.get('tab')
 */
export const currentUrl: ReadonlySignal<URL> = computed(() => new URL(href.value))

export function followLocation(): void {
  const update = () => (href.value = location.href)
  update()
  for (const type of ['turbo:render', 'turbo:frame-load', 'popstate']) {
    addEventListener(type, update)
  }
  // Only the Navigation API tells of a script's own `pushState`.
  const { navigation } = window as { navigation?: EventTarget }
  navigation?.addEventListener('currententrychange', update)
}
