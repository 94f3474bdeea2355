import {
  compact,
  type Field,
  idSchema,
  type JsonSchema,
  type ModelDescription,
  type Relation,
} from '../../resources/internal.js'
import type { Catalog, CatalogEntry } from './catalog.js'

export const TEXT = { type: 'string' }
export const COUNT = { type: 'integer', minimum: 0 }

export const arrayOf = (items: JsonSchema): JsonSchema => ({ type: 'array', items })

export const orNull = (schema: JsonSchema): JsonSchema => ({ anyOf: [schema, { type: 'null' }] })

/** An object that has all of these properties, unless only some are named as required. */
export function objectOf(
  properties: Record<string, JsonSchema>,
  required = Object.keys(properties)
): JsonSchema {
  return compact({
    type: 'object',
    properties,
    required: required.length > 0 ? required : undefined,
  })
}

/** A field's schema without `default`, `readOnly` and `writeOnly`. */
export function valueSchema(field: Field): JsonSchema {
  const { default: fallback, readOnly, writeOnly, ...schema } = field.jsonSchema
  return schema
}

export const keySchema = (model: ModelDescription): JsonSchema =>
  model.primaryKey.isComposite ? idSchema(model) : valueSchema(model.key)

export function propertiesOf(
  fields: Field[],
  schemaOf = (field: Field): JsonSchema => field.jsonSchema
): Record<string, JsonSchema> {
  return Object.fromEntries(fields.map((field) => [field.name, schemaOf(field)]))
}

/**
 * The named response schemas. Each is built on first reference, so the document reveals no model
 * that the caller cannot reach. The dot in a derived name, such as `Ticket.Page`, prevents a clash
 * with a model's name.
 */
export class Schemas {
  readonly byName: Record<string, JsonSchema> = {}

  constructor(readonly catalog: Catalog) {}

  /** Nothing in it is required, since `fields` can leave anything out. */
  record(entry: CatalogEntry): JsonSchema {
    return this.#named(entry.name, () => {
      const relations = entry.relations('relations').map((one) => [one.name, this.#included(one)])
      const fields = propertiesOf(entry.fields('readable'))
      return compact({
        description: entry.model.description,
        ...objectOf({ ...fields, ...Object.fromEntries(relations), ...this.#pivot(entry) }, []),
        additionalProperties: false,
      })
    })
  }

  /** The response to a write. A caller who may not read the record gets its key at most. */
  saved(entry: CatalogEntry): JsonSchema {
    const { model, may } = entry
    const isAlwaysShown = ({ name, declaration }: Field) =>
      may.queryable.includes(name) || !declaration.readAccessControlFilters?.length

    return this.#named(`${entry.name}.Saved`, () => {
      const shown = may.read
        ? entry.fields('readable')
        : model.primaryKey.fields.filter((key) => key.isPublic)
      const required = shown.filter((field) => may.read && isAlwaysShown(field))
      const nested = entry.relations('relations').filter(({ isNested }) => isNested && may.read)
      const included = nested.map((one) => [one.name, this.#included(one)])
      return objectOf(
        { ...propertiesOf(shown, valueSchema), ...Object.fromEntries(included) },
        required.map(({ name }) => name)
      )
    })
  }

  page(entry: CatalogEntry): JsonSchema {
    return this.#named(`${entry.name}.Page`, () => {
      const properties = {
        records: arrayOf(this.record(entry)),
        total: { ...COUNT, description: 'The records on all pages. Absent with `cursor`.' },
        page: { ...COUNT, description: 'Absent with `cursor`.' },
        perPage: COUNT,
        nextCursor: {
          type: ['string', 'null'],
          description: 'Only with `cursor`. It is `null` on the last page.',
        },
      }
      return objectOf(properties, ['records', 'perPage'])
    })
  }

  groups(entry: CatalogEntry): JsonSchema {
    const byField = { type: 'object', additionalProperties: { type: ['number', 'string', 'null'] } }
    const keys = entry.fields('queryable').filter(({ groupable }) => groupable)
    const statistics = { count: COUNT, sum: byField, avg: byField, min: byField, max: byField }

    return this.#named(`${entry.name}.Groups`, () => {
      const group = objectOf({ ...propertiesOf(keys, valueSchema), ...statistics }, [])
      return objectOf({ groups: arrayOf({ ...group, additionalProperties: true }) })
    })
  }

  event(entry: CatalogEntry): JsonSchema {
    return this.#named(`${entry.name}.Event`, () =>
      objectOf({
        op: { type: 'string', enum: ['created', 'updated', 'deleted', 'reset'] },
        id: orNull(keySchema(entry.model)),
        record: orNull(this.record(entry)),
      })
    )
  }

  #named(name: string, make: () => JsonSchema): JsonSchema {
    if (!Object.hasOwn(this.byName, name)) {
      // Reserved before it is built, since relations can refer back to it.
      this.byName[name] = {}
      this.byName[name] = make()
    }
    return { $ref: `#/components/schemas/${name}` }
  }

  /** Any value may be null, since a link that was made without it holds the database's default. */
  #pivot({ model }: CatalogEntry): Record<string, JsonSchema> {
    const anyOf = this.catalog.pivotsTo(model).map(({ owner, name, pivot }) => {
      const readable = pivot!.fields.filter(({ writeOnly }) => !writeOnly)
      const properties = propertiesOf(readable, (field) => orNull(valueSchema(field)))
      return { ...objectOf(properties), description: `Only through ${name} of ${owner.name}.` }
    })
    return anyOf.length > 0 ? { pivot: anyOf.length > 1 ? { anyOf } : anyOf[0] } : {}
  }

  #included({ target, many, docs, isNested }: Relation): JsonSchema {
    const record = this.record(this.catalog.get(target))
    return {
      ...(many ? arrayOf(record) : orNull(record)),
      description: `Only with \`include\`${isNested ? ', or after a write that sent it' : ''}.`,
      ...docs,
      ...(!isNested && { readOnly: true }),
    }
  }
}
