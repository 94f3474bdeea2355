import { settings } from '../../config/index.js'
import {
  type ActionDescription,
  compact,
  type Field,
  type JsonSchema,
  valuesSchema,
} from '../../resources/internal.js'
import type { CatalogEntry } from './catalog.js'
import { arrayOf, keySchema, objectOf, propertiesOf } from './schemas.js'

// These schemas are inlined in their operations: in a named schema, openapi-typescript treats a
// property with a default as required.

const VERSION = {
  type: 'string',
  description: 'The part of an `ETag` before the dot. If the record has changed since, 412.',
}

const namesOf = (fields: Field[]) => fields.map(({ name }) => name)

export function jsonBody(schema: JsonSchema, example?: object): object {
  return { required: true, content: { 'application/json': compact({ schema, example }) } }
}

export function newRecord(entry: CatalogEntry): JsonSchema {
  const fields = entry.fields('creatable')
  return objectOf(
    { ...propertiesOf(fields), ...entry.nested },
    namesOf(fields.filter(({ required }) => required))
  )
}

/** It has no defaults, since a field that is left out keeps its value. */
export function changes(entry: CatalogEntry): JsonSchema {
  const schemaOf = (field: Field) => compact({ ...field.jsonSchema, default: undefined })
  return objectOf({ ...propertiesOf(entry.fields('updatable'), schemaOf), ...entry.nested }, [])
}

/** A field that the caller cannot read is not reset, so they need not send it. */
export function replacement(entry: CatalogEntry): JsonSchema {
  const fields = entry.fields('updatable')
  return objectOf(
    { ...propertiesOf(fields), ...entry.nested },
    namesOf(
      fields.filter(
        ({ required, kind, name }) =>
          required && kind !== 'file' && entry.may.readable.includes(name)
      )
    )
  )
}

export function batchOf(
  entry: CatalogEntry,
  ops: readonly ('create' | 'update' | 'delete' | 'restore')[],
  actions: ActionDescription[]
): JsonSchema {
  const id = keySchema(entry.model)
  const members = {
    create: { data: newRecord(entry) },
    update: { id, data: changes(entry) },
    delete: { id },
    restore: { id },
  }
  const anyOf = ops.map((op) => {
    const required = { op: { type: 'string', const: op }, ...members[op] }
    return objectOf(
      {
        ...required,
        ...(op !== 'create' && { version: VERSION }),
        ...(op === 'delete' && entry.may.purge && { purge: { type: 'boolean' } }),
      },
      Object.keys(required)
    )
  })
  for (const { name, input, isStatic } of actions) {
    const required = {
      op: { type: 'string', const: 'run' },
      action: { type: 'string', const: name },
      ...(!isStatic && { id }),
    }
    const optional = { data: valuesSchema(input), ...(!isStatic && { version: VERSION }) }
    anyOf.push(objectOf({ ...required, ...optional }, Object.keys(required)))
  }
  const maxItems = settings().limits.batchOperations
  return objectOf({ operations: { ...arrayOf({ anyOf }), maxItems } })
}
