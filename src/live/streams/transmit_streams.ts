import type { HttpContext } from '@adonisjs/core/http'
import type { ApplicationService } from '@adonisjs/core/types'
import type {} from '@adonisjs/transmit/transmit_provider'
import { track } from './open_streams.js'

/** Transmit leaves the streams of an app's own channels open after a logout, and at shutdown. */
export async function trackTransmitStreams(app: ApplicationService): Promise<void> {
  if (!app.container.hasBinding('transmit')) return
  const transmit = await app.container.make('transmit')

  transmit.on('connect', ({ context }) => {
    const ctx = context as HttpContext
    const { response } = ctx.response
    if (response.destroyed) return
    // Transmit may still write to the response, which would be an error once it had been ended.
    response.on('close', track(ctx, { close: () => response.socket?.destroySoon() }))
  })
}
