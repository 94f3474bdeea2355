import type { HttpContext } from '@adonisjs/core/http'
import { oauthSettings } from '../config.js'
import { connectedApps, disconnect } from '../connected_apps.js'
import { currentSignIn, sendToLogin } from '../server/sign_in.js'
import { ConnectedAppsPage } from './connected_apps_page.js'
import { forbidFraming } from './framing.js'

export default class ConnectedAppsController {
  async index(ctx: HttpContext): Promise<string | void> {
    const { connectedAppsPage: path } = oauthSettings()
    const signIn = await currentSignIn(ctx)
    if (!signIn) return sendToLogin(ctx, path)

    forbidFraming(ctx)
    const apps = await connectedApps(signIn.userId)
    return ctx.jsx.render(ConnectedAppsPage, { data: { apps, path } })
  }

  async revoke(ctx: HttpContext): Promise<void> {
    const { connectedAppsPage: path } = oauthSettings()
    const signIn = await currentSignIn(ctx)
    if (!signIn) return sendToLogin(ctx, path)

    await disconnect(signIn.userId, ctx.params.clientId)
    ctx.session.flash('success', 'The app no longer has access to your account.')
    ctx.response.redirect().clearQs().status(303).toPath(path)
  }
}
