import { test } from '@japa/runner'
import ts from 'typescript'
import { checkProject } from '#tests/fixtures/views/check_project'

const USES = `
import router from '@adonisjs/core/services/router'
import { defineConfig, type InferScopes, oauth, type OAuthGuard } from 'adonis-anemone/oauth'

const issuer = 'https://example.com'
const scopes = { billing: 'See invoices' }
const config = defineConfig({ issuer, scopes, defaultScopes: ['billing', 'tickets:read'] })

declare module 'adonis-anemone/oauth' {
  interface OAuthScopes extends InferScopes<typeof config> {}
}

declare const guard: OAuthGuard<unknown>
const middleware = router.named({
  scopes: () => import('adonis-anemone/oauth/scopes_middleware'),
  anyScope: () => import('adonis-anemone/oauth/any_scope_middleware'),
})

guard.hasScope('billing')
middleware.scopes({ scopes: ['billing', 'tickets:write', 'openid'] })
// @ts-expect-error
defineConfig({ issuer, scopes, defaultScopes: ['biling'] })
// @ts-expect-error
guard.hasScope('biling')
// @ts-expect-error
middleware.scopes({ scopes: ['tickets:raed'] })
// @ts-expect-error
middleware.anyScope({ scopes: [] })
// @ts-expect-error
oauth.createClient({ name: 'Planner', scopes: ['biling'] })
`

test.group('OAuth | types', () => {
  test("the app's scopes are typed by its config", ({ assert, cleanup }) => {
    const { root, remove } = checkProject({ 'uses.ts': USES })
    cleanup(remove)

    const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(
      `${root}/tsconfig.json`,
      {},
      ts.sys as any
    )!
    const program = ts.createProgram(fileNames, options)
    const problems = program.getSemanticDiagnostics(program.getSourceFile(fileNames[0]))

    assert.deepEqual(
      problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')),
      []
    )
  }).timeout(120_000)
})
