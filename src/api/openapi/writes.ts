import {
  type ActionDescription,
  type JsonSchema,
  linkSchema,
  type Relation,
  valuesSchema,
} from '../../resources/internal.js'
import { purgeParameter } from './bin.js'
import { batchOf, changes, jsonBody, newRecord, replacement } from './bodies.js'
import { bodyExample, changeExample } from './examples.js'
import type { DescribedResource, OpenApiOperation } from './operation.js'
import { pageResponse } from './reads.js'
import { ETAG, json, LOCATION, type ProblemStatus, REPLAYED } from './responses.js'
import { arrayOf, COUNT, objectOf, propertiesOf, TEXT, valueSchema } from './schemas.js'
import * as parameters from './parameters.js'

const WITH_BODY: ProblemStatus[] = [409, 413, 415, 422]

/** Those of the writes that have a route, and that the caller may make. */
function permittedWrites<Op extends 'create' | 'update' | 'delete' | 'restore'>(
  { mounted, entry }: DescribedResource,
  ops: Op[]
) {
  return ops.filter((op) => mounted.allows(op) && entry.may[op])
}

export const create = ({ entry, schemas }: DescribedResource): OpenApiOperation => ({
  action: 'create',
  method: 'post',
  path: '',
  isPermitted: entry.may.create,
  summary: `Create one ${entry.model.name}`,
  parameters: [parameters.IDEMPOTENCY_KEY],
  requestBody: jsonBody(newRecord(entry), bodyExample(entry.fields('creatable'))),
  responses: () => ({
    201: json('The new record.', schemas.saved(entry), {
      headers: { ...LOCATION, ...ETAG, ...REPLAYED },
    }),
  }),
  problems: WITH_BODY,
})

export const update = ({ entry, schemas }: DescribedResource): OpenApiOperation => ({
  action: 'update',
  method: 'patch',
  path: '/{id}',
  isPermitted: entry.may.update,
  summary: `Change one ${entry.model.name}`,
  description: 'Changes the fields that are sent, and no others.',
  parameters: [parameters.id(entry), ...parameters.WRITE_CONDITIONS],
  requestBody: jsonBody(changes(entry), changeExample(entry)),
  responses: () => ({ 200: json('The record.', schemas.saved(entry), { headers: ETAG }) }),
  problems: [404, ...WITH_BODY],
})

export const replace = (subject: DescribedResource): OpenApiOperation => ({
  ...update(subject),
  name: 'replace',
  method: 'put',
  summary: `Replace one ${subject.entry.model.name}`,
  description: 'Also resets each omitted field that the caller can both read and write.',
  requestBody: jsonBody(replacement(subject.entry), changeExample(subject.entry)),
})

export const remove = ({ entry }: DescribedResource): OpenApiOperation => ({
  action: 'delete',
  method: 'delete',
  path: '/{id}',
  isPermitted: entry.may.delete || Boolean(entry.may.purge),
  summary: `Delete one ${entry.model.name}`,
  parameters: [parameters.id(entry), ...purgeParameter(entry), ...parameters.WRITE_CONDITIONS],
  responses: () => ({ 204: { description: 'The record is deleted.' } }),
  problems: [404, 409],
})

export function setRelated(
  { entry, schemas }: DescribedResource,
  relation: Relation
): OpenApiOperation {
  const { name, docs } = relation
  const target = schemas.catalog.get(relation.target)
  const mayRead = entry.may.read && entry.may.relations.includes(name)
  const done: Record<number, object> = { 204: { description: 'They are set.' } }
  // A rule may refuse the relation once it is set.
  const isGuarded = Boolean(relation.declaration.readAccessControlFilters?.length)

  return {
    ...docs,
    action: 'setRelated',
    name: `setRelated.${name}`,
    method: 'put',
    path: `/{id}/${name}`,
    isPermitted: entry.may.update,
    summary: `Set the ${name} of one ${entry.model.name}`,
    parameters: [parameters.id(entry), ...parameters.WRITE_CONDITIONS],
    requestBody: jsonBody(objectOf({ ids: arrayOf(linkSchema(relation)) })),
    responses: (): Record<number, object> =>
      mayRead ? { 200: pageResponse(target, schemas), ...(isGuarded && done) } : done,
    problems: [404, ...WITH_BODY],
  }
}

function outputSchema({ output }: ActionDescription): JsonSchema | undefined {
  if (!Array.isArray(output)) return output && valueSchema(output)
  return objectOf(propertiesOf(output, valueSchema))
}

