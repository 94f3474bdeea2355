import { morphChildren } from '@hotwired/turbo'
import { emit } from '../events.js'
import { type Field, isEdited, rememberChoice } from './fields.js'
import { CLIENTS_OWN, guard } from './guards.js'
import { pair } from './pairing.js'

declare global {
  interface GlobalEventHandlersEventMap {
    /** The children of this element are about to be morphed into those of `newElement`. */
    'anemone:before-refresh': CustomEvent<{ newElement: ParentNode }>
    /** The children of this element have been morphed. */
    'anemone:refresh': CustomEvent
  }
}

const IN_USE = `:focus,:popover-open,details[open],${CLIENTS_OWN}`

/** Makes the children of `root` like those of `next`, and keeps what the user is in the middle of. */
export function morph(root: Element, next: ParentNode): void {
  // Parsed without scripting, their content would come alive here.
  next.querySelectorAll('noscript').forEach((noscript) => noscript.remove())

  const all = [...root.querySelectorAll('*')]
  const own = all.filter((element) => !element.closest('anemone-island[ready]'))
  const edited = own.filter(isEdited)
  const scrolled = all.filter((element) => element.scrollTop || element.scrollLeft)

  const { anchorNode, focusNode, isCollapsed } = getSelection()!
  const selected = isCollapsed ? [] : [anchorNode!.parentElement, focusNode!.parentElement]
  const noted = new Set([...edited, ...scrolled, ...selected])
  const kept = own.filter((element) => noted.has(element) || element.matches(IN_USE))

  const morphing = new AbortController()
  guard(edited, morphing.signal)
  const restorers = [
    pair(kept, root, next),
    ...edited.map((field) => rememberChoice(field as Field)),
    rememberFocus(),
    ...scrolled.map(rememberScroll),
  ]

  emit('anemone:before-refresh', root, { newElement: next })
  // Turbo's own way to restore the focus scrolls to it.
  morphChildren(root, next as Element, { restoreFocus: false } as object)
  morphing.abort()
  restorers.forEach((restore) => restore())
  emit('anemone:refresh', root)
}

function rememberScroll(element: Element): () => void {
  const { scrollTop: top, scrollLeft: left } = element
  return () => element.scrollTo({ top, left, behavior: 'instant' })
}

/** An element that is moved loses both. */
function rememberFocus(): () => void {
  const focused = document.activeElement as HTMLElement
  const selection = getSelection()!
  const { anchorNode, anchorOffset, focusNode, focusOffset } = selection
  const text = selection.isCollapsed ? '' : anchorNode!.textContent! + focusNode!.textContent

  return () => {
    if (focused !== document.activeElement) focused.focus({ preventScroll: true })
    if (text && text === anchorNode!.textContent! + focusNode!.textContent) {
      selection.setBaseAndExtent(anchorNode!, anchorOffset, focusNode!, focusOffset)
    }
  }
}
