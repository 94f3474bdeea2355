import { existsSync } from 'node:fs'
import app from '@adonisjs/core/services/app'
import router from '@adonisjs/core/services/router'
import type {} from '@adonisjs/vite/vite_provider'
import { currentLocale, languageAttributes, t } from '../../i18n/index.js'
import { loginsOf } from '../../live/internal.js'
import { Flash, Form, Head, httpContext, Vite } from '../../views/internal.js'
import type { PagesLayoutProps, PagesOptions } from '../routing/options.js'
import { SearchBox } from '../search/search_box.js'
import { shell } from '../styles/shell.js'
import { theme } from '../styles/theme.js'
import { Navigation } from './navigation.js'

type DefaultLayoutProps = PagesLayoutProps & Pick<PagesOptions, 'assets' | 'signOut'>

export function DefaultLayout(props: DefaultLayoutProps): JSX.Element {
  const { title, home, links, search, assets, signOut, children } = props
  const { tag, dir } = currentLocale()

  return (
    <html lang={tag} dir={dir}>
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        {/* Turbo keeps stylesheets from page to page. This makes it load afresh on the way in and out. */}
        <meta name="anemone-pages" content="1" data-turbo-track="reload" />
        <Head title={title} titleTemplate={`%s · ${title}`} robots="noindex" />
        <Assets entries={assets} />
      </head>
      {/* After Back, Turbo restores a page's body but not the attributes of its root. */}
      <body class={`${theme} ${shell}`} {...languageAttributes()}>
        <a class={`${shell}-skip`} href="#content" data-turbo="false">
          {t('layout.skip')}
        </a>
        <header class={`${shell}-side`}>
          <a class={`${shell}-title`} href={home}>
            {title}
          </a>
          {search !== undefined && <SearchBox {...search} />}
          <Navigation links={links} />
          <div class={`${shell}-foot`}>
            <span
              class={`${shell}-live`}
              data-connecting={t('layout.connecting')}
              data-connected={t('layout.live')}
              data-offline={t('layout.offline')}
            />
            {home !== '/' && <a href="/">{t('layout.viewSite')}</a>}
            <SignOut action={signOut} />
          </div>
        </header>
        <main id="content" tabindex={-1}>
          <Flash />
          {children}
        </main>
      </body>
    </html>
  )
}

const DEFAULT_ENTRIES = ['resources/js/anemone.ts', 'resources/js/app.ts', 'resources/js/app.js']

/** Loads the app's script, for soft navigation and live updates. The pages work without it. */
async function Assets({ entries }: { entries?: string[] }): Promise<string> {
  const chosen = entries ?? (await defaultEntry())
  return chosen.length > 0 ? <Vite.Entrypoint entrypoints={chosen} /> : ''
}

async function defaultEntry(): Promise<string[]> {
  if (!app.container.hasBinding('vite')) return []
  const vite = await app.container.make('vite')

  // A production build has no sources, only their names in its manifest.
  const exists = (entry: string) =>
    vite.useDevServer
      ? existsSync(app.makePath(entry))
      : vite.hasManifestFile && entry in vite.manifest()
  return DEFAULT_ENTRIES.filter(exists).slice(0, 1)
}

/** The route's name in a new app and in the AdonisJS starter kits. */
const SIGN_OUT_ROUTE = 'session.destroy'

/** A button for a viewer whose session is signed in. */
function SignOut({ action = defaultSignOutPath() }: { action?: string | false }): JSX.Element {
  if (!action || loginsOf(httpContext()).length === 0) return <></>
  return (
    <Form id="sign-out" action={action} native>
      <button>{t('layout.signOut')}</button>
    </Form>
  )
}

function defaultSignOutPath(): string | undefined {
  const pattern = router.find(SIGN_OUT_ROUTE, undefined, 'POST')?.pattern
  return pattern?.includes(':') ? undefined : pattern
}
