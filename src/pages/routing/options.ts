import type { HttpContext } from '@adonisjs/core/http'
import type { ModelObject } from '@adonisjs/lucid/types/model'
import type { MountOptions, ResourceDefinition } from '../../api/index.js'
import type { FilterOptions, ModelDescription } from '../../resources/internal.js'
import type { FieldProps, LayoutProps } from '../../views/internal.js'
import type { OverviewEntry } from '../charts/options.js'

/** Declared as a method (bivariant), so that it accepts a function typed for a specific model. */
type Renderer<Input> = { view(input: Input): JSX.Element }['view']

/** Custom value renderers, by field name. */
export type Renderers<Item = ModelObject> = Record<string, Renderer<Item>>

/** Custom form controls, by field name. Each receives the props meant for `<Field>`. */
export type Controls = Record<string, (props: FieldProps) => JSX.Element>

/** The fields and relations of each section, by its name or title. */
export type FieldSections = Record<string, readonly string[]>

/**
 * A tab of a list.
 * @example const large: ListView = { filter: 'points:>=8', sort: '-points', count: true }
 */
export interface ListView extends Pick<FilterOptions, 'filter' | 'where'> {
  sort?: string
  columns?: readonly string[]
  /** Shows the number of its records in the tab. */
  count?: boolean
}

/** A string is a filter. Without a view, the viewer gets no tab. */
type GivenView = string | ListView | false | undefined

/** `today` is the day in the viewer's zone, such as `2030-01-31`. */
type ViewFunction = (request: { ctx: HttpContext; today: string }) => GivenView | Promise<GivenView>

export const PAGE_NAMES = [
  'index',
  'search',
  'list',
  'detail',
  'new',
  'edit',
  'delete',
  'bin',
  'purge',
  'import',
  'action',
] as const

export type PageName = (typeof PAGE_NAMES)[number]

/**
 * The props of a custom page. Render `children` to wrap the generated page, or omit it to replace
 * the page.
 *
 * @example
 * const Detail = ({ children, record }: ResourcePageProps) => <>{children}<History of={record} /></>
 */
export interface ResourcePageProps<Item = ModelObject> {
  /** The generated page. */
  children: JSX.Element
  /** Absent on the index. */
  model?: ModelDescription
  /** On the detail and edit pages. */
  record?: Item
}

type Pages = Partial<Record<PageName, Renderer<ResourcePageProps>>>

/**
 * The props of a custom layout for the generated pages. An app's ordinary layout also works.
 *
 * @example
 * const Shell = ({ title, children }: PagesLayoutProps) => <html><body><b>{title}</b>{children}</body></html>
 */
export interface PagesLayoutProps extends LayoutProps {
  title: string
  /** The URL of the index. */
  home: string
  /** The resources that this viewer may list. */
  links: { title: string; href: string; group?: string }[]
  /** The search page, which takes the text as `q`, if the mount has one. */
  search?: { href: string; prompt: string }
}

/**
 * One entry of the map that `router.resourcefulPages` takes.
 *
 * @example
 * const tickets: ResourcePagesDefinition = { model: () => import('#models/ticket'), sort: '-createdAt' }
 */
export interface ResourcePagesDefinition extends ResourceDefinition {
  /** The plural display name. Defaults to its key, humanized. */
  title?: string
  /** The fields and relations of the list, in order. */
  columns?: readonly string[]
  /** The fields and relations of the detail page and the forms, in order. */
  fields?: readonly string[]
  /** The list's order until the viewer chooses one. */
  sort?: string
  /** Its heading in the navigation. */
  group?: string
  /** Divides the detail page and the forms. The fields that it leaves out come last. */
  sections?: FieldSections
  /** The fields and relations of the list's filter panel, in order. */
  filters?: readonly string[]
  /** The list's tabs, by their names. */
  views?: Record<string, string | ListView | ViewFunction>
  /** The numeric columns to add up. `avg:`, `min:` or `max:` may stand before a name. */
  totals?: readonly string[]
  render?: Renderers
  controls?: Controls
  pages?: Pages
}

/**
 * The second argument of `router.resourcefulPages`.
 *
 * @example
 * const options: PagesOptions = { prefix: '/admin', title: 'Back office' }
 */
export interface PagesOptions extends Omit<MountOptions, 'openapi'> {
  /** `Admin` by default. */
  title?: string
  /** Adds a box that finds records: of all resources, or of those named, in that order. */
  search?: boolean | readonly string[]
  layout?: (props: PagesLayoutProps) => JSX.Element
  /** The Vite entry points of the built-in layout. By default, the one that imports the client. */
  assets?: string[]
  /** Where the built-in layout's Sign out button posts. By default, the route `session.destroy`. */
  signOut?: string | false
  /** Stats and charts for the index. */
  overview?: readonly OverviewEntry[]
  /** Adds a second export to each list, with titles and labels in place of names and keys. */
  exportLabels?: boolean
  /** Custom pages for all resources. A resource's own `pages` take precedence. */
  pages?: Pages
}
