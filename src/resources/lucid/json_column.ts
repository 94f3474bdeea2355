import type { ColumnOptions } from '@adonisjs/lucid/types/model'

interface Serializer {
  serialize(value: unknown): string
  deserialize(text: string): unknown
}

const PLAIN_JSON: Serializer = {
  serialize: JSON.stringify,
  deserialize(text) {
    try {
      return JSON.parse(text)
    } catch {
      // The value is a string, which the driver has parsed already.
      return text
    }
  },
}

/**
 * Options for a plain Lucid column that holds JSON.
 *
 * @example
 * \@column(JSONColumn())
 * declare settings: { theme: string }
 */
export function JSONColumn(
  options: Partial<ColumnOptions> & { serializer?: Serializer } = {}
): Partial<ColumnOptions> {
  const { serializer = PLAIN_JSON, ...columnOptions } = options

  return {
    prepare: (value) => (value == null ? null : serializer.serialize(value)),
    // The drivers parse a column whose type is JSON themselves, but a serializer expects its text.
    consume: (value) =>
      value == null
        ? null
        : serializer.deserialize(typeof value === 'string' ? value : JSON.stringify(value)),
    ...columnOptions,
  }
}
