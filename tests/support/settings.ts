import app from '@adonisjs/core/services/app'
import { getActiveTestOrFail } from '@japa/runner'

/** Changes one setting, such as `anemone.limits.maxPerPage`, until the current test ends. */
export function useSetting(key: string, value: unknown) {
  const original = app.config.get(key)
  app.config.set(key, value)
  getActiveTestOrFail().cleanup(() => app.config.set(key, original))
}
