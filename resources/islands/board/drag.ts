/** A press that moves less than this many pixels is a click. */
const THRESHOLD = 5

interface DragHandlers {
  onStart(): void
  onOver(element: Element | undefined): void
  onDrop(): void
  onCancel(): void
}

/** Follows a press on an element, which becomes a drag if the pointer moves. */
export function followPress(press: PointerEvent, handlers: DragHandlers) {
  const element = press.currentTarget as HTMLElement
  const listening = new AbortController()
  const { signal } = listening
  let isDragging = false

  function onMove(event: PointerEvent) {
    if (event.pointerId !== press.pointerId) return
    const [x, y] = [event.pageX - press.pageX, event.pageY - press.pageY]
    if (!isDragging && Math.hypot(x, y) < THRESHOLD) return

    if (!isDragging) {
      isDragging = true
      // With the pointer captured, letting go is no click on the link under it.
      element.setPointerCapture(press.pointerId)
      handlers.onStart()
    }
    element.style.setProperty('--drag', `${x}px ${y}px`)
    const stack = document.elementsFromPoint(event.clientX, event.clientY)
    handlers.onOver(stack.find((other) => !element.contains(other)))
  }

  function end(handler: () => void) {
    listening.abort()
    if (isDragging) handler()
  }

  addEventListener('pointermove', onMove, { signal })
  addEventListener('pointerup', () => end(handlers.onDrop), { signal })
  addEventListener('pointercancel', () => end(handlers.onCancel), { signal })
  addEventListener('keydown', ({ key }) => key === 'Escape' && end(handlers.onCancel), { signal })
}
