import { createRequire } from 'node:module'
import { errors, type HttpContext } from '@adonisjs/core/http'

const FILES = [
  'swagger-ui.css',
  'swagger-ui-bundle.js',
  'oauth2-redirect.html',
  'oauth2-redirect.js',
]

const require = createRequire(import.meta.url)

/** Serves Swagger UI from its package, so that the explorer needs no CDN and no build step. */
export function sendAsset({ request, response, params }: HttpContext): void {
  if (!FILES.includes(params.file)) {
    throw new errors.E_ROUTE_NOT_FOUND([request.method(), request.url()])
  }
  response.header('Cache-Control', 'private, no-cache')
  response.download(require.resolve(`swagger-ui-dist/${params.file}`), true)
}
