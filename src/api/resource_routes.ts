import type { HttpContext } from '@adonisjs/core/http'
import {
  E_INVALID_QUERY,
  E_METHOD_NOT_ALLOWED,
  isPlainObject,
  type MountedResource,
  queryParameters,
  ResourceError,
  type ResourceRoute,
} from '../http/index.js'
import {
  E_VALIDATION_ERROR,
  originOf,
  resource,
  type Resource,
  type WriteOperation,
} from '../resources/internal.js'
import { fileInBody, sendFile } from './file_transfer.js'
import { idempotently } from './idempotency.js'
import { entityTagOf, isNotModified, versionOptions } from './preconditions.js'
import { queryOptions } from './query_options.js'
import { keyIn, locationOf } from './record_urls.js'
import { NO_CONTENT, type Reply, reply, send } from './replies.js'

type Handler = (ctx: HttpContext, records: Resource, mounted: MountedResource) => Promise<Reply>

function route(definition: Omit<ResourceRoute, 'handle'>, handler: Handler): ResourceRoute {
  return {
    ...definition,
    async handle(ctx, mounted) {
      send(ctx, await handler(ctx, resource(await mounted.model(), ctx), mounted))
    },
  }
}

const list: Handler = async (ctx, records) => reply(await records.list(queryOptions(ctx)))

const aggregate: Handler = async (ctx, records) =>
  reply(await records.aggregate({ ...queryParameters(ctx), ...queryParameters(ctx, ['limit']) }))

const read: Handler = async (ctx, records) =>
  conditionally(ctx, recordReply(await records.read(keyIn(ctx, records), queryOptions(ctx))))

const related: Handler = async (ctx, records) => {
  const result = await records.related(keyIn(ctx, records), ctx.params.relation, queryOptions(ctx))
  return conditionally(ctx, result && originOf(result) ? recordReply(result) : reply(result))
}

const history: Handler = async (ctx, records) => {
  const options = queryParameters(ctx, ['page', 'perPage', 'deleted'])
  return conditionally(ctx, reply(await records.history(keyIn(ctx, records), options)))
}

const create: Handler = (ctx, records) =>
  idempotently(ctx, records, async () => {
    const record = await records.create(ctx.request.body(), queryOptions(ctx))
    const created = recordReply(record, 201)
    const location = locationOf(ctx, record)
    return location ? { ...created, headers: { ...created.headers, Location: location } } : created
  })

const write =
  (operation: 'update' | 'replace'): Handler =>
  async (ctx, records) => {
    const options = { ...queryOptions(ctx), ...versionOptions(ctx) }
    return recordReply(await records[operation](keyIn(ctx, records), ctx.request.body(), options))
  }

const remove: Handler = async (ctx, records) => {
  const { purge = 'false' } = records.model.options.softDelete
    ? queryParameters(ctx, ['purge'])
    : {}
  if (purge !== 'true' && purge !== 'false')
    throw new E_INVALID_QUERY('purge must be true or false')
  await records.delete(keyIn(ctx, records), { ...versionOptions(ctx), purge: purge === 'true' })
  return NO_CONTENT
}

const restore: Handler = async (ctx, records) =>
  recordReply(
    await records.restore(keyIn(ctx, records), { ...queryOptions(ctx), ...versionOptions(ctx) })
  )

const upload: Handler = async (ctx, records) => {
  const { field } = ctx.params
  return { ...reply(await records.upload(field, fileInBody(ctx, field))), status: 201 }
}

const setFile: Handler = async (ctx, records) => {
  const { field } = ctx.params
  const input = ctx.request.method() === 'DELETE' ? null : fileInBody(ctx, field)
  const options = { ...queryOptions(ctx), ...versionOptions(ctx) }
  return recordReply(await records.setFile(keyIn(ctx, records), field, input, options))
}

async function download(ctx: HttpContext, mounted: MountedResource): Promise<void> {
  const records = resource(await mounted.model(), ctx)
  const options = queryParameters(ctx, ['deleted'])
  await sendFile(ctx, await records.file(keyIn(ctx, records), ctx.params.field, options))
}

const setRelated: Handler = async (ctx, records) => {
  const [id, relation] = [keyIn(ctx, records), ctx.params.relation]
  await records.setRelated(id, relation, arrayFromBody(ctx, 'ids'), versionOptions(ctx))

  const permissions = await records.permissions()
  if (!permissions.read || !permissions.relations.includes(relation)) return NO_CONTENT
  try {
    return reply(await records.related(id, relation))
  } catch (error) {
    // The write succeeded, but may have removed the caller's access to the relation.
    if (error instanceof ResourceError && error.status < 500) return NO_CONTENT
    throw error
  }
}

