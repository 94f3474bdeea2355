import type { Signal } from '@preact/signals'

type Bindable = string | number | boolean | null

/** Props to spread on an `input`, `textarea` or `select`. */
export interface Binding {
  value?: string | number
  defaultValue?: string
  checked?: boolean
  onInput(event: Event): void
}

const fieldOf = (event: Event) => event.currentTarget as HTMLInputElement

/**
 * Ties a field to a signal, or to a property of a reactive object, in both directions. Text stays
 * text, a boolean makes a checkbox, and a number stays a number (`NaN` while the field is empty).
 *
 * @example
 * <input {...bind(title)} /> <input type="checkbox" {...bind(todo, 'done')} />
 */
export function bind<Value extends string | number | boolean>(signal: Signal<Value>): Binding
export function bind<Key extends string>(state: Record<NoInfer<Key>, Bindable>, key: Key): Binding
export function bind(state: object, key = 'value'): Binding {
  const fields = state as Record<string, Bindable>
  const value = fields[key]

  if (typeof value === 'boolean') {
    return { checked: value, onInput: (event) => (fields[key] = fieldOf(event).checked) }
  }
  if (typeof value === 'number') return bindNumber(value, (typed) => (fields[key] = typed))
  return { value: value ?? '', onInput: (event) => (fields[key] = fieldOf(event).value) }
}

/** Preact would write `value` back on each key, and so turn "1.0" into "1" on the way to "1.05". */
function bindNumber(value: number, set: (typed: number) => void) {
  const text = Number.isNaN(value) ? '' : String(value)
  const numberIn = (field: HTMLInputElement) => Number.parseFloat(field.value)

  return {
    defaultValue: text,
    onInput: (event: Event) => set(numberIn(fieldOf(event))),
    ref(field: HTMLInputElement | null) {
      if (field && !Object.is(numberIn(field), value)) field.value = text
    },
  }
}

/**
 * Ties one of several choices to a signal: a radio button if it holds a single value, a checkbox
 * if it holds an array.
 *
 * @example
 * <input type="radio" name="size" {...bindOption(size, 'small')} />
 */
export function bindOption<Option extends string | number>(
  signal: Signal<Option[]> | Signal<Option>,
  option: NoInfer<Option>
): Binding {
  const chosen = signal.value
  if (!Array.isArray(chosen)) {
    return { value: option, checked: chosen === option, onInput: () => (signal.value = option) }
  }

  function onInput(event: Event) {
    const others = (signal.value as Option[]).filter((other) => other !== option)
    signal.value = fieldOf(event).checked ? [...others, option] : others
  }
  return { value: option, checked: chosen.includes(option), onInput }
}
