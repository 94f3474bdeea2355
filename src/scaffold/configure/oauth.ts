import { join } from 'node:path'
import type { SourceFile } from 'ts-morph'
import { packageRoot, readManifest } from '../own_package.js'
import type { Installation } from './installation.js'
import { asObject, optionsOfCall, valueOf } from './syntax.js'

const PACKAGES = ['@modelcontextprotocol/sdk', 'oidc-provider', 'zod']
const GUARD = "oauthGuard({ provider: oauthUserProvider({ model: () => import('#models/user') }) })"

export async function setUpOAuth(app: Installation): Promise<void> {
  await app.addPackages(PACKAGES, readManifest(join(packageRoot, 'package.json')).peerDependencies)
  app.copy('configure/oauth.ts', 'config/oauth.ts')
  app.addMigration('create_anemone_oauth_tables.ts')

  await app.codemods.updateRcFile((rcFile) => rcFile.addProvider('adonis-anemone/oauth/provider'))
  await app.codemods.registerMiddleware('named', [
    { name: 'scopes', path: 'adonis-anemone/oauth/scopes_middleware' },
    { name: 'anyScope', path: 'adonis-anemone/oauth/any_scope_middleware' },
  ])
  if (!(await app.editSource('config/auth.ts', addGuard))) {
    app.advise(`Add this guard to config/auth.ts: oauth: ${GUARD}`)
  }
  if (!(await app.editSource('app/middleware/identify_middleware.ts', acceptGuard))) {
    app.advise('Add the "oauth" guard to the middleware that authenticates your API')
    app.advise('End your sign-in with response.redirect().toIntended(), which leads on to consent')
  }
}

function addGuard(source: SourceFile): boolean {
  const guards = asObject(valueOf(optionsOfCall(source, 'defineConfig'), 'guards'))
  if (!guards) return false
  if (guards.getProperty('oauth')) return true

  guards.addPropertyAssignment({ name: 'oauth', initializer: GUARD })
  source.insertStatements(
    source.getImportDeclarations().length,
    "import { oauthGuard, oauthUserProvider } from 'adonis-anemone/oauth'"
  )
  return true
}

/** An app made by `anemone new` takes bearer tokens in one known place. */
function acceptGuard(source: SourceFile): boolean {
  source
    .getFirstDescendant((node) => node.getText() === "['api']")
    ?.replaceWithText("['api', 'oauth']")
  return source.getFullText().includes("'oauth'")
}
