import type { Field, KindName, PlainRecord } from '../../resources/internal.js'
import type { CatalogEntry } from './catalog.js'

const BY_KIND: Record<KindName, unknown> = {
  string: 'text',
  number: 1.5,
  integer: 1,
  bigint: '1',
  decimal: '1',
  boolean: true,
  date: '2030-01-31',
  dateTime: '2030-01-31T09:00:00.000Z',
  binary: 'AQID',
  file: { name: 'scan.pdf', size: 1024, type: 'application/pdf', url: null },
  object: {},
  array: [],
  json: {},
  native: 'text',
}

const BY_FORMAT: Record<string, string | undefined> = {
  email: 'name@example.com',
  uri: 'https://example.com/',
  uuid: '3f2b8c1e-5d4a-4e6f-9a7b-0c1d2e3f4a5b',
}

function exampleValue({ docs, kind, type, jsonSchema }: Field): unknown {
  const declared = docs.example ?? jsonSchema.default ?? type.enum?.[0]
  if (declared !== undefined) return declared
  if (kind === 'string') {
    return BY_FORMAT[type.format ?? ''] ?? 'text'.padEnd(type.minLength ?? 0, 'text')
  }
  return typeof jsonSchema.minimum === 'number' && jsonSchema.minimum > 1
    ? jsonSchema.minimum
    : BY_KIND[kind]
}

function exampleOf(fields: Field[]): PlainRecord {
  return Object.fromEntries(fields.map((field) => [field.name, exampleValue(field)]))
}

/** Without examples, an explorer makes up its own, and follows every relation to do so. */
export const recordExample = (entry: CatalogEntry): PlainRecord =>
  exampleOf(entry.fields('readable'))

export function pageExample(entry: CatalogEntry): PlainRecord {
  return { records: [recordExample(entry)], total: 1, page: 1, perPage: 20 }
}

/** Omits nullable fields, where an invented value, such as a foreign key, is usually invalid. */
export function bodyExample(fields: Field[]): PlainRecord {
  return exampleOf(
    fields.filter(
      ({ kind, nullable, docs }) => kind !== 'file' && (!nullable || docs.example !== undefined)
    )
  )
}

/** Users often send an example unchanged, so it must not overwrite a password. */
export function changeExample(entry: CatalogEntry): PlainRecord {
  return bodyExample(entry.fields('updatable').filter(({ writeOnly }) => !writeOnly))
}
