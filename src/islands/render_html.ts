import { createModel, signal } from '@preact/signals'
import { type ComponentChild, Fragment, h } from 'preact'
import { renderToString } from 'preact-render-to-string'

// A model collects the effects that begin while it is made, and ends them all, on a throw too.
const Render = createModel((root: ComponentChild) => {
  try {
    return { html: signal(renderToString(h(Fragment, null, root))) }
  } catch (error) {
    // Signals go on tracking for the component that threw until another render begins.
    renderToString(h(Fragment, null))
    throw error
  }
})

/** Renders a tree, and leaves nothing subscribed to the signals that outlive the request. */
export function renderHtml(root: ComponentChild): string {
  const render = new Render(root)
  render[Symbol.dispose]()
  return render.html.value
}
