import { setImmediate as nextTurn } from 'node:timers/promises'
import { HttpContextFactory } from '@adonisjs/core/factories/http'
import { test } from '@japa/runner'
import LiveRequestMiddleware from '../../../src/live/request_middleware.js'

test.group('Live | a crowd of refreshes', () => {
  test('lets other requests in between, and waits for no slow page', async ({ assert }) => {
    const started: string[] = []
    const allStarted = Promise.withResolvers<void>()

    function request(name: string, headers = {}) {
      const ctx = new HttpContextFactory().create()
      Object.assign(ctx.request.request, { method: 'GET', headers })
      return new LiveRequestMiddleware().handle(ctx, () => {
        if (started.push(name) === 11) allStarted.resolve()
        return allStarted.promise
      })
    }

    const refreshes = Array.from({ length: 10 }, () =>
      request('refresh', { 'x-anemone-refresh': '1' })
    )
    await nextTurn()
    await Promise.all([request('visit'), ...refreshes])
    assert.isAtMost(started.indexOf('visit'), 1)
  })
})
