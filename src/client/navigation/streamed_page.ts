import { cache } from '@hotwired/turbo'
import { begin, end } from './activity.js'

/** What is still to come of a streamed page, after its shell. */
interface Rest {
  fill: () => Promise<void>
  request: AbortController
}

let upcoming: Rest | undefined
let filling: Rest | undefined
let shownBody = document.body

/** Says what follows the page that Turbo renders next. */
export function expectRest(rest: Rest | undefined): void {
  upcoming = rest
}

/** Whether the page on screen may still hold fallbacks, be it from a visit or the first load. */
export function isFilling(): boolean {
  return Boolean(filling) || document.readyState === 'loading'
}

async function fillPage(rest: Rest): Promise<void> {
  begin(rest)
  // A broken connection leaves fallbacks in the page, and Back must not show those.
  await rest.fill().catch(() => rest === filling && cache.exemptPageFromCache())
  if (rest === filling) filling = undefined
  end(rest)
}

addEventListener('turbo:visit', ({ detail }) => {
  if (detail.action === 'restore') upcoming = undefined
})

addEventListener('turbo:render', () => {
  // Turbo renders a second time after a redirect, without changing the page.
  if (shownBody === document.body && !upcoming) return

  filling?.request.abort()
  shownBody = document.body
  filling = upcoming
  upcoming = undefined
  if (filling) void fillPage(filling)
})
