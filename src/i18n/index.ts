/**
 * The viewer's language and time zone.
 *
 * `t('list.search', { records })` gives a message in the language of the request that is being
 * served. `currentLocale()` gives that request's `Locale`, which also writes and reads numbers and
 * dates. Code that outlives its request's async context, such as a stream, keeps `localeOf(ctx)`.
 *
 * Messages are in ICU format, in `messages/`, and `areas.ts` lists those files. Translations avoid
 * articles and adjectives beside an app's own nouns, whose gender is unknown. An app's messages and
 * titles come from `@adonisjs/i18n`, if it has that.
 */
export type { MessageKey } from './catalog.js'
export { clientMessages } from './client_messages.js'
export { clockText, instantsAt } from './clock.js'
export { currentLocale, inLocaleOf, languageAttributes, localeFor, localeOf, t } from './current.js'
export { humanize } from './humanize.js'
export { Locale } from './locale.js'
export { schemaMessage } from './schema_messages.js'
