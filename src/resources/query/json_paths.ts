import { E_INVALID_QUERY } from '../../http/index.js'
import type { JsonSchema } from '../kinds/kind.js'
import type { Field } from '../field.js'
import { MAX_JSON_DEPTH } from '../kinds/json.js'
import { isStorable } from '../kinds/string.js'

export const JSON_TYPES = ['number', 'text', 'boolean'] as const
export type JsonType = (typeof JSON_TYPES)[number]

const TYPES_BY_NAME: Record<string, JsonType | undefined> = {
  number: 'number',
  integer: 'number',
  string: 'text',
  boolean: 'boolean',
}

/** Whether these keys can lead to a value in the field. A schema may rule them out. */
export function hasPath(field: Field, keys: string[]): boolean {
  if (keys.length > MAX_JSON_DEPTH)
    throw new E_INVALID_QUERY(`A path in ${field.name} has at most ${MAX_JSON_DEPTH} keys`)
  return (
    field.hasPaths &&
    keys.every((key) => key !== '' && isStorable(key)) &&
    schemaAt(field, keys) !== undefined
  )
}

/** The types that the value at a path, or an item of the array there, may have by its schema. */
export function typesAt(field: Field, keys: string[]): JsonType[] {
  const types = new Set(scalarTypesOf(schemaAt(field, keys) ?? {}))
  return JSON_TYPES.filter((type) => types.has(type))
}

function scalarTypesOf({ type, items = {} }: JsonSchema): readonly JsonType[] {
  if (type === undefined) return JSON_TYPES
  return [type]
    .flat()
    .flatMap((name) =>
      name === 'array' ? scalarTypesOf(items as JsonSchema) : (TYPES_BY_NAME[name] ?? [])
    )
}

function schemaAt(field: Field, keys: string[]): JsonSchema | undefined {
  let schema = field.jsonSchema
  for (const key of keys) {
    if (![schema.type ?? 'object'].flat().includes('object')) return undefined
    const properties = (schema.properties ?? {}) as Record<string, JsonSchema>
    const next = Object.hasOwn(properties, key)
      ? properties[key]
      : (schema.additionalProperties ?? true)
    if (next === false) return undefined
    schema = next === true ? {} : (next as JsonSchema)
  }
  return schema
}
