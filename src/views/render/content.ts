import { type Children, contentToString } from '@kitajs/html'

/** Children, or a function that makes them, so that a boundary also catches what it throws at once. */
export type Content = Children | (() => Children)

/** Joins children. Kita would leave promises in nested arrays unwatched, and overflow on long ones. */
export function toHtml(content: Content): JSX.Element {
  const children = typeof content === 'function' ? content() : content
  if (!Array.isArray(children)) return contentToString(children)
  return contentToString((children as unknown[]).flat(Infinity) as Children[])
}

/** Marks a promise as watched, for one that is awaited later or perhaps never. */
export function watched<Value>(value: Value): Value {
  if (value instanceof Promise) value.catch(() => {})
  return value
}
