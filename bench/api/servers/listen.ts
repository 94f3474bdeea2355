import type { Server } from 'node:http'
import type { AddressInfo } from 'node:net'

export const filename = process.argv[2]

/** Tells the benchmark the server's port and, when asked, its CPU time. Ends with the benchmark. */
export function announce(server: Server): void {
  const tell = () => process.send!((server.address() as AddressInfo).port)
  if (server.listening) tell()
  else server.once('listening', tell)
  process.on('message', () => process.send!(process.cpuUsage()))
  process.once('disconnect', () => process.exit())
}
