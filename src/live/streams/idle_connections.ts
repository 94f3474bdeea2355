import type { Server } from 'node:http'
import type { Socket } from 'node:net'

const SWEEP_INTERVAL = 250

/**
 * A server that is stopping waits for the spare connections that browsers open in advance, since
 * Node counts one as busy until its first request. The returned function starts closing them, and
 * with them each connection whose last response has been sent.
 */
export function watchIdleConnections(server: Server): () => void {
  const sockets = new Set<Socket>()

  server.on('connection', (socket) => {
    sockets.add(socket)
    socket.on('close', () => sockets.delete(socket))
  })

  function sweep(): void {
    // An HTTP/2 server has no such method.
    server.closeIdleConnections?.()
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy()
  }

  return () => {
    const sweeps = setInterval(sweep, SWEEP_INTERVAL).unref()
    server.on('close', () => clearInterval(sweeps))
  }
}
