import type { HttpResponse } from '@adonisjs/core/http'

const GRACE = 3_000

const open = new Set<HttpResponse>()

export function trackOpenStream(response: HttpResponse): void {
  open.add(response)
  response.onFinish(() => open.delete(response))
}

/** A stopping server waits for its connections, and a `Stream` may never end. Others get time to. */
export function closeOpenStreamsSoon(): void {
  const closeAll = () => open.forEach(({ response }) => response.destroy())
  setInterval(closeAll, GRACE).unref()
}
