import { fork } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { test } from '@japa/runner'
import { listen, summary, visitor } from '#tests/fixtures/live/sse'
import { freePort, scratch } from '#tests/support/environment'

test.group('Live | an app without auth, sessions or Transmit', () => {
  test('has live pages and a change feed', async ({ assert, cleanup }) => {
    const PORT = String(await freePort())
    const origin = `http://127.0.0.1:${PORT}`
    const app = fork('tests/fixtures/live/bare_app_main.tsx', [join(scratch, 'bare.sqlite3')], {
      execArgv: ['--import=@poppinss/ts-exec'],
      env: { ...process.env, PORT },
    })
    cleanup(() => void app.kill())
    await Promise.race([once(app, 'message'), once(app, 'exit')])

    const page = await visitor(origin).watch('/')
    const feed = await listen(`${origin}/api/tags/_events`)
    assert.isEmpty(page.events)

    await fetch(`${origin}/add`)
    assert.lengthOf(await page.take(), 1)
    assert.deepEqual(summary(await feed.take()), ['created bug'])
  })
})
