import type { Router } from '@adonisjs/core/http'
import { oauthSettings } from './config.js'
import { PATHS } from './paths.js'

const Authorization = () => import('./pages/authorization_controller.js')
const ConnectedApps = () => import('./pages/connected_apps_controller.js')

/** What a person's browser visits. These are ordinary routes, with the app's session and layout. */
export function registerRoutes(router: Router): void {
  const { consentPage, connectedAppsPage } = oauthSettings()

  router.get(PATHS.authorization, [Authorization, 'authorize']).as('oauth.authorize')
  router.get(`${PATHS.authorization}/:uid`, [Authorization, 'authorize']).as('oauth.resume')
  router.get(`${consentPage}/:uid`, [Authorization, 'ask']).as('oauth.consent')
  router.post(`${consentPage}/:uid`, [Authorization, 'decide']).as('oauth.decide')
  router.get('/oauth/client-info', [Authorization, 'clientInfo']).as('oauth.client_info')

  router.get(connectedAppsPage, [ConnectedApps, 'index']).as('oauth.apps')
  router
    .post(`${connectedAppsPage}/:clientId/revoke`, [ConnectedApps, 'revoke'])
    .as('oauth.apps.revoke')
}
