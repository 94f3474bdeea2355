import { cache, PageSnapshot } from '@hotwired/turbo'
import { emit } from '../events.js'
import { beforeRestore } from './history.js'
import { isFilling } from './streamed_page.js'

const currentViewer = () => /anemone_viewer=\w+/.exec(document.cookie)?.[0]

let viewer = currentViewer()

/** Runs before Turbo stores the page on screen or looks for another. */
function protectCache(): void {
  if (viewer === currentViewer()) return

  viewer = currentViewer()
  cache.clear()
  cache.exemptPageFromCache()
  emit('anemone:viewer-change')
}

beforeRestore(protectCache)
addEventListener('turbo:before-fetch-response', protectCache)

const { get: isCacheable } = Object.getOwnPropertyDescriptor(PageSnapshot.prototype, 'isCacheable')!

Object.defineProperties(PageSnapshot.prototype, {
  // A preview shows old content, then a streamed page's fallback, then new content.
  isPreviewable: { value: false },
  isCacheable: {
    get() {
      return !isFilling() && isCacheable!.call(this)
    },
  },
})

// A prefetch on hover would use up flash messages, and start streams that nobody reads.
addEventListener('turbo:before-prefetch', (event) => event.preventDefault())
