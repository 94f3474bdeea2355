import { setImmediate } from 'node:timers/promises'
import { E_RENDER_ABORTED } from '../errors.js'
import type { Render } from '../render/render.js'
import { Contents } from './contents.js'
import { Follower, type Sink } from './follower.js'

/** Waits for every boundary of a shell, and gives the HTML that a browser would end up with. */
export async function settle(render: Render, shell: string): Promise<string> {
  if (render.regions.length === 0) return shell

  const contents = new Contents(render)
  const sink: Sink = {
    progressive: false,
    put: (index, html, how) => contents.put(index, html, how),
    // A generator that never waits would otherwise keep the event loop to itself.
    ready: () => setImmediate(),
  }

  await new Follower(render, sink).follow(shell)
  if (render.ended) throw new E_RENDER_ABORTED()
  return contents.expand(shell)
}
