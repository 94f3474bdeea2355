export { configure } from './configure.js'
export { defineConfig } from './src/config/define_config.js'
export type { AnemoneConfig } from './src/config/define_config.js'
export * as errors from './src/errors.js'
