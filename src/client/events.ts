declare global {
  interface GlobalEventHandlersEventMap {
    /** A fragment changed the page. */
    'anemone:update': CustomEvent<{ op: string; target: string }>
    /** The server accepted this form. */
    'anemone:submitted': CustomEvent
    /** This lazy region has its content. */
    'anemone:load': CustomEvent
    /** No visit or submission is under way any more. */
    'anemone:idle': CustomEvent
    /** Somebody signed in or out. */
    'anemone:viewer-change': CustomEvent
  }
}

type EventName = Extract<keyof GlobalEventHandlersEventMap, `anemone:${string}`>

/** An element that has left the page could tell nobody, so the document speaks for it. */
export function emit(name: EventName, source: Node = document, detail?: object): void {
  const target = source.isConnected ? source : document
  target.dispatchEvent(new CustomEvent(name, { bubbles: true, detail }))
}
