import type { HttpContext, Route, RouteGroup, Router } from '@adonisjs/core/http'
import type { LucidModel } from '@adonisjs/lucid/types/model'
import Joi from 'joi'
import { E_INVALID_DECLARATION } from '../config/index.js'
import {
  type Action,
  ACTIONS,
  answerWithProblems,
  jsonBody,
  type Mount,
  type MountedResource,
  type MountRoute,
  mounts,
  normalizePrefix,
  type OpenApiOptions,
  optionalJsonBody,
  prefixOf,
  queryParameters,
  readFromPrimary,
  type ResourceRoute,
  skipBodyParser,
} from '../http/index.js'
import {
  checkOptions,
  describeModel,
  describeReachable,
  resource as resourceOf,
  supports,
  unsupportedError,
} from '../resources/internal.js'
import { withoutEntityTag } from './preconditions.js'
import { filePath } from './record_urls.js'
import { RESOURCE_ROUTES } from './resource_routes.js'

interface RouteOptions {
  /** The only actions that get routes. */
  only?: readonly Action[]
  /** The actions that get none. */
  except?: readonly Action[]
  middleware?: Parameters<Route['use']>[0]
}

export interface ResourceDefinition extends RouteOptions {
  model: () => Promise<{ default: LucidModel }>
}

export interface MountOptions extends RouteOptions {
  prefix?: string
  /** The prefix of the route names. Defaults to the URL prefix: `api.v2` for `/api/v2`. */
  as?: string
  /** Options for the OpenAPI document, or `false` for no document and no explorer. */
  openapi?: OpenApiOptions | false
}

const resourceRoutes = () => [...mounts().resourceRoutes.values(), ...RESOURCE_ROUTES]

const openApiSchema = Joi.object<OpenApiOptions>({
  title: Joi.string(),
  version: Joi.string(),
  description: Joi.string(),
  securitySchemes: Joi.object().pattern(/^[\w.-]+$/, Joi.object()),
})

const actions = Joi.array().items(Joi.valid(...ACTIONS))
const ROUTE_OPTIONS = { only: actions, except: actions, middleware: Joi.any() }

export function mountedResource(
  name: string,
  definition: ResourceDefinition,
  options: MountOptions
): MountedResource {
  const subject = `router.resourceful ${name}`
  checkOptions(subject, definition, { ...ROUTE_OPTIONS, model: Joi.any() })
  if (typeof definition.model !== 'function' || 'boot' in definition.model) {
    throw new E_INVALID_DECLARATION(
      subject,
      `give its model as { model: () => import('#models/…') }`
    )
  }

  let loading: Promise<LucidModel> | undefined
  let loaded: LucidModel | undefined
  const load = async () => {
    const { default: Model } = await definition.model()
    describeReachable(Model)
    return (loaded = Model)
  }

  function allows(action: Action): boolean {
    // Routes are added before their model is loaded, so each checks this again.
    if (loaded && !supports(describeModel(loaded), action)) return false
    if (action === 'upload') return allows('create') || allows('update')
    const whole = resourceRoutes().find((route) => route.action === action)?.partOf ?? action
    return [options, definition].every(
      ({ only = ACTIONS, except = [] }) =>
        only.includes(action) && !except.includes(action) && !except.includes(whole)
    )
  }

  return {
    name,
    model: () => (loading ??= load()),
    get Model() {
      return loaded
    },
    allows,
  }
}

function addRoute(
  router: Router,
  base: string,
  { method, path }: ResourceRoute | MountRoute,
  handler: (ctx: HttpContext) => unknown
): Route {
  const route = router.route(
    `${base}/${path}`,
    method === 'GET' ? ['GET', 'HEAD'] : [method],
    handler
  )
  answerWithProblems(route)
  skipBodyParser(route)
  if (method !== 'GET') readFromPrimary(route)
  return route
}

/** Such a route leads to one record or file, and its handler checks the conditions. */
const hasEntityTag = ({ path }: ResourceRoute | MountRoute) =>
  path.includes(':') && !/^_(actions|files)\//.test(path)

function handleMountRoute(ctx: HttpContext, route: MountRoute, mount: Mount): unknown {
  const handle = () => route.handle(ctx, mount)
  return hasEntityTag(route) ? handle() : withoutEntityTag(ctx, { exists: true }, handle)
}

async function handleResourceRoute(
  ctx: HttpContext,
  route: ResourceRoute,
  mounted: MountedResource
): Promise<unknown> {
  const model = describeModel(mounted.Model ?? (await mounted.model()))
  if (!supports(model, route.action)) {
    const reads = resourceRoutes().some(
      ({ method, path, action }) =>
        method === 'GET' && path === route.path && mounted.allows(action)
    )
    if (route.method !== 'GET') ctx.response.header('Allow', reads ? 'GET, HEAD' : '')
    throw unsupportedError(model, route.action)
  }

  const handle = () => route.handle(ctx, mounted)
  if (hasEntityTag(route)) return handle()

  const isRead = route.method === 'GET'
  async function authorize(): Promise<void> {
    const records = resourceOf(await mounted.model(), ctx)
    if (isRead) return records.check({ filter: queryParameters(ctx).filter })
    if (route.action === 'run' || route.action === 'upload') return
    const may = await records.permissions()
    if (route.action === 'create' || !(may.update || may.delete)) await records.authorize('create')
  }
  const exists = isRead || (route.action === 'create' && mounted.allows('list'))
  return withoutEntityTag(ctx, { exists, authorize }, handle)
}

export function mountResources(
  router: Router,
  definitions: Record<string, ResourceDefinition>,
  options: MountOptions = {}
): RouteGroup {
  checkOptions('router.resourceful', options, {
    ...ROUTE_OPTIONS,
    prefix: Joi.string().allow(''),
    as: Joi.string(),
    openapi: openApiSchema.allow(false),
  })
  const prefix = normalizePrefix(options.prefix)
  let anchor: { route: Route; path: string } | undefined

  const mount: Mount = {
    name: options.as ?? (prefix.slice(1).replaceAll('/', '.') || 'api'),
    resources: Object.entries(definitions).map(([name, one]) =>
      mountedResource(name, one, options)
    ),
    openapi: options.openapi || {},
    get prefix() {
      return anchor ? prefixOf(anchor.route, anchor.path) : prefix
    },
  }

  const group = router.group(() => {
    for (const definition of options.openapi === false ? [] : mounts().mountRoutes.values()) {
      addRoute(router, '', definition, (ctx) => handleMountRoute(ctx, definition, mount)).as(
        definition.action
      )
    }

    for (const resource of mount.resources) {
      for (const definition of resourceRoutes().filter(({ action }) => resource.allows(action))) {
        const route = addRoute(router, `/${resource.name}`, definition, (ctx) =>
          handleResourceRoute(ctx, definition, resource)
        )
        route.as(`${resource.name.replaceAll('/', '.')}.${definition.name ?? definition.action}`)
        if (definition.body === 'json') route.use(jsonBody)
        if (definition.body === 'optionalJson') route.use(optionalJsonBody)
        route.use(definitions[resource.name].middleware ?? [])
        anchor ??= { route, path: `/${resource.name}/${definition.path}`.replace(/\/$/, '') }
      }
    }
  })

  mounts().apis.push(mount)
  for (const resource of mount.resources) {
    const base = () => `${mount.prefix}/${resource.name}`
    mounts().fileRoutes.push({ resource, isApi: true, base, path: filePath })
  }
  // AdonisJS turns an empty prefix into `/`, which would give the routes a double slash.
  if (prefix) group.prefix(prefix)
  return group.as(mount.name).use(options.middleware ?? [])
}
