import { readFileSync, writeFileSync } from 'node:fs'
import { hooks } from '@adonisjs/core/app'

const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'))

/**
 * Turns the package's manifest in `build/` into an app's, so that the folder runs on its own after
 * `npm ci --omit=dev`, and `adonis-anemone` leads to the copy that was compiled with the app.
 */
export default hooks.buildFinished(() => {
  const path = 'build/package.json'
  const manifest = readJson(path)
  const { runtime, oauth, example } = readJson('scripts/app_dependencies.json')

  for (const name of [...runtime, ...oauth, ...example]) {
    manifest.dependencies[name] ??= manifest.devDependencies[name]
    delete manifest.devDependencies[name]
  }
  for (const entry of Object.keys(manifest.exports)) {
    manifest.exports[entry] = manifest.exports[entry]['anemone-source'] ?? manifest.exports[entry]
  }
  manifest.scripts = { start: 'node bin/server.js' }
  delete manifest.bin
  delete manifest.hotHook
  delete manifest.peerDependencies
  delete manifest.peerDependenciesMeta

  writeFileSync(path, JSON.stringify(manifest, null, 2).replaceAll('.ts"', '.js"'))
})
