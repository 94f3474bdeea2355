import type { Message } from './messages.js'

/** One transmission from a process. An empty one is a heartbeat. */
export interface Packet {
  from: string
  /** Counts from 1, so that a lost packet shows. */
  number: number
  /** The sender's position, if it serves pages. */
  position?: number
  messages: Message[]
  logouts: string[]
  isLast?: boolean
}

interface Peer extends Pick<Packet, 'number' | 'position'> {
  silentBeats: number
}

const BEATS_UNTIL_LOST = 3

/** The other processes, as far as this one has heard from them. */
export class Peers {
  #peers = new Map<string, Peer>()

  /** The peers' part of a stamp. */
  stamp = ''

  has(id: string): boolean {
    return this.#peers.has(id)
  }

  /** Notes a packet, and says whether any before it are missing. */
  heard({ from, number, position, isLast }: Packet): { missedSome: boolean } {
    const missedSome = number !== (this.#peers.get(from)?.number ?? 0) + 1
    if (isLast) this.#peers.delete(from)
    else this.#peers.set(from, { number, position, silentBeats: 0 })
    this.#restamp()
    return { missedSome }
  }

  /** Forgets those that fell silent. One of them may have died between a commit and its packet. */
  beat(): { lostSome: boolean } {
    const before = this.#peers.size
    for (const [id, peer] of this.#peers) {
      if (++peer.silentBeats > BEATS_UNTIL_LOST) this.#peers.delete(id)
    }
    this.#restamp()
    return { lostSome: this.#peers.size < before }
  }

  #restamp(): void {
    this.stamp = ''
    for (const [id, { position }] of this.#peers) {
      if (position !== undefined) this.stamp += `.${id}-${position}`
    }
  }
}
