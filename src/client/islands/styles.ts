import { createStyling, type Style, type Styling } from '../../styles/index.js'
import { addStyles } from '../streaming/styles.js'

const LASTING_STYLES = 1_000
const RECENT_STYLES = 1_000

const lasting = new Set<string>()
const recent = new Set<string>()

/**
 * Nothing tells when the last holder of a class name is gone, so the first styles stay for good.
 * Only values that keep changing get past that, and of those the oldest unused one then gives way.
 */
function use({ name, css }: Style) {
  if (lasting.has(name)) return
  if (!recent.delete(name)) addStyles({ [name]: css })

  if (lasting.size < LASTING_STYLES) lasting.add(name)
  else if (recent.add(name).size > RECENT_STYLES) retireOldest()
}

function retireOldest() {
  const [oldest] = recent
  recent.delete(oldest)
  if (document.querySelector(`[class*=${oldest}]`)) lasting.add(oldest)
  else document.querySelector(`[data-anemone-style=${oldest}]`)?.remove()
}

const styling = /* @__PURE__ */ createStyling(use)

// Wrapped, because a bundler keeps a property read, and with it the compiler for every island.
export const css = (...args: Parameters<Styling['css']>): string => styling.css(...args)
export const s: Styling['s'] = (style, variants) => styling.s(style, variants)
