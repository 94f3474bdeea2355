import type { Bus } from '../bus/bus.js'
import type { Push } from '../bus/messages.js'
import type { Change } from '../changes/change.js'
import type { EventStream } from '../streams/event_stream.js'
import { Channel } from './channel.js'
import { ChannelIndex } from './channel_index.js'
import { occurrenceOf, pushChannel } from './channel_name.js'
import { Journal } from './journal.js'

/** Hands what the bus hears to the open pages that it concerns. */
export class Hub {
  #bus: Bus
  #channels = new Map<string, Channel>()
  #index = new ChannelIndex<Channel>()
  #journal = new Journal()

  constructor(bus: Bus) {
    this.#bus = bus
    bus.on('change', (change) => this.#signal(change))
    bus.on('push', (push) => this.#push(push))
    bus.on('gap', () => this.#signalAll())
  }

  /** Subscribes a stream until it closes, and signals at once if it missed anything since `stamp`. */
  subscribe(stream: EventStream, name: string, stamp: string): void {
    const channel = this.#channels.get(name) ?? this.#open(name)

    if (!channel.streams.has(stream)) {
      channel.streams.set(stream, this.#bus.position)
      stream.onClose(() => this.#unsubscribe(stream, channel))
    }
    if (this.#journal.mayHaveChanged(channel.subject, this.#bus.positionIn(stamp))) {
      channel.signal(stream)
    }
  }

  #open(name: string): Channel {
    const channel = new Channel(name)
    this.#channels.set(name, channel)
    this.#index.add(channel)
    return channel
  }

  #unsubscribe(stream: EventStream, channel: Channel): void {
    channel.streams.delete(stream)
    if (channel.streams.size > 0) return

    this.#channels.delete(channel.name)
    this.#index.delete(channel)
  }

  #signal(change: Change): void {
    const { position } = this.#bus
    const occurrence = occurrenceOf(change)
    this.#journal.record(position, occurrence)
    for (const channel of this.#index.concernedBy(occurrence)) channel.changed(position)
  }

  #push({ channel, ...fragment }: Push): void {
    const topic = pushChannel(channel)
    this.#journal.record(this.#bus.position, { topic, size: 0, valuesOf: () => undefined })
    this.#channels.get(topic)?.push(fragment, this.#bus.stamp())
  }

  #signalAll(): void {
    const { position } = this.#bus
    this.#journal.forgetUpTo(position)
    for (const channel of this.#channels.values()) channel.changed(position)
  }
}
