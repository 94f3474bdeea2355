import { useDeepSignal } from 'deepsignal'

/**
 * An object or array that tracks its readers at any depth: `todos.push(todo)` or
 * `todo.done = true` renders only what read it. A getter is a computed value.
 *
 * @example
 * const todos = useReactive([{ title: 'Write', done: false }])
 */
export function useReactive<State extends object>(initial: State): State {
  return useDeepSignal(initial) as State
}
