import app from '@adonisjs/core/services/app'
import { defineConfig, type Settings } from './define_config.js'

let defaults: Settings | undefined

/** The running app's settings, or the defaults if it has no `config/anemone.ts`. */
export function settings(): Settings {
  return app.config.get<Settings | undefined>('anemone') ?? (defaults ??= defineConfig({}))
}
