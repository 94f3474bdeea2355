import { currentRender } from './render.js'

/**
 * Kita drops an async component's promise when a sibling throws, and watches one in a nested array
 * only after those before it have settled. If such a promise rejects, Node ends the process.
 * Node calls this listener in the promise's own context, which tells a render's from any other.
 */
export function containStrayRejections(): () => void {
  function onUnhandled(error: unknown): void {
    const render = currentRender()
    if (render) {
      render.report(error)
    } else if (process.listenerCount('unhandledRejection') === 1) {
      throw error
    }
  }

  process.on('unhandledRejection', onUnhandled)
  return () => process.off('unhandledRejection', onUnhandled)
}
