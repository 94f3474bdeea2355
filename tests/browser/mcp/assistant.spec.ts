import { test } from '@japa/runner'
import {
  type OAuthClientProvider,
  UnauthorizedError,
} from '@modelcontextprotocol/sdk/client/auth.js'
import { Client } from '@modelcontextprotocol/sdk/client/index.js'
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js'
import Project from '#models/project'
import { allow, startCallback } from '#tests/fixtures/oauth/callback'
import { isAccepted } from '#tests/fixtures/oauth/client'
import { age, startAfresh } from '#tests/fixtures/oauth/setup'
import { baseUrl } from '#tests/support/environment'
import { signIn } from '#tests/support/example'

/** What an assistant keeps between the steps of its authorization. It starts with nothing. */
function memoryFor(redirectUrl: string) {
  const kept: Record<string, any> = {}
  const authProvider: OAuthClientProvider = {
    redirectUrl,
    clientMetadata: {
      client_name: 'Assistant',
      redirect_uris: [redirectUrl],
      grant_types: ['authorization_code', 'refresh_token'],
      token_endpoint_auth_method: 'none',
    },
    clientInformation: () => kept.client,
    saveClientInformation: (client) => void (kept.client = client),
    tokens: () => kept.tokens,
    saveTokens: (tokens) => void (kept.tokens = tokens),
    codeVerifier: () => kept.verifier,
    saveCodeVerifier: (verifier) => void (kept.verifier = verifier),
    redirectToAuthorization: (url) => void (kept.authorizationUrl = url.href),
  }
  return { kept, authProvider }
}

test.group("MCP | the SDK's client", (group) => {
  group.setup(async () => void (await startAfresh()))

  test('goes from a URL to a ticket on an open board', async ({
    assert,
    browserContext,
    cleanup,
  }) => {
    const project = await Project.findByOrFail('isPublic', false)
    const board = await browserContext.newPage()
    await signIn(board, 'member')
    await board.goto(`/projects/${project.id}`)
    await board.locator('html[data-live=connected]').waitFor()

    const { kept, authProvider } = memoryFor(await startCallback())
    const transport = () =>
      new StreamableHTTPClientTransport(new URL('/mcp', baseUrl), { authProvider })
    const client = new Client({ name: 'assistant', version: '1.0.0' })
    cleanup(() => client.close())

    const first = transport()
    assert.instanceOf(await client.connect(first).catch((error) => error), UnauthorizedError)
    const consent = await browserContext.newPage()
    await consent.goto(kept.authorizationUrl)
    await consent.getByRole('heading', { name: 'Connect “Assistant”' }).waitFor()
    const callback = await allow(consent)
    await consent.close()
    await first.finishAuth(callback.searchParams.get('code')!)

    // The access token has expired by now, so the client has to refresh it.
    await age(3600)
    await client.connect(transport())
    const data = { projectId: project.id, title: 'Filed by <an assistant>' }
    const result = await client.callTool({ name: 'tickets_create', arguments: { data } })

    assert.deepInclude(result.structuredContent, data)
    await board.getByText(data.title).waitFor()
    assert.isFalse(await isAccepted(kept.tokens.access_token), 'its token is for /mcp alone')
  })
})
