import { randomInt } from 'node:crypto'
import { once } from 'node:events'
import { connect, createServer } from 'node:net'

const given = new Set<number>()

/**
 * A port below the range that the system gives to outgoing connections, one of which could
 * otherwise take it while its server restarts.
 */
export async function freePort(): Promise<number> {
  const port = randomInt(10_000, 30_000)
  if (given.has(port)) return freePort()
  given.add(port)

  const probe = createServer().listen(port, '127.0.0.1')
  if (!(await succeeds(once(probe, 'listening')))) return freePort()
  await once(probe.close(), 'close')
  return port
}

export function isListening(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1')
  return succeeds(once(socket, 'connect')).finally(() => socket.destroy())
}

const succeeds = (attempt: Promise<unknown>) => attempt.then(Boolean, () => false)
