import { readFileSync, writeFileSync } from 'node:fs'
import { hooks } from '@adonisjs/core/app'

// Development dependencies of the package, but the example app runs on them.
const RUNTIME_PACKAGES = [
  '@adonisjs/auth',
  '@adonisjs/core',
  '@adonisjs/limiter',
  '@adonisjs/lucid',
  '@adonisjs/session',
  '@adonisjs/shield',
  '@adonisjs/static',
  '@adonisjs/transmit',
  '@adonisjs/vite',
  '@modelcontextprotocol/sdk',
  'better-sqlite3',
  'ioredis',
  'luxon',
  'mysql2',
  'oidc-provider',
  'pg',
  'reflect-metadata',
  'zod',
]

/**
 * Turns the package's manifest in `build/` into an app's, so that the folder runs on its own after
 * `npm ci --omit=dev`, and `adonis-anemone` leads to the copy that was compiled with the app.
 */
export default hooks.buildFinished(() => {
  const path = 'build/package.json'
  const manifest = JSON.parse(readFileSync(path, 'utf8'))

  for (const name of RUNTIME_PACKAGES) {
    manifest.dependencies[name] = manifest.devDependencies[name]
    delete manifest.devDependencies[name]
  }
  for (const entry of Object.keys(manifest.exports)) {
    manifest.exports[entry] = manifest.exports[entry]['anemone-source'] ?? manifest.exports[entry]
  }
  manifest.scripts = { start: 'node bin/server.js' }
  delete manifest.peerDependencies
  delete manifest.peerDependenciesMeta

  writeFileSync(path, JSON.stringify(manifest, null, 2))
})
