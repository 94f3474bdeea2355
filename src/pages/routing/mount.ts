import type { HttpContext, RouteGroup, Router } from '@adonisjs/core/http'
import Joi from 'joi'
import { mountedResource } from '../../api/index.js'
import { singleton } from '../../config/index.js'
import {
  type Action,
  answerWithProblems,
  encodeKey,
  mounts,
  normalizePrefix,
  prefixOf,
  readFromPrimary,
  skipBodyParser,
} from '../../http/index.js'
import {
  checkOptions,
  describeModel,
  E_RECORD_NOT_FOUND,
  unsupportedError,
} from '../../resources/internal.js'
import { runAction, showAction } from '../actions/action_page.js'
import { describeOverview } from '../charts/overview.js'
import {
  askToPurge,
  purgeRecords,
  restoreRecords,
  showBin,
  showPurge,
} from '../deleted/bin_pages.js'
import { deleteRecords, showDelete } from '../delete_page.js'
import { showDetail } from '../detail_page.js'
import { download, upload } from '../files.js'
import { create, showEdit, showNew, update } from '../form/form_pages.js'
import { receiveFile, runImport, showImport, showPreview } from '../import/import_pages.js'
import { showIndex } from '../index_page.js'
import { withErrorPage } from '../layout/render.js'
import { exportList, showList } from '../list/list_page.js'
import { checkNames } from '../records/attributes.js'
import { showSearch } from '../search/search_page.js'
import { ARRANGING_OPTIONS, checkArrangement, checkSearch } from './checks.js'
import { PAGE_NAMES, type PagesOptions, type ResourcePagesDefinition } from './options.js'
import { hasSearchPage, type LoadedResource, type Section, Site } from './site.js'
import { keyToSegment } from './urls.js'

interface PageRoute {
  name: string
  /** Its name in `only` and `except`. */
  action: Action
  method: 'get' | 'post'
  path: string
  handle(section: Section, ctx: HttpContext): Promise<unknown>
}

/**
 * Writes are all posts, so that an app need not allow method spoofing. A new route's name begins with
 * an underscore, as in the API.
 */
const PAGE_ROUTES: PageRoute[] = [
  { name: 'list', action: 'list', method: 'get', path: '', handle: showList },
  { name: 'new', action: 'create', method: 'get', path: 'new', handle: showNew },
  { name: 'create', action: 'create', method: 'post', path: '', handle: create },
  { name: 'confirm', action: 'delete', method: 'get', path: '_delete', handle: showDelete },
  { name: 'delete', action: 'delete', method: 'post', path: '_delete', handle: deleteRecords },
  { name: '_bin', action: 'restore', method: 'get', path: '_bin', handle: showBin },
  { name: '_restore', action: 'restore', method: 'post', path: '_restore', handle: restoreRecords },
  { name: '_pick', action: 'delete', method: 'post', path: '_bin', handle: askToPurge },
  { name: '_warn', action: 'delete', method: 'get', path: '_purge', handle: showPurge },
  { name: '_purge', action: 'delete', method: 'post', path: '_purge', handle: purgeRecords },
  { name: '_action', action: 'run', method: 'get', path: '_actions/:name', handle: showAction },
  { name: '_run', action: 'run', method: 'post', path: '_actions/:name', handle: runAction },
  { name: 'export', action: 'export', method: 'get', path: '_export', handle: exportList },
  { name: 'import', action: 'import', method: 'get', path: '_import', handle: showImport },
  { name: 'upload', action: 'import', method: 'post', path: '_import', handle: receiveFile },
  { name: 'preview', action: 'import', method: 'get', path: '_import/:token', handle: showPreview },
  { name: 'apply', action: 'import', method: 'post', path: '_import/:token', handle: runImport },
  { name: '_attach', action: 'upload', method: 'post', path: '_files/:field', handle: upload },
  { name: 'read', action: 'read', method: 'get', path: ':key', handle: showDetail },
  { name: 'file', action: 'read', method: 'get', path: ':key/files/:field', handle: download },
  { name: 'edit', action: 'update', method: 'get', path: ':key/edit', handle: showEdit },
  { name: 'update', action: 'update', method: 'post', path: ':key', handle: update },
]

/** A map that is shared with the API may name its actions too. */
const API_ACTIONS = ['history', 'related', 'setRelated', 'aggregate', 'batch', 'events']

const names = Joi.array().items(Joi.string())
const components = Joi.object().pattern(Joi.string(), Joi.function())
const actions = Joi.array().items(
  Joi.valid(...PAGE_ROUTES.map(({ action }) => action), ...API_ACTIONS)
)

