import type { Packet } from './peers.js'

/** The part of a Transmit transport that carries packets. It may lose any of them. */
export interface Transport {
  setId(id: string): unknown
  publish(channel: string, packet: Packet): Promise<void>
  subscribe(channel: string, handler: (packet: Packet) => void): Promise<void>
  unsubscribe(channel: string): Promise<void>
  /** Called at each attempt to get a lost connection back. */
  onReconnect(callback: () => void): void
  disconnect(): Promise<void>
}
