import { type ComponentType, render } from 'preact'
import { receiveSharedSignals, resetAppSignals } from './app_signal.js'
import { followLocation } from './current_url.js'
import { keepEarlyInput } from './early_input.js'
import { keepIslandsThroughMorphs } from './morph.js'
import { domNodesOf, rootNode } from './preact_internals.js'
import { decode } from './decode.js'

followLocation()
keepIslandsThroughMorphs()
document.addEventListener('anemone:viewer-change', resetAppSignals)

let renders = 0

/** The server ends an island with a comment, which the first render removes. */
const isAsServed = (element: Element) => element.lastChild instanceof Comment

/** Waits for the rest of an island whose HTML is still arriving. */
export async function fullyParsed(element: Element): Promise<void> {
  const isArriving = () => !isAsServed(element) && !element.hasAttribute('ready')
  while (document.readyState === 'loading' && element.isConnected && isArriving()) {
    await new Promise(requestAnimationFrame)
  }
}

/** Starts an island, or gives a running one its current props. Returns the way to stop it. */
export function renderIsland(element: Element, module: unknown): () => void {
  const Component = (module as { default?: ComponentType }).default
  if (!Component) {
    throw new Error(`Island "${element.getAttribute('name')}" must be its file's default export`)
  }

  const isRunning = element.hasAttribute('ready')
  // A copy from Turbo's cache is neither: its values and what was typed in it belong to the past.
  if (isRunning || isAsServed(element)) receiveSharedSignals(element.getAttribute('signals'))
  const replayInput = isAsServed(element) ? keepEarlyInput(element) : undefined

  // Like `hydrate`, `render` adopts the elements that are there. It also corrects their attributes,
  // which are out of date if an app signal has changed or the page comes from Turbo's cache.
  const before = isRunning ? [] : [...element.childNodes]
  const root = rootNode(Component, decode(element.getAttribute('props')!), `b${renders++}`)
  render(root, element)

  // At the top of a tree, Preact leaves the nodes that it found no use for.
  const adopted = new Set(domNodesOf(root))
  for (const node of before) if (!adopted.has(node)) node.remove()

  replayInput?.()
  element.toggleAttribute('ready', true)
  return () => render(null, element)
}