const COMMON = {
  title: Joi.string(),
  only: actions,
  except: actions,
  middleware: Joi.any(),
  pages: Joi.object().pattern(Joi.valid(...PAGE_NAMES), Joi.function()),
}

function checkMount(options: PagesOptions): void {
  checkOptions('router.resourcefulPages', options, {
    ...COMMON,
    prefix: Joi.string().allow(''),
    as: Joi.string(),
    layout: Joi.function(),
    assets: names,
    search: Joi.alternatives(Joi.boolean(), names.unique()),
    signOut: Joi.string().allow(false),
    overview: Joi.array().items(Joi.object()),
    exportLabels: Joi.boolean(),
  })
}

function checkResource(name: string, definition: ResourcePagesDefinition): void {
  checkOptions(`router.resourcefulPages ${name}`, definition, {
    ...COMMON,
    ...ARRANGING_OPTIONS,
    model: Joi.any(),
    columns: names.min(1),
    fields: names,
    sort: Joi.string(),
    render: components,
    controls: components,
  })
}

/** The app's calls of `router.resourcefulPages`, each as a function that loads its models. */
export class PageMounts {
  readonly loaders: (() => Promise<unknown>)[] = []
}

function lazyResource(name: string, definition: ResourcePagesDefinition, options: PagesOptions) {
  checkResource(name, definition)
  const { model, only, except } = definition
  const mounted = mountedResource(name, { model, only, except }, options)
  const { allows } = mounted

  async function load(): Promise<LoadedResource> {
    const description = describeModel(await mounted.model())
    const { columns = [], fields = [], render, controls = {} } = definition
    checkNames(description, [...columns, ...fields, ...Object.keys(controls)], render)
    checkArrangement(description, definition)
    return { name, model: description, definition, allows }
  }
  return { name, definition, allows, load, mounted }
}

export function mountPages(
  router: Router,
  definitions: Record<string, ResourcePagesDefinition>,
  options: PagesOptions = {}
): RouteGroup {
  checkMount(options)
  const prefix = normalizePrefix(options.prefix)
  const resources = Object.entries(definitions).map(([name, one]) =>
    lazyResource(name, one, options)
  )
  checkSearch(options, definitions)

  let loading: Promise<LoadedResource[]> | undefined
  const load = () => (loading ??= Promise.all(resources.map((resource) => resource.load())))
  singleton(PageMounts).loaders.push(async () => describeOverview(options.overview, await load()))

  /** @param path The route's own part of its pattern, after the prefixes of all groups around it. */
  async function siteFor(ctx: HttpContext, path: string): Promise<Site> {
    const depth = segmentsOf(ctx.route!.pattern).length - segmentsOf(path).length
    const base = ['', ...segmentsOf(ctx.request.url()).slice(0, depth)].join('/')
    return new Site(ctx, base, options, await load())
  }

  const group = router.group(() => {
    const home = router.get('/', async (ctx) => showIndex(await siteFor(ctx, '/'))).as('index')
    if (hasSearchPage(options, resources.length))
      router
        .get('/_search', async (ctx) => showSearch(await siteFor(ctx, '/_search')))
        .as('_search')

    for (const [index, { name, definition, allows, mounted }] of resources.entries()) {
      mounts().fileRoutes.push({
        resource: mounted,
        isApi: false,
        base: () => `${normalizePrefix(prefixOf(home, ''))}/${name}`,
        path: (key, field) => `${keyToSegment(encodeKey(key))}/files/${encodeURIComponent(field)}`,
      })
      for (const route of PAGE_ROUTES.filter(({ action }) => allows(action))) {
        const path = `/${name}/${route.path}`
        const isForScript = route.action === 'upload'
        const handler = async (ctx: HttpContext) => {
          const site = await siteFor(ctx, path)
          const section = site.sections[index]
          const answer = async () => {
            if (allows(route.action)) return route.handle(section, ctx)
            throw new E_RECORD_NOT_FOUND(unsupportedError(section.model, route.action).message)
          }
          return isForScript ? answer() : withErrorPage(site, answer)
        }
        const added = router[route.method](path, handler)
          .as(`${name.replaceAll('/', '.')}.${route.name}`)
          .use(definition.middleware ?? [])
        if (route.method === 'post') readFromPrimary(added)
        if (isForScript) {
          skipBodyParser(added)
          answerWithProblems(added)
        }
      }
    }
  })

  return group
    .prefix(prefix)
    .as(options.as ?? (prefix.slice(1).replaceAll('/', '.') || 'pages'))
    .use(options.middleware ?? [])
}

const segmentsOf = (path: string) => path.split('/').filter(Boolean)
