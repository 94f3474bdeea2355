import { type Signal, signal } from '@preact/signals'
import { decode } from './decode.js'

const signals = new Map<string, Signal>()
const initialValues = new Map<string, unknown>()
/** The last value that the server shared for each name, as it was encoded. */
const received = new Map<string, string>()

function signalNamed(name: string): Signal {
  if (!signals.has(name)) signals.set(name, signal())
  return signals.get(name)!
}

/** The browser's half of `appSignal`. The server may share a value before its chunk has loaded. */
export function appSignal<Value>(name: string, initial: Value): Signal<Value> {
  if (!signals.has(name)) signalNamed(name).value = structuredClone(initial)
  initialValues.set(name, initial)
  return signalNamed(name)
}

/** A value that the server has sent before is no news, and must not undo what the user did since. */
export function receiveSharedSignals(attribute: string | null): void {
  const shared: [name: string, encoded: string][] = JSON.parse(attribute || '[]')

  for (const [name, encoded] of shared) {
    if (received.get(name) === encoded) continue
    received.set(name, encoded)
    signalNamed(name).value = decode(encoded)
  }
}

/** Signing out is a soft visit, which would leave one person's state to the next. */
export function resetAppSignals(): void {
  received.clear()
  for (const [name, state] of signals) {
    if (initialValues.has(name)) state.value = structuredClone(initialValues.get(name))
    else signals.delete(name)
  }
}
