import { concerns, type Occurrence, type Subject } from './channel_name.js'

const NO_CONDITION = ['', '']

/** Finds the channels that a change concerns, by their first condition, without visiting the rest. */
export class ChannelIndex<Channel extends { subject: Subject }> {
  #topics = new Map<string, Map<string, Map<string, Set<Channel>>>>()

  add(channel: Channel): void {
    const { topic, conditions } = channel.subject
    const [column, value] = conditions[0] ?? NO_CONDITION

    const columns = this.#topics.get(topic) ?? new Map()
    const values = columns.get(column) ?? new Map()
    values.set(value, (values.get(value) ?? new Set()).add(channel))
    this.#topics.set(topic, columns.set(column, values))
  }

  delete(channel: Channel): void {
    const { topic, conditions } = channel.subject
    const [column, value] = conditions[0] ?? NO_CONDITION

    const columns = this.#topics.get(topic)!
    const values = columns.get(column)!
    const channels = values.get(value)!
    channels.delete(channel)

    if (channels.size === 0) values.delete(value)
    if (values.size === 0) columns.delete(column)
    if (columns.size === 0) this.#topics.delete(topic)
  }

  concernedBy(occurrence: Occurrence): Channel[] {
    const found: Channel[] = []

    for (const [column, channelsByValue] of this.#topics.get(occurrence.topic) ?? []) {
      for (const value of occurrence.valuesOf(column) ?? channelsByValue.keys()) {
        for (const channel of channelsByValue.get(value) ?? []) {
          if (concerns(occurrence, channel.subject)) found.push(channel)
        }
      }
    }
    return found
  }
}
