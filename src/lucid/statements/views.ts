import type { Catalog } from './catalog.js'

/** A view, or anything else whose rows depend on other tables. */
export interface View {
  name: string
  /** The role cannot see its definition, so it may show any table. */
  isOpaque: boolean
}

const sourcesCache = new WeakMap<Catalog, (View & { sources: Set<string> })[]>()

/** The views that may show rows of these tables, at any depth. */
export function viewsOver(catalog: Catalog, tables: ReadonlySet<string>): View[] {
  if (!sourcesCache.has(catalog)) {
    const views = catalog.tables.map((name) => {
      const sources = catalog.follow([name], 'reads')
      return { name, sources, isOpaque: catalog.get(name).isOpaque }
    })
    sourcesCache.set(
      catalog,
      views.filter(({ sources, isOpaque }) => isOpaque || sources.size > 0)
    )
  }
  if (tables.size === 0) return []
  return sourcesCache
    .get(catalog)!
    .filter(({ sources, isOpaque }) => isOpaque || !sources.isDisjointFrom(tables))
}
