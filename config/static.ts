import { defineConfig } from '@adonisjs/static'

// Vite puts a hash of the content into these names, so they never change.
const isHashed = (path: string) => /[\\/]public[\\/]assets[\\/]/.test(path)

export default defineConfig({
  enabled: true,
  dotFiles: 'ignore',
  // Files are served before Shield, which sets these headers for routes.
  headers: (path) => ({
    'X-Content-Type-Options': 'nosniff',
    ...(isHashed(path) && { 'Cache-Control': 'public, max-age=31536000, immutable' }),
  }),
})
