import { watched } from '../render/content.js'
import { currentRender } from '../render/render.js'
import { markersIn } from '../streaming/region.js'
import { settle } from '../streaming/settle.js'
import { findRefill } from './refill.js'

/**
 * A form's content with its boundaries filled in, so that the form knows all its fields. A page
 * that streams cannot wait for that, unless it has errors to show.
 */
export function withBoundaries(html: string): JSX.Element {
  const render = currentRender()
  if (!render || markersIn(render, html).next().done) return html
  return render.streams && !findRefill(render.ctx) ? html : settle(render, html)
}

/** Passes the content that the boundaries in `html` will get through `change`. */
export function onLateContent(html: string, change: (html: string) => string): void {
  const render = currentRender()
  if (!render) return

  for (const { index, closes } of markersIn(render, html)) {
    const region = closes ? undefined : render.regions[index]
    if (region?.kind === 'suspense') region.content = watched(region.content.then(change))
    if (region?.kind !== 'stream') continue

    const { next } = region
    region.next = () => next().then((item) => item && change(item))
  }
}
