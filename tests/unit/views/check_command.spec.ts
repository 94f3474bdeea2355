import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Bundler, TestRunner } from '@adonisjs/assembler'
import ace from '@adonisjs/core/services/ace'
import app from '@adonisjs/core/services/app'
import { getActiveTestOrFail, test } from '@japa/runner'
import ts from 'typescript'
import { checkProject } from '#tests/fixtures/views/check_project'
import ViewsCheck from '../../../commands/views_check.js'

const hook = () => import('../../../src/views/check/hook.js')

// Without libraries a project opens at once, and text needs none to be recognised.
const compilerOptions = { jsx: 'preserve', noLib: true, types: [] }

function projectWith(paragraph: string) {
  const { root, remove } = checkProject({
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'page.tsx': `declare const name: string\nexport const page = ${paragraph}`,
  })
  getActiveTestOrFail().cleanup(remove)
  return { root, url: pathToFileURL(`${root}/`) }
}

async function runCommand(paragraph: string) {
  const { root } = projectWith(paragraph)
  const command = await ace.create(ViewsCheck, [])
  command.app = { container: app.container, makePath: () => root } as typeof app
  await command.exec()
  return command
}

test.group('views:check command', (group) => {
  group.each.setup(() => {
    ace.ui.switchMode('raw')
    return () => ace.ui.switchMode('normal')
  })

  test('exits with 1, naming file and line', async () => {
    const command = await runCommand('<p>{name}</p>')
    command.assertExitCode(1)
    command.assertLogMatches(/^page\.tsx:2:25 .*Add "safe"/)
  })

  test('exits with 0 for a safe project', async () => {
    const command = await runCommand('<p safe>{name}</p>')
    command.assertExitCode(0)
    command.assertLogMatches(/1 view file/)
  })

  test('its hook stops a build', async ({ assert }) => {
    const { root, url } = projectWith('<p>{name}</p>')
    const bundler = new Bundler(url, ts, { hooks: { buildStarting: [hook] } })
    bundler.ui.switchMode('raw')

    await assert.rejects(() => bundler.bundle(), /views:check found 1 place/)
    assert.isFalse(existsSync(join(root, 'build')))
  })

  test('its hook stops a test run', async ({ assert }) => {
    const runner = new TestRunner(projectWith('<p>{name}</p>').url, {
      hooks: { testsStarting: [hook] },
      filters: {},
      suites: [],
      nodeArgs: [],
      scriptArgs: [],
    })
    runner.ui.switchMode('raw')

    await assert.rejects(() => runner.run(), /views:check found 1 place/)
  })
})