const run: Handler = (ctx, records) =>
  idempotently(ctx, records, async () => {
    const { id, name } = ctx.params
    const [input, shape] = [ctx.request.body(), queryOptions(ctx)]
    const result = await (id === undefined
      ? records.run(name, input, shape)
      : records.run(keyIn(ctx, records), name, input, { ...shape, ...versionOptions(ctx) }))

    if (records.model.actions.get(name)!.output) return reply(result)
    return result ? recordReply(result) : NO_CONTENT
  })

const batch: Handler = (ctx, records, mounted) => {
  const operations = arrayFromBody<WriteOperation>(ctx, 'operations')
  for (const action of ['create', 'update', 'delete', 'restore', 'run'] as const) {
    if (
      mounted.allows(action) ||
      !operations.some((one) => isPlainObject(one) && one.op === action)
    )
      continue
    throw new E_METHOD_NOT_ALLOWED(`${mounted.name} has no ${action}, in a batch or by itself`)
  }
  return idempotently(ctx, records, async () => reply(await records.batch(operations)))
}

function recordReply(record: object, status = 200): Reply {
  return { status, headers: { ETag: entityTagOf(record) }, json: JSON.stringify(record) }
}

function conditionally(ctx: HttpContext, found: Reply): Reply {
  const target = { exists: true, tag: found.headers.ETag }
  return isNotModified(ctx, target) ? { ...found, status: 304 } : found
}

/** Reads a body of the form `{ [field]: [...] }`, and rejects any other. */
function arrayFromBody<Item>({ request }: HttpContext, field: string): Item[] {
  const body = request.body()
  if (Array.isArray(body[field]) && Object.keys(body).length === 1) return body[field]
  throw new E_VALIDATION_ERROR([
    { field, rule: 'type', message: `The body must be { "${field}": [ … ] }` },
  ])
}

const FILE = ':id/_files/:field'

/**
 * Fixed paths come first, or `:id` would match them. A new route's name begins with an underscore,
 * since an app may have given the plain one to a route of its own, and two alike stop the boot.
 */
export const RESOURCE_ROUTES: ResourceRoute[] = [
  route({ action: 'list', method: 'GET', path: '' }, list),
  route({ action: 'create', method: 'POST', path: '', body: 'json' }, create),
  route({ action: 'aggregate', partOf: 'list', method: 'GET', path: '_aggregate' }, aggregate),
  route({ action: 'batch', method: 'POST', path: '_batch', body: 'json' }, batch),
  route(
    {
      action: 'run',
      name: '_runStatic',
      method: 'POST',
      path: '_actions/:name',
      body: 'optionalJson',
    },
    run
  ),
  route(
    {
      action: 'run',
      name: '_run',
      method: 'POST',
      path: ':id/_actions/:name',
      body: 'optionalJson',
    },
    run
  ),
  route(
    { action: 'upload', name: '_upload', method: 'POST', path: '_files/:field', body: 'raw' },
    upload
  ),
  { action: 'read', name: '_download', method: 'GET', path: FILE, handle: download },
  route({ action: 'update', name: '_setFile', method: 'PUT', path: FILE, body: 'raw' }, setFile),
  route({ action: 'update', name: '_clearFile', method: 'DELETE', path: FILE }, setFile),
  route({ action: 'read', method: 'GET', path: ':id' }, read),
  route({ action: 'update', method: 'PATCH', path: ':id', body: 'json' }, write('update')),
  route(
    { action: 'update', name: 'replace', method: 'PUT', path: ':id', body: 'json' },
    write('replace')
  ),
  route({ action: 'delete', method: 'DELETE', path: ':id' }, remove),
  route(
    {
      action: 'restore',
      name: '_restore',
      partOf: 'delete',
      method: 'POST',
      path: ':id/_restore',
      body: 'optionalJson',
    },
    restore
  ),
  route(
    { action: 'history', name: '_history', partOf: 'read', method: 'GET', path: ':id/_history' },
    history
  ),
  route({ action: 'related', partOf: 'read', method: 'GET', path: ':id/:relation' }, related),
  route(
    { action: 'setRelated', partOf: 'update', method: 'PUT', path: ':id/:relation', body: 'json' },
    setRelated
  ),
]
