import { type FrameElement, morphChildren } from '@hotwired/turbo'
import { emit } from '../events.js'
import { type Field, FIELDS, isEdited, rememberChoice } from './fields.js'
import { pair } from './pairing.js'

declare global {
  interface GlobalEventHandlersEventMap {
    /** The children of this element are about to be morphed into those of `newElement`. */
    'anemone:before-refresh': CustomEvent<{ newElement: ParentNode }>
    /** The children of this element have been morphed. */
    'anemone:refresh': CustomEvent
  }
}

const IN_USE = ':focus,details[open],dialog[open],:popover-open'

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
  morphChildren(root, next as Element)
  morphing.abort()
  restorers.forEach((restore) => restore())
  emit('anemone:refresh', root)
}

function guard(edited: Element[], signal: AbortSignal): void {
  addEventListener(
    'turbo:before-morph-element',
    (event) => {
      const { currentElement: element, newElement } = event.detail
      const isField = element.matches(FIELDS)
      // What the server would not send again: a flash, a frame's content, a script's own dialog.
      const theirs = `[data-turbo-temporary],${newElement ? 'turbo-frame[src]' : 'dialog[open]'}`

      if (element.matches(theirs) || (newElement && !isField && edited.includes(element))) {
        event.preventDefault()
      }
      if (newElement && element.matches('turbo-frame[src][refresh=morph]')) {
        void (element as FrameElement).reload()
      }
      if (newElement && isField && edited.includes(element)) {
        ;(element as Field).defaultValue = (newElement as Field).defaultValue
      }
    },
    { signal }
  )

  // A hidden field may say which version was being edited, and so has to stay with the edit.
  const editedForms = edited.map((field) => (field as Field).form).filter(Boolean)

  addEventListener(
    'turbo:before-morph-attribute',
    (event) => {
      const element = event.target as Field
      const isKept = {
        value:
          edited.includes(element) ||
          (element.type === 'hidden' && editedForms.includes(element.form)),
        open: element.matches('details,dialog'),
        nonce: true,
      }[event.detail.attributeName]
      if (isKept === true) event.preventDefault()
    },
    { signal }
  )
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
