import { settings } from '../../config/index.js'
import { splitKey } from '../../lucid/index.js'
import type { Field } from '../field.js'
import type { ModelDescription } from '../model_description.js'
import { parseKey } from '../query/keys.js'

/** Quotes a user's text as one filter value. */
export function phrase(text: string): string {
  return `"${text.replaceAll(/["\\]/g, '\\$&')}"`
}

/** A filter for the records whose field has this text as its value, if the caller can ask that. */
export function equalsFilter(field: Field, text: string, queryable: string[]): string | undefined {
  // PostgreSQL refuses to compare an enum with other text.
  const isChoice = field.type.enum?.includes(text) ?? true
  const canAsk = isChoice && field.supports('equality') && queryable.includes(field.name)
  return canAsk && parseKey(field, text) !== undefined ? `${field.name}:${phrase(text)}` : undefined
}

/** A filter for the record whose key has this text, or `undefined` if there can be none. */
export function keyFilter(
  { primaryKey }: ModelDescription,
  text: string,
  queryable: string[]
): string | undefined {
  const { fields, isComposite } = primaryKey
  const parts = splitKey(text, fields.length) ?? []
  const clauses = parts.map((part, index) => equalsFilter(fields[index], part, queryable))
  if (clauses.length === 0 || clauses.includes(undefined)) return undefined
  return isComposite ? `(${clauses.join(' AND ')})` : clauses[0]
}

/**
 * A filter for the records that have this label. "Mary Ann Lee" may be divided among several fields
 * in any way, so each is tried. It is `undefined` if none fits, or if they are too many for a filter.
 */
export function labelFilter(
  { labels }: ModelDescription,
  text: string,
  queryable: string[]
): string | undefined {
  if (labels.length === 1) return equalsFilter(labels[0], text, queryable)

  const words = text.trim().split(/\s+/)
  const maxLength = settings().limits.filterLength / 2
  if (text.length * words.length > maxLength) return undefined

  const holds = (field: Field, part: string[]) => {
    const equals = equalsFilter(field, part.join(' '), queryable)
    const mayBeNull = field.nullable && !field.storedForm?.hidesNull
    if (part.length > 0 || !mayBeNull || !queryable.includes(field.name)) return equals
    return `(NOT _exists_:${field.name}${equals ? ` OR ${equals}` : ''})`
  }
  function* divisions([field, ...others]: Field[], rest: string[]): Generator<string> {
    for (let count = others.length > 0 ? 0 : rest.length; count <= rest.length; count++) {
      const head = holds(field, rest.slice(0, count))
      if (!head) continue
      if (others.length === 0) yield head
      else yield* divisions(others, rest.slice(count)).map((tail) => `${head} ${tail}`)
    }
  }

  let filter: string | undefined
  for (const division of divisions(labels, words)) {
    filter = filter ? `${filter} OR (${division})` : `(${division})`
    if (filter.length > maxLength) return undefined
  }
  return filter
}
