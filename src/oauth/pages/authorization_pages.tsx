import { currentLocale, languageAttributes, t } from '../../i18n/index.js'
import { Form, Head } from '../../views/internal.js'
import { type ConsentProps, oauthSettings } from '../config.js'
import { page } from './shared.js'

export function ConsentPage(props: ConsentProps): JSX.Element {
  const { clientName, clientHost, choices, action } = props
  const locale = currentLocale()
  const link = <a href={oauthSettings().connectedAppsPage}>{t('oauth.appsLink')}</a>
  return (
    <section class={page} {...languageAttributes()}>
      <Head title={t('oauth.connect', { app: clientName })} robots="noindex" />
      <h1>{locale.parts('oauth.question', { app: <bdi>{clientName}</bdi> })}</h1>
      {clientHost && (
        <p class={`${page}-note`}>
          {locale.parts('oauth.publisher', { host: <strong>{clientHost}</strong> })}
        </p>
      )}
      <p class={`${page}-note`}>
        {locale.parts('oauth.destination', { destination: <Destination {...props} /> })}
      </p>

      <Form action={action} native>
        <ScopeChoices choices={choices} />
        <p class={`${page}-note`}>{locale.parts('oauth.revocable', { link })}</p>
        <Decision deny={t('oauth.deny')} allow={t('oauth.allow')} />
      </Form>
    </section>
  )
}

/** In an app's own scheme the host means nothing, so the whole address is shown. */
function Destination({ redirectUri, redirectHost }: ConsentProps): JSX.Element {
  if (/^https?:/.test(redirectUri)) return <strong>{redirectHost}</strong>
  return <>{currentLocale().parts('oauth.nativeApp', { uri: <strong>{redirectUri}</strong> })}</>
}

function ScopeChoices({ choices }: Pick<ConsentProps, 'choices'>): JSX.Element {
  return (
    <div class={`${page}-box`} role="group" aria-labelledby="oauth-scopes">
      <h2 id="oauth-scopes">{t('oauth.scopes')}</h2>
      <p class={`${page}-note`}>{t('oauth.untick')}</p>
      <input type="hidden" name="choose" value="1" />
      {choices.map(({ name, description, required }) => (
        <label class={`${page}-choice`}>
          <input type="checkbox" name="scope" value={name} disabled={required} checked />
          {description}
        </label>
      ))}
    </div>
  )
}

export function SignInAgainPage({ clientName, redirectHost, action }: ConsentProps): JSX.Element {
  return (
    <section class={page} {...languageAttributes()}>
      <Head title={t('oauth.signInAgain')} robots="noindex" />
      <h1>{currentLocale().parts('oauth.asksToSignIn', { app: <bdi>{clientName}</bdi> })}</h1>
      <p class={`${page}-note`}>
        {currentLocale().parts('oauth.whySignIn', { host: <strong>{redirectHost}</strong> })}
      </p>

      <Form action={action} native>
        <Decision deny={t('buttons.cancel')} allow={t('oauth.continue')} />
      </Form>
    </section>
  )
}

function Decision({ deny, allow }: { deny: string; allow: string }): JSX.Element {
  return (
    <div class={`${page}-actions`}>
      <button name="decision" value="deny">
        {deny}
      </button>
      <button name="decision" value="allow" class="primary">
        {allow}
      </button>
    </div>
  )
}

export interface OAuthError {
  error: string
  error_description?: string
}

export function ErrorPage({ error, error_description: description }: OAuthError): JSX.Element {
  return (
    <section class={page} {...languageAttributes()}>
      <Head title={t('oauth.failed')} robots="noindex" />
      <h1>{t('oauth.failed')}</h1>
      <p class={`${page}-note`}>{t('oauth.retry')}</p>
      <p class={`${page}-box`}>
        <code>{error}</code>
        <br />
        <span lang={currentLocale().isChosen ? 'en' : undefined}>{description}</span>
      </p>
    </section>
  )
}
