import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import app from '@adonisjs/core/services/app'
import { test } from '@japa/runner'
import { build } from 'vite'

const ENTRY = 'tests/fixtures/islands/islands.entry.ts'
const RUNTIME = 'src/client/islands/runtime.ts'

/** The scripts that a page fetches for one island, beyond those of every page. */
async function scriptsFor(name: string) {
  const vite = await app.container.make('vite')
  const manifest = vite.manifest()
  const reach = (key: string): string[] => [key, ...(manifest[key].imports ?? []).flatMap(reach)]

  const keys = new Set([RUNTIME, `tests/fixtures/islands/islands/${name}.tsx`].flatMap(reach))
  return [...keys.difference(new Set(reach(ENTRY)))].map((key) =>
    readFileSync(join(app.config.get<string>('vite.buildDirectory'), manifest[key].file), 'utf8')
  )
}

test.group('Islands | bundle', () => {
  test('a page with a counter fetches at most 12 KB more, gzipped', async ({ assert }) => {
    const scripts = await scriptsFor('counter')
    const bytes = scripts.reduce((sum, script) => sum + gzipSync(script).length, 0)

    assert.isAtMost(bytes, 12_000)
  })

  test('only an island that uses styles fetches their compiler', async ({ assert }) => {
    assert.include(String(await scriptsFor('gauge')), 'E_INVALID_STYLE')
    assert.notInclude(String(await scriptsFor('todos')), 'E_INVALID_STYLE')
  })

  test("an action's code is not in the island that calls it", async ({ assert }) => {
    const code = String(await scriptsFor('booking'))

    assert.include(code, '/fixtures/islands/actions')
    assert.notMatch(code, /only-the-server-knows|Sold out|any\.required/)
  })

  test('a build that would ship an action fails', async ({ assert }) => {
    const input = 'tests/fixtures/islands/imported_actions.ts'

    await assert.rejects(
      () => build({ logLevel: 'silent', build: { write: false, rolldownOptions: { input } } }),
      /"defineActions" is not exported/
    )
  })
})
