import router from '@adonisjs/core/services/router'
import server from '@adonisjs/core/services/server'

server.errorHandler(() => import('#exceptions/handler'))

server.use([
  () => import('@adonisjs/static/static_middleware'),
  () => import('@adonisjs/vite/vite_middleware'),
])

router.use([
  () => import('@adonisjs/core/bodyparser_middleware'),
  () => import('@adonisjs/session/session_middleware'),
  () => import('@adonisjs/shield/shield_middleware'),
  () => import('@adonisjs/auth/initialize_auth_middleware'),
  () => import('#middleware/identify_middleware'),
])

export const middleware = router.named({
  auth: () => import('#middleware/auth_middleware'),
  scopes: () => import('adonis-anemone/oauth/scopes_middleware'),
  anyScope: () => import('adonis-anemone/oauth/any_scope_middleware'),
})
