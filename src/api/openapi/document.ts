import type { HttpContext } from '@adonisjs/core/http'
import type { Mount, MountedResource } from '../../http/index.js'
import { describeModel, docsOf, type ModelDescription } from '../../resources/internal.js'
import { restore } from './bin.js'
import { Catalog } from './catalog.js'
import { fileOperations } from './files.js'
import { history } from './history.js'
import type { DescribedResource, OpenApiOperation } from './operation.js'
import { NOT_MODIFIED, PROBLEM, PROBLEM_NAME, PROBLEM_RESPONSES, problems } from './responses.js'
import { Schemas } from './schemas.js'
import { type RequiredAccess, securityOf } from './security.js'
import * as reads from './reads.js'
import * as writes from './writes.js'

export function infoOf(mount: Mount): { title: string; version: string; description: string } {
  const {
    title = 'API',
    version = '1.0.0',
    description = 'This document holds what its caller may use. With other credentials it may hold more.',
  } = mount.openapi
  return { title, version, description }
}

/** A mount's OpenAPI 3.1 document, with only what this caller may use. */
export async function openApiDocument(
  ctx: HttpContext,
  mount: Mount,
  url: string
): Promise<object> {
  const models: ModelDescription[] = []
  for (const mounted of mount.resources) models.push(describeModel(await mounted.model()))
  const catalog = await Catalog.of(ctx, models)
  const schemas = new Schemas(catalog)
  const security = await securityOf(mount, ctx)

  const tags = []
  const paths: Record<string, Record<string, object>> = {}
  for (const [index, mounted] of mount.resources.entries()) {
    const entry = catalog.get(models[index])
    const operations = operationsOf({ mounted, entry, schemas })
    if (operations.length > 0)
      tags.push({ name: mounted.name, description: entry.model.description })

    for (const operation of operations) {
      const methods = (paths[`/${mounted.name}${operation.path}`] ??= {})
      const reached = mount.resources.find((_, at) => models[at] === operation.reaches)
      methods[operation.method] = {
        ...describe(operation, mounted),
        security: security.requirements(needsOf(operation, mounted, reached)),
      }
    }
  }

  return {
    openapi: '3.1.0',
    info: infoOf(mount),
    servers: [{ url }],
    tags,
    paths,
    components: {
      schemas: { ...schemas.byName, [PROBLEM_NAME]: PROBLEM },
      responses: PROBLEM_RESPONSES,
      securitySchemes: security.schemes,
    },
  }
}

function operationsOf(subject: DescribedResource): OpenApiOperation[] {
  const { mounted, entry } = subject
  const operations = [
    reads.list(subject),
    writes.create(subject),
    reads.read(subject),
    writes.update(subject),
    writes.replace(subject),
    writes.remove(subject),
    restore(subject),
    history(subject),
    ...entry.model.fileFields.flatMap((field) => fileOperations(subject, field)),
    ...entry.relations('relations').map((relation) => reads.related(subject, relation)),
    ...entry.relations('settableRelations').map((relation) => writes.setRelated(subject, relation)),
    ...entry.actions.map((action) => writes.run(subject, action)),
    reads.aggregate(subject),
    writes.batch(subject),
    reads.exportCsv(subject),
    writes.importCsv(subject),
    reads.events(subject),
  ]
  return operations.filter(({ action, isPermitted }) => isPermitted && mounted.allows(action))
}

function describe(operation: OpenApiOperation, mounted: MountedResource): object {
  const { action, name = action, method, summary, parameters, requestBody } = operation
  return {
    operationId: `${mounted.name.replaceAll('/', '.')}.${name}`,
    tags: [mounted.name],
    summary,
    ...docsOf({ ...operation, title: undefined }),
    parameters,
    requestBody,
    responses: {
      ...(method === 'get' && NOT_MODIFIED),
      ...operation.responses(),
      ...problems(operation.problems),
    },
  }
}

function needsOf(
  { method }: OpenApiOperation,
  resource: MountedResource,
  reached?: MountedResource
): RequiredAccess[] {
  const own: RequiredAccess = { resource, access: method === 'get' ? 'read' : 'write' }
  return reached ? [own, { resource: reached, access: 'read' }] : [own]
}
