import type Configure from '@adonisjs/core/commands/configure'
import { Workspace } from '../generate/workspace.js'
import { readManifest, stubPath } from '../own_package.js'
import { Installation } from './installation.js'
import { setUpOAuth } from './oauth.js'
import { setUpImports, setUpJsx } from './typescript.js'
import { setUpVite } from './vite.js'

// The app's own views, islands and validators import the last three.
const PACKAGES = [
  '@adonisjs/static',
  '@adonisjs/transmit',
  '@adonisjs/vite',
  '@kitajs/html',
  'joi',
  'preact',
]

const NEEDED_BY_OAUTH = ['config/auth.ts', 'config/session.ts', 'config/database.ts']

const EDITED =
  '{*.ts,tsconfig.json,{app/middleware,config,database/migrations,resources/js,resources/views/layouts,start}/*.{ts,tsx}}'

/** AdonisJS's codemods do not follow the app's Prettier settings, which its lint may demand. */
export function configureApp(command: Configure): Promise<void> {
  return new Workspace(command).formatEdits(EDITED, () => setUp(command))
}

async function setUp(command: Configure): Promise<void> {
  const app = new Installation(command, await command.createCodemods())
  const { oauth } = command.parsedFlags

  if (oauth && !NEEDED_BY_OAUTH.every((file) => app.has(file))) {
    command.logger.error('--oauth needs @adonisjs/auth, session and lucid. Add those first')
    command.exitCode = 1
    return
  }

  // The config is written last, so it marks an app that is set up, whose later edits are its own.
  if (!app.has('config/anemone.ts')) await setUpAnemone(app)

  if (app.has('config/database.ts')) app.addMigration('create_anemone_idempotency_keys_table.ts')
  else
    app.advise('Resources need Lucid: run "node ace add @adonisjs/lucid", then this command again')

  if (oauth) await setUpOAuth(app)
}

async function setUpAnemone(app: Installation): Promise<void> {
  const newApp = readManifest(stubPath('app/package.json.template'))

  await app.addPackages(PACKAGES, newApp.dependencies)
  await app.configurePackage('@adonisjs/transmit', 'config/transmit.ts')
  await setUpVite(app)
  setUpJsx(app)
  setUpImports(app, newApp)

  await app.codemods.updateRcFile((rcFile) => {
    rcFile.addProvider('adonis-anemone/provider')
    rcFile.addCommand('adonis-anemone/commands')
    rcFile.addAssemblerHook('buildStarting', 'adonis-anemone/views/check_hook')
  })
  app.copy('configure/layout.tsx', 'resources/views/layouts/anemone.tsx')
  app.copy('configure/anemone.ts', 'config/anemone.ts')
}
