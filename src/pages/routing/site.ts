import type { HttpContext } from '@adonisjs/core/http'
import { type Action, encodeKey } from '../../http/index.js'
import { currentLocale, t } from '../../i18n/index.js'
import type { ModelDescription, PlainRecord } from '../../resources/internal.js'
import { fromApp, mapValues } from '../../views/internal.js'
import { MAX_PLAIN_LINKS } from '../layout/navigation.js'
import { permissionsOn, recordsOf } from '../records/record.js'
import { capitalize, declaredText, humanize, titleFromName } from '../records/text.js'
import type {
  Controls,
  PagesLayoutProps,
  PagesOptions,
  Renderers,
  ResourcePagesDefinition,
} from './options.js'
import { keyInUrl, keyToSegment } from './urls.js'

/** A resource as it was mounted, with its model loaded. */
export interface LoadedResource {
  name: string
  model: ModelDescription
  definition: ResourcePagesDefinition
  allows(action: Action): boolean
}

/** The pages of one resource, for one request. */
export class Section {
  readonly name: string
  readonly model: ModelDescription
  readonly definition: ResourcePagesDefinition
  readonly title: string
  readonly url: string
  /** Whether the action has a route. */
  readonly allows: (action: Action) => boolean

  constructor(
    readonly site: Site,
    { name, model, definition, allows }: LoadedResource
  ) {
    this.name = name
    this.model = model
    this.definition = definition
    this.allows = allows
    this.title =
      declaredText(definition.title) ??
      capitalize(
        currentLocale().text(humanize(name), `resources.${name}`, `models.${model.name}.plural`)
      )
    this.url = `${site.base}/${name}`
  }

  /** Its heading in the navigation. */
  get group(): string | undefined {
    const { group } = this.definition
    return group && titleFromName(group, `groups.${group}`)
  }

  get renderers(): Renderers {
    return mapValues(this.definition.render, fromApp)
  }

  get controls(): Controls {
    return mapValues(this.definition.controls, fromApp)
  }

  /** Whether the action has a route and the viewer may use it, on some record at least. */
  async offers(
    action: 'list' | 'read' | 'create' | 'update' | 'delete' | 'restore' | 'purge'
  ): Promise<boolean> {
    if (!this.allows(action === 'purge' ? 'delete' : action)) return false
    const permissions = await permissionsOn(this.site.ctx, this.model)
    return permissions[action] ?? false
  }

  /** The breadcrumbs for the pages of its records. */
  async breadcrumbs(): Promise<{ title: string; url: string }[]> {
    return (await this.offers('list')) ? [this.site, this] : [this.site]
  }

  /** Where to go after an action: the list if the viewer may see it, or else the index. */
  async exitUrl(): Promise<string> {
    return (await this.offers('list')) ? this.url : this.site.url
  }

  /** Reads the record whose key is in the URL. */
  readRecord(): Promise<PlainRecord> {
    const { ctx } = this.site
    return recordsOf(ctx, this.model).read(keyInUrl(ctx, this.model))
  }

  recordUrl(key: unknown): string {
    const parts = this.model.primaryKey.isComposite && this.model.primaryKey.parse(key)
    return `${this.url}/${keyToSegment(encodeKey(parts ? parts.map(String) : String(key)))}`
  }
}

/** Without the `search` option, the search page of a large mount finds only its resources. */
export const hasSearchPage = ({ search }: PagesOptions, resources: number): boolean =>
  search === undefined ? resources > MAX_PLAIN_LINKS : search !== false

const SITE = Symbol('anemone.site')

/** The context of a request for a generated page holds its `Site`. */
type PageContext = HttpContext & { [SITE]?: Site }

/** One call of `router.resourcefulPages`, for one request. */
export class Site {
  readonly title: string
  readonly sections: Section[]

  /** @param base The path that all of its URLs begin with. */
  constructor(
    readonly ctx: PageContext,
    readonly base: string,
    readonly options: PagesOptions,
    resources: LoadedResource[]
  ) {
    this.title = declaredText(options.title) ?? t('layout.title')
    this.sections = resources.map((resource) => new Section(this, resource))
    ctx[SITE] = this
  }

  get url(): string {
    return this.base || '/'
  }

  get search(): PagesLayoutProps['search'] {
    if (!hasSearchPage(this.options, this.sections.length)) return undefined
    const prompt = t(this.options.search ? 'search.everything' : 'search.onlyResources')
    return { href: `${this.base}/_search`, prompt }
  }

  async listedSections(): Promise<Section[]> {
    const offered = await Promise.all(this.sections.map((section) => section.offers('list')))
    return this.sections.filter((_, index) => offered[index])
  }
}

export const siteOf = (ctx: PageContext): Site | undefined => ctx[SITE]

/** A model's section, if this request is for a generated page and the model is in its mount. */
export function sectionOf(ctx: PageContext, model: ModelDescription): Section | undefined {
  return ctx[SITE]?.sections.find((section) => section.model === model)
}
