import { indexEntities } from '@adonisjs/core'
import { defineConfig } from '@adonisjs/core/app'

const suite = (name: string, timeout: number) => ({
  name,
  timeout,
  files: [`tests/${name}/**/*.spec.{ts,tsx}`],
})

export default defineConfig({
  // `commands/` and `providers/` in the root belong to the package.
  directories: { commands: 'app/commands', providers: 'app/providers' },

  commands: [
    () => import('@adonisjs/core/commands'),
    () => import('@adonisjs/lucid/commands'),
    () => import('@adonisjs/mail/commands'),
    () => import('adonis-anemone/commands'),
  ],

  providers: [
    () => import('@adonisjs/core/providers/app_provider'),
    () => import('@adonisjs/core/providers/hash_provider'),
    { file: () => import('@adonisjs/core/providers/repl_provider'), environment: ['repl'] },
    () => import('@adonisjs/session/session_provider'),
    () => import('@adonisjs/vite/vite_provider'),
    () => import('@adonisjs/shield/shield_provider'),
    () => import('@adonisjs/static/static_provider'),
    () => import('@adonisjs/lucid/database_provider'),
    () => import('@adonisjs/auth/auth_provider'),
    () => import('@adonisjs/limiter/limiter_provider'),
    () => import('@adonisjs/mail/mail_provider'),
    () => import('@adonisjs/i18n/i18n_provider'),
    () => import('@adonisjs/transmit/transmit_provider'),
    () => import('adonis-anemone/provider'),
    () => import('adonis-anemone/oauth/provider'),
  ],

  preloads: [
    () => import('#start/kernel'),
    () => import('#start/routes'),
    () => import('#start/accounts'),
    () => import('#start/health'),
    () => import('#start/oauth'),
  ],

  metaFiles: [
    { pattern: 'public/**', reloadServer: false },
    { pattern: 'resources/lang/**/*.json', reloadServer: true },
    { pattern: 'vendor/*.tgz', reloadServer: false },
  ],

  hooks: {
    init: [indexEntities({ controllers: { glob: ['**/*_controller.{ts,tsx}'] } })],
    devServerStarting: [() => import('./scripts/hooks/first_serve.js')],
    buildStarting: [
      () => import('adonis-anemone/views/check_hook'),
      () => import('@adonisjs/vite/build_hook'),
    ],
    buildFinished: [() => import('./scripts/hooks/app_manifest.js')],
  },

  tests: {
    suites: [
      suite('unit', 30_000),
      suite('functional', 60_000),
      suite('database', 60_000),
      suite('browser', 90_000),
      suite('services', 120_000),
      suite('install', 600_000),
    ],
  },
})
