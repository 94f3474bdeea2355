export { configure } from './configure.js'
export { type AnemoneConfig, type AnemoneTypes, defineConfig } from './src/config/index.js'
export { currentLocale, type Locale, localeOf } from './src/i18n/index.js'
/**
 * Anemone's error classes, each named after its code.
 * @example if (error instanceof errors.E_RECORD_NOT_FOUND) return response.notFound()
 */
export * as errors from './src/errors.js'
