import { globSync } from 'node:fs'
import type { ApplicationService } from '@adonisjs/core/types'

/**
 * Tests use built assets in place of Vite's dev server, which reloads pages when it finds a new
 * dependency. A fixture named `*.entry.ts` is an entry point of that build.
 */
export async function useBuiltAssets(app: ApplicationService) {
  const vite = await app.container.make('vite')

  vite.createDevServer = async () => {
    const { build } = await import('vite')
    const fixtures = globSync('tests/fixtures/**/*.entry.{ts,tsx,css}')
    const input = ['resources/css/app.css', 'resources/js/app.ts', ...fixtures]
    await build({ logLevel: 'error', build: { rolldownOptions: { input } } })
    vite.hasManifestFile = true
  }
}
