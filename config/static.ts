import { defineConfig } from '@adonisjs/static'

export default defineConfig({
  enabled: true,
  dotFiles: 'ignore',
  // Vite puts a hash of the content into these names, so they never change.
  headers: (path): Record<string, string> =>
    /[\\/]public[\\/]assets[\\/]/.test(path)
      ? { 'Cache-Control': 'public, max-age=31536000, immutable' }
      : {},
})
