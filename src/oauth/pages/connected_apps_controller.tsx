import type { HttpContext } from '@adonisjs/core/http'
import { currentLocale, languageAttributes, localeFor, t } from '../../i18n/index.js'
import { Form, Head } from '../../views/internal.js'
import { clientKey } from '../client_ids.js'
import { oauthSettings } from '../config.js'
import { type ConnectedApp, connectedApps, disconnect } from '../connected_apps.js'
import { currentSignIn, sendToLogin } from '../sign_in.js'
import { forbidFraming, page } from './shared.js'

function dayText(instant: Date): string {
  const { tag, timeZone } = currentLocale()
  return localeFor(tag, timeZone).day(instant, { dateStyle: 'medium' })
}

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
    ctx.session.flash('success', t('oauth.revoked'))
    ctx.response.redirect().clearQs().status(303).toPath(path)
  }
}

function ConnectedAppsPage({ apps, path }: { apps: ConnectedApp[]; path: string }): JSX.Element {
  return (
    <section class={page} {...languageAttributes()}>
      <Head title={t('oauth.apps')} robots="noindex" />
      <h1>{t('oauth.apps')}</h1>
      <p class={`${page}-note`}>{t('oauth.appsHint')}</p>
      {apps.length === 0 && <p class={`${page}-box`}>{t('oauth.noApps')}</p>}
      {apps.map((app) => (
        <AppCard app={app} action={`${path}/${clientKey(app.clientId)}/revoke`} />
      ))}
    </section>
  )
}

function AppCard({ app, action }: { app: ConnectedApp; action: string }): JSX.Element {
  return (
    <article class={`${page}-box`}>
      <div class={`${page}-row`}>
        <div>
          <h2>{app.name}</h2>
          <p class={`${page}-note`}>
            {`${app.hosts.join(', ')} · ${t('oauth.connectedOn', { day: dayText(app.connectedAt) })}`}
          </p>
        </div>
        <Form action={action}>
          <button aria-label={t('oauth.revokeApp', { app: app.name })} class="danger">
            {t('oauth.revoke')}
          </button>
        </Form>
      </div>
      <ul class={`${page}-scopes`}>
        {app.scopes.map(({ description }) => (
          <li>{description}</li>
        ))}
      </ul>
    </article>
  )
}
