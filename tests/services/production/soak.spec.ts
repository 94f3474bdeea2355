import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { test } from '@japa/runner'
import { productionBuild } from '#tests/fixtures/production/build'
import { eventually } from '#tests/support/eventually'

test.group('the soak', (group) => {
  group.setup(async () => void (await productionBuild()))

  test('an interrupted run fails, and leaves no process behind', async ({ assert, cleanup }) => {
    const { project } = await productionBuild()
    // Detached, it leads a process group that holds all that it starts.
    const soak = spawn(process.execPath, ['scripts/soak.js', '--short', '--no-build'], {
      cwd: project.root,
      detached: true,
      stdio: ['ignore', 'pipe', 'inherit'],
    })
    const closed = once(soak, 'close')
    cleanup(async () => void (soak.kill() && (await closed)))

    let output = ''
    soak.stdout.on('data', (part) => (output += part))
    await eventually(() => assert.include(output, 'live connections'), 100_000)
    soak.kill('SIGINT')

    assert.deepEqual(await closed, [1, null])
    assert.include(output, 'Stopped by SIGINT')
    assert.throws(() => process.kill(-soak.pid!, 0), /ESRCH/)
  })
})
