import type { JsonSchema, Relation } from '../../resources/internal.js'
import { deletedParameter } from './bin.js'
import type { CatalogEntry } from './catalog.js'
import { pageExample, recordExample } from './examples.js'
import type { DescribedResource, OpenApiOperation } from './operation.js'
import { DOWNLOAD, ETAG, json } from './responses.js'
import { orNull, type Schemas } from './schemas.js'
import * as parameters from './parameters.js'

export function pageResponse(entry: CatalogEntry, schemas: Schemas): object {
  return json('A page of records.', schemas.page(entry), { example: pageExample(entry) })
}

function recordResponses(entry: CatalogEntry, schema: JsonSchema) {
  return {
    200: json('The record.', schema, { headers: ETAG, example: recordExample(entry) }),
    304: { description: 'The record has not changed.', headers: ETAG },
  }
}

export const list = ({ mounted, entry, schemas }: DescribedResource): OpenApiOperation => ({
  action: 'list',
  method: 'get',
  path: '',
  isPermitted: entry.may.list,
  summary: `List ${mounted.name}`,
  parameters: [...parameters.listing(entry), ...deletedParameter(entry)],
  responses: () => ({ 200: pageResponse(entry, schemas) }),
})

export const read = ({ entry, schemas }: DescribedResource): OpenApiOperation => ({
  action: 'read',
  method: 'get',
  path: '/{id}',
  isPermitted: entry.may.read,
  summary: `Read one ${entry.model.name}`,
  parameters: [
    parameters.id(entry),
    ...parameters.recordShape(entry),
    ...deletedParameter(entry),
    ...parameters.READ_CONDITIONS,
  ],
  responses: () => recordResponses(entry, schemas.record(entry)),
  problems: [404],
})

export function related(
  { entry, schemas }: DescribedResource,
  relation: Relation
): OpenApiOperation {
  const { name, many, docs } = relation
  const target = schemas.catalog.get(relation.target)
  const query = many
    ? parameters.listing(target)
    : [...parameters.recordShape(target), ...parameters.READ_CONDITIONS]

  return {
    ...docs,
    action: 'related',
    name: `related.${name}`,
    method: 'get',
    path: `/{id}/${name}`,
    isPermitted: entry.may.read,
    reaches: relation.target,
    summary: `${many ? 'List' : 'Read'} the ${name} of one ${entry.model.name}`,
    parameters: [parameters.id(entry), ...query],
    responses: () =>
      many
        ? { 200: pageResponse(target, schemas) }
        : recordResponses(target, orNull(schemas.record(target))),
    problems: [404],
  }
}

export const aggregate = ({ mounted, entry, schemas }: DescribedResource): OpenApiOperation => ({
  action: 'aggregate',
  method: 'get',
  path: '/_aggregate',
  isPermitted: entry.may.list,
  summary: `Count and add up ${mounted.name}`,
  parameters: [...parameters.aggregation(entry), ...deletedParameter(entry)],
  responses: () => ({
    200: json('The groups.', schemas.groups(entry), { example: { groups: [{ count: 1 }] } }),
  }),
})

export const exportCsv = ({ mounted, entry }: DescribedResource): OpenApiOperation => ({
  action: 'export',
  method: 'get',
  path: '/_export',
  isPermitted: entry.may.list,
  summary: `Export ${mounted.name} as CSV`,
  parameters: [
    parameters.filter(entry),
    parameters.TIME_ZONE,
    parameters.sort(entry),
    parameters.fields(entry),
    parameters.EXPORT_LABELS,
    ...deletedParameter(entry),
  ],
  responses: () => ({
    200: {
      description: 'All records that match, in UTF-8 with a byte-order mark.',
      headers: DOWNLOAD,
      content: {
        'text/csv': { schema: { type: 'string' }, example: entry.may.readable.join(',') },
      },
    },
  }),
})

export const events = ({ mounted, entry, schemas }: DescribedResource): OpenApiOperation => ({
  action: 'events',
  method: 'get',
  path: '/_events',
  isPermitted: entry.may.list,
  summary: `Follow changes to ${mounted.name}`,
  description:
    'A record that comes to match is `created`, and one that ceases to is `deleted`. After a `reset`, list the records again.',
  parameters: [parameters.filter(entry), parameters.TIME_ZONE, ...parameters.EVENT_PARAMETERS],
  responses: () => ({
    200: {
      description: `Server-sent events without end. Each \`data\` is a \`${entry.name}.Event\` in JSON.`,
      content: {
        'text/event-stream': {
          'schema': { type: 'string' },
          // OpenAPI 3.1 has no keyword for the items of a stream.
          'x-data-schema': schemas.event(entry),
          'example': 'data: {"op":"reset","id":null,"record":null}\n\n',
        },
      },
    },
  }),
})
