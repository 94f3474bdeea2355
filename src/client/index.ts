export * from './navigation/index.js'
export * from './live/index.js'
export * from './islands/index.js'
