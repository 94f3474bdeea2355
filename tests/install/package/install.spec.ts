import { readFileSync } from 'node:fs'
import type { Assert } from '@japa/assert'
import { test } from '@japa/runner'
import { publint } from 'publint'
import { formatMessage } from 'publint/utils'
import { folderWithAnemone, tarball } from '#tests/support/packed'
import { Project } from '#tests/support/project'

const NOT_FORCED = [
  'node',
  'oidc-provider',
  '@modelcontextprotocol/sdk',
  '@adonisjs/auth',
  'better-sqlite3',
  'ioredis',
  'vite',
]

async function assertInstalled(assert: Assert, folder: Project) {
  const { exports } = JSON.parse(folder.read('node_modules/adonis-anemone/package.json'))
  const files = JSON.stringify(exports).match(/dist\/[^"]+/g)!

  assert.includeMembers(files, ['dist/src/client/index.js', 'dist/src/views/index.d.ts'])
  for (const file of [...files, 'dist/stubs/app/ace.js']) {
    assert.isTrue(folder.has(`node_modules/adonis-anemone/${file}`), file)
  }
  for (const name of NOT_FORCED) assert.isFalse(folder.has(`node_modules/${name}`), name)
  assert.include(await folder.run('npx --no -- anemone --help'), 'anemone new <folder>')

  const script = "import('adonis-anemone').then((root) => console.log(Object.keys(root).join()))"
  const names = await folder.run(`${process.execPath} --eval "${script}"`)
  assert.equal(names.trim(), 'configure,currentLocale,defineConfig,errors,localeOf')
}

test.group('Installing the package', () => {
  test('from the tarball', async ({ assert }) => {
    await assertInstalled(assert, await folderWithAnemone())
  })

  test('from a git URL', async ({ assert }) => {
    const repository = Project.cloneOfRepository('repository')
    await repository.run(
      'git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test'
    )
    const folder = new Project('from-git')
    await folder.run(`npm install --prefix . git+file://${repository.root}`)

    await assertInstalled(assert, folder)
  })

  test('publint has no complaint', async ({ assert }) => {
    const bytes = new Uint8Array(readFileSync(await tarball()))
    const { messages, pkg } = await publint({ pack: { tarball: bytes.buffer }, level: 'warning' })

    assert.deepEqual(
      messages.map((message) => formatMessage(message, pkg)),
      []
    )
  })
})
