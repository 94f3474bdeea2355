import { globSync } from 'node:fs'
import type { ApplicationService } from '@adonisjs/core/types'

/** Mounts every `routes.ts` or `routes.tsx` under `tests/fixtures` beside the example app. */
export async function loadFixtureRoutes(app: ApplicationService) {
  await import('#start/kernel')
  for (const file of globSync('tests/fixtures/**/routes.{ts,tsx}').sort()) {
    await import(app.makeURL(file).href)
  }
}
