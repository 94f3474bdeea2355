import type { LucidRow, ModelObject } from '@adonisjs/lucid/types/model'
import type { ResourcefulModel } from '../declarations/registry.js'

/**
 * Lucid's `$dirty`, with JSON fields compared as text. Lucid itself takes a key named `isDirty`,
 * `valueOf` or `toString` in such a value for its own, and then drops the change or throws.
 */
export function dirtyAttributes(row: LucidRow, lucidPrototype: object): ModelObject {
  const { fields } = (row.constructor as ResourcefulModel).$resourceful
  const json = [...fields].filter(([, { type }]) => type.kind === 'object' || type.kind === 'array')
  if (json.length === 0 || !row.$isPersisted) return Reflect.get(lucidPrototype, '$dirty', row)

  const withText = (attributes: ModelObject) => {
    const copy = { ...attributes }
    for (const [property] of json)
      if (copy[property]) copy[property] = JSON.stringify(copy[property])
    return { value: copy }
  }
  const twin = Object.create(row, {
    $attributes: withText(row.$attributes),
    $original: withText(row.$original),
  })

  const dirty: ModelObject = Reflect.get(lucidPrototype, '$dirty', twin)
  for (const [property] of json) if (dirty[property]) dirty[property] = row.$attributes[property]
  return dirty
}
