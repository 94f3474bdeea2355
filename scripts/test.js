import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { root } from './support/runtime.js'
import { ace, setUp } from './support/setup.js'

const chosen = process.argv.slice(2)

await setUp()
await ace('views:check')
// Both halves would wipe the one database that this names.
if (chosen.length > 0 || process.env.TEST_DATABASE_URL) await ace('test', '--no-clear', ...chosen)
else await testInTwoHalves()

/** The browser's suite takes about as long as the others together, so it runs beside them. */
async function testInTwoHalves() {
  const shared = mkdtempSync(join(tmpdir(), 'anemone-tests-'))
  process.on('exit', () => rmSync(shared, { recursive: true, force: true }))

  const start = (suites, stdio) =>
    spawn(process.execPath, [join(root, 'ace.js'), 'test', '--no-clear', ...suites], {
      stdio,
      env: { ...process.env, TEST_SHARED_FOLDER: shared },
    })
  const halves = [
    start(['unit', 'functional', 'database'], 'inherit'),
    start(['browser'], ['ignore', 'pipe', 'inherit']),
  ]
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => halves.forEach((half) => half.kill(signal)))

  const [report, ...ends] = await Promise.all([
    text(halves[1].stdout),
    ...halves.map((half) => once(half, 'exit')),
  ])
  process.stdout.write(report)
  if (ends.some(([code]) => code !== 0)) process.exitCode = 1
}