export function run(
  { entry, schemas }: DescribedResource,
  action: ActionDescription
): OpenApiOperation {
  const { name, input, isStatic, docs, declaration } = action
  const output = outputSchema(action)
  const noRecord = isStatic ? 'It is done, and gave no record.' : 'The action deleted the record.'
  const subject = isStatic ? entry.model.name : `one ${entry.model.name}`

  return {
    ...docs,
    action: 'run',
    name: `run.${name}`,
    method: 'post',
    path: `${isStatic ? '' : '/{id}'}/_actions/${name}`,
    isPermitted: true,
    summary: declaration.title ?? `Run ${name} on ${subject}`,
    parameters: [
      ...(isStatic ? [] : [parameters.id(entry), ...parameters.WRITE_CONDITIONS]),
      parameters.IDEMPOTENCY_KEY,
    ],
    requestBody: {
      ...jsonBody(valuesSchema(input), bodyExample(input)),
      required: input.some(({ required }) => required),
    },
    responses: (): Record<number, object> =>
      output
        ? { 200: json("The action's output.", output, { headers: REPLAYED }) }
        : {
            200: json('The record.', schemas.saved(entry), { headers: { ...ETAG, ...REPLAYED } }),
            204: { description: noRecord, headers: REPLAYED },
          },
    problems: [404, 412, ...WITH_BODY],
  }
}

export function batch(subject: DescribedResource): OpenApiOperation {
  const { mounted, entry, schemas } = subject
  const ops = permittedWrites(subject, ['create', 'update', 'delete', 'restore'])
  const actions = mounted.allows('run') ? entry.actions : []
  const outputs = actions.flatMap((action) => outputSchema(action) ?? [])
  const results = () => ({ anyOf: [schemas.saved(entry), ...outputs, { type: 'null' }] })

  return {
    action: 'batch',
    method: 'post',
    path: '/_batch',
    isPermitted: ops.length + actions.length > 0,
    summary: `Write several ${mounted.name}, all or none`,
    parameters: [parameters.IDEMPOTENCY_KEY],
    requestBody: jsonBody(batchOf(entry, ops, actions)),
    responses: () => ({
      200: json(
        "Each operation's record or output, or `null` for a delete.",
        objectOf({ results: arrayOf(results()) }),
        { headers: REPLAYED }
      ),
    }),
    problems: [404, 405, ...WITH_BODY],
  }
}

const BY_FIELD = { type: 'object' }
const onlyWith = (query: string, schema: JsonSchema) => ({
  ...schema,
  description: `Only with ${query}.`,
})
const IN_PREVIEW = '`preview=changes`'
const WITH_REFUSALS = '`preview=changes` or `skipRefused`'

const PREVIEWED_ROW = objectOf(
  {
    line: COUNT,
    op: { enum: ['create', 'update'] },
    id: TEXT,
    data: BY_FIELD,
    before: BY_FIELD,
    labels: BY_FIELD,
  },
  ['line', 'op', 'data']
)

const ROW_ERROR = objectOf(
  { line: COUNT, column: TEXT, field: TEXT, rule: TEXT, message: TEXT, option: TEXT },
  ['rule', 'message']
)

const IMPORT_RESULT = objectOf(
  {
    created: COUNT,
    updated: COUNT,
    unchanged: onlyWith(IN_PREVIEW, COUNT),
    changed: onlyWith(IN_PREVIEW, { ...BY_FIELD, additionalProperties: COUNT }),
    rows: onlyWith(IN_PREVIEW, arrayOf(PREVIEWED_ROW)),
    refused: onlyWith(WITH_REFUSALS, COUNT),
    errors: onlyWith(WITH_REFUSALS, arrayOf(ROW_ERROR)),
  },
  ['created', 'updated']
)

export function importCsv(subject: DescribedResource): OpenApiOperation {
  const example = `${subject.entry.may.creatable.join(',')}\n`

  return {
    action: 'import',
    method: 'post',
    path: '/_import',
    isPermitted: permittedWrites(subject, ['create', 'update']).length > 0,
    summary: `Import ${subject.mounted.name} from CSV`,
    description:
      'Updates the records that the rows belong to, by their key or by `matchBy`, and creates the rest. It writes all or none, unless `skipRefused` is set.',
    parameters: parameters.importing(subject.entry),
    requestBody: {
      required: true,
      content: { 'text/csv': { schema: { type: 'string' }, example } },
    },
    responses: () => ({
      200: {
        description: 'How many rows did what. With `preview=refused`, the refused rows.',
        content: {
          'application/json': { schema: IMPORT_RESULT },
          'text/csv': { schema: TEXT },
        },
      },
      204: { description: 'With `preview=refused`, no row is refused.' },
    }),
    problems: [405, ...WITH_BODY],
  }
}
