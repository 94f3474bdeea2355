import { types } from 'node:util'
import type { HttpContext } from '@adonisjs/core/http'
import app from '@adonisjs/core/services/app'
import Joi from 'joi'
import { apiSchema, type ApiSettings } from './api.js'
import { databaseSchema, type DatabaseSettings } from './database.js'
import { E_INVALID_CONFIG } from './errors.js'
import { type Limits, limitsSchema } from './limits.js'
import { liveSchema, type LiveSettings } from './live.js'
import { viewsSchema, type ViewsSettings } from './views.js'

interface ViewerSettings {
  /** The viewer's language, as a tag such as `de` or `fr-CA`. English without it. */
  locale?: (ctx: HttpContext) => string | null | undefined
  /** The viewer's time zone, such as `Europe/Berlin`. UTC without it. */
  timeZone?: (ctx: HttpContext) => string | null | undefined
}

interface Sections {
  limits: Limits
  views: ViewsSettings
  api: ApiSettings
  live: LiveSettings
  database: DatabaseSettings
}

/** The contents of `config/anemone.ts`, with every default filled in. */
export interface Settings extends Sections, ViewerSettings {}

/**
 * The argument of `defineConfig`. Every setting is optional.
 * @example const config: AnemoneConfig = { api: { idempotencyHours: 48 } }
 */
export type AnemoneConfig = ViewerSettings & { [Name in keyof Sections]?: Partial<Sections[Name]> }

const ofRequest = Joi.function().custom((given, helpers) =>
  types.isAsyncFunction(given)
    ? helpers.message({ custom: '{{#label}} cannot be async. Load what it needs in a middleware' })
    : given
)

const schema = Joi.object<Settings>({
  locale: ofRequest,
  timeZone: ofRequest,
  limits: limitsSchema.default(),
  views: viewsSchema.default(),
  api: apiSchema.default(),
  live: liveSchema.default(),
  database: databaseSchema.default(),
})

/**
 * Checks Anemone's settings and fills in the defaults. A wrong one stops the boot.
 *
 * @example
 * export default defineConfig({ limits: { maxPerPage: 500 } })
 */
export function defineConfig(config: AnemoneConfig): Settings {
  const { value, error } = schema.validate(config, { convert: false })
  if (error) throw new E_INVALID_CONFIG([error.message])
  return value
}

const DEFAULTS = defineConfig({})

/** The running app's settings, or the defaults if it has no `config/anemone.ts`. */
export function settings(): Settings {
  return app?.config.get<Settings | undefined>('anemone') ?? DEFAULTS
}
