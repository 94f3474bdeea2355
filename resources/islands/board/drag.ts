/** A press that moves less than this many pixels is a click. */
const THRESHOLD = 5

/** A drag that comes this near the top or the bottom of the screen scrolls the page. */
const EDGE = 48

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
  // Measured now, because the dragged element stretches the page as it goes.
  const lowest = document.documentElement.scrollHeight - innerHeight
  const { pageX: startX, pageY: startY } = press
  let pointer = press
  let isDragging = false

  function onMove(event: PointerEvent) {
    pointer = event
    const distance = Math.hypot(event.pageX - startX, event.pageY - startY)
    if (isDragging || distance < THRESHOLD) return

    isDragging = true
    // With the pointer captured, letting go is no click on the link under it.
    element.setPointerCapture(press.pointerId)
    handlers.onStart()
    onFrame()
  }

  function onFrame() {
    if (signal.aborted) return
    const { clientY } = pointer
    const depth = Math.min(clientY - EDGE, 0) + Math.max(clientY - (innerHeight - EDGE), 0)
    if (depth !== 0) scrollTo(scrollX, Math.min(scrollY + depth / 3, lowest))

    follow()
    requestAnimationFrame(onFrame)
  }

  function follow() {
    const { clientX, clientY } = pointer
    const [x, y] = [clientX + scrollX - startX, clientY + scrollY - startY]
    element.style.setProperty('--drag', `${x}px ${y}px`)
    const stack = document.elementsFromPoint(clientX, clientY)
    handlers.onOver(stack.find((other) => !element.contains(other)))
  }

  function end(handler: () => void) {
    listening.abort()
    if (!isDragging) return
    follow()
    handler()
  }

  function listen(type: `pointer${'move' | 'up' | 'cancel'}`, listener: typeof onMove) {
    addEventListener(type, (event) => event.pointerId === press.pointerId && listener(event), {
      signal,
    })
  }

  listen('pointermove', onMove)
  listen('pointerup', () => end(handlers.onDrop))
  listen('pointercancel', () => end(handlers.onCancel))
  addEventListener('keydown', ({ key }) => key === 'Escape' && end(handlers.onCancel), { signal })
}
