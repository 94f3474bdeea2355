import { existsSync, globSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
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
    await onceForAll(() => build({ logLevel: 'error', build: { rolldownOptions: { input } } }))
    vite.hasManifestFile = true
  }
}

/** The two halves of `npm test` serve one folder of assets. The first to come builds it. */
async function onceForAll(build: () => Promise<unknown>) {
  const shared = process.env.TEST_SHARED_FOLDER
  if (!shared) return build()

  const done = join(shared, 'built')
  const isFirst = mkdirSync(join(shared, 'building'), { recursive: true }) !== undefined
  if (isFirst) await build().finally(() => mkdirSync(done))
  while (!existsSync(done)) await sleep(100)
}
