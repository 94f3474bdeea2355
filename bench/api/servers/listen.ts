import type { Server } from 'node:http'
import type { AddressInfo } from 'node:net'

export const filename = process.argv[2]

/** Tells the benchmark the server's port, and ends with the benchmark. */
export function announce(server: Server): void {
  const tell = () => process.send!((server.address() as AddressInfo).port)
  if (server.listening) tell()
  else server.once('listening', tell)
  process.once('disconnect', () => process.exit())
}
