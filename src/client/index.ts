import './navigation/visits.js'
import './navigation/cache.js'
import './forms/submitting.js'
import './regions/drawer.js'

export { navigate } from './navigation/navigate.js'
export type { LazyRegion } from './regions/lazy_region.js'
export * from './live/index.js'
export * from './islands/index.js'
