/*
 * JSON Schemas of what a caller sends beside a record's own fields. OpenAPI and MCP both show them.
 */
import type { HttpContext } from '@adonisjs/core/http'
import { settings } from '../config/index.js'
import type { Field } from './field.js'
import { compact, type JsonSchema } from './kinds/kind.js'
import type { ModelDescription, Relation } from './model_description.js'
import type { Permissions } from './operations/permissions.js'
import { resource } from './resource.js'

type Properties = Record<string, JsonSchema>

const DESCRIPTIONS = {
  hasMany:
    'The whole list. An entry without a key is created, one with a key is changed, and one that is left out is deleted.',
  hasOne: 'Creates or changes the record. `null` deletes it.',
  manyToMany: 'The whole list. A record that is left out is unlinked.',
}

/** It has no defaults, since a value that is left out may be kept. */
function propertiesOf(fields: Field[]): Properties {
  const schemaOf = ({ jsonSchema }: Field) =>
    compact({ ...jsonSchema, default: undefined, readOnly: undefined })
  return Object.fromEntries(fields.map((field) => [field.name, schemaOf(field)]))
}

/** An object with exactly these members, such as an action's input. */
export function valuesSchema(fields: Field[]): JsonSchema {
  const required = fields.filter((field) => field.required).map(({ name }) => name)
  return compact({
    type: 'object',
    properties: Object.fromEntries(fields.map(({ name, jsonSchema }) => [name, jsonSchema])),
    required: required.length > 0 ? required : undefined,
    additionalProperties: false,
  })
}

/** A record's id in a body: the value of its key, or an array with one for each part. */
export function idSchema({ primaryKey }: ModelDescription): JsonSchema {
  const parts = Object.values(propertiesOf(primaryKey.fields))
  if (!primaryKey.isComposite) return parts[0]
  return {
    type: 'array',
    description: `[${primaryKey.names.join(', ')}]`,
    prefixItems: parts,
    // For the tools that do not know `prefixItems`.
    items: { type: [...new Set(parts.flatMap(({ type }) => type))] },
    minItems: parts.length,
    maxItems: parts.length,
  }
}

/** One entry of a many-to-many. */
export function linkSchema({ target, pivot }: Relation): JsonSchema {
  const id = idSchema(target)
  const fields = pivot!.fields.filter(({ readOnly }) => !readOnly)
  if (fields.length === 0) return id

  const key = target.primaryKey
  const properties = {
    ...propertiesOf(key.fields),
    pivot: { type: 'object', properties: propertiesOf(fields) },
  }
  return { anyOf: [id, { type: 'object', properties, required: key.names }] }
}

/** The nested relations that the caller may write, by name. */
export async function nestedSchemas(
  ctx: HttpContext,
  model: ModelDescription,
  { nestedRelations = [] }: Permissions,
  depth = settings().limits.relationDepth
): Promise<Properties> {
  const schemas: Properties = {}
  for (const name of depth > 0 ? nestedRelations : []) {
    const relation = model.relations.get(name)!
    const items = relation.pivot ? linkSchema(relation) : await childSchema(ctx, relation, depth)
    const sentences = [relation.docs.description, Reflect.get(DESCRIPTIONS, relation.kind)]
    schemas[name] = {
      ...(relation.many ? { type: 'array', items } : { anyOf: [items, { type: 'null' }] }),
      description: sentences.filter(Boolean).join(' '),
    }
  }
  return schemas
}

async function childSchema(
  ctx: HttpContext,
  { target, linkFields, entryKey }: Relation,
  depth: number
): Promise<JsonSchema> {
  const may = await resource(target.Model, ctx).permissions()
  const writable = new Set([...may.creatable, ...may.updatable])
  const fields = target.storedFields.filter(
    (field) => writable.has(field.name) && !linkFields.includes(field)
  )
  const required = fields.filter((field) => field.required).map(({ name }) => name)

  return compact({
    type: 'object',
    description: required.length > 0 ? `A new one needs ${required.join(', ')}.` : undefined,
    properties: {
      ...propertiesOf([...entryKey.fields, ...fields]),
      ...(await nestedSchemas(ctx, target, may, depth - 1)),
    },
  })
}
