import { Burst } from '../burst.js'
import { type EventStream, frame } from '../streams/event_stream.js'
import { parseChannel, type Subject } from './channel_name.js'

/** The open pages that watch one subject. */
export class Channel {
  readonly subject: Subject

  /** Each stream, with the position at which it subscribed. */
  readonly streams = new Map<EventStream, number>()

  #changed: Buffer
  #changedAt = 0
  #signals = new Burst(() => this.#signalAll())

  constructor(readonly name: string) {
    this.subject = parseChannel(name)
    this.#changed = frame({ changed: name })
  }

  changed(position: number): void {
    this.#changedAt = position
    this.#signals.call()
  }

  signal(stream: EventStream): void {
    stream.send(this.#changed)
  }

  push(fragment: object, since: string): void {
    const message = frame({ pushed: this.name, fragment, since })
    for (const stream of this.streams.keys()) stream.send(message)
  }

  #signalAll(): void {
    // For a stream that came after the change, the journal has answered.
    this.streams.forEach((subscribedAt, stream) => {
      if (subscribedAt < this.#changedAt) this.signal(stream)
    })
  }
}
