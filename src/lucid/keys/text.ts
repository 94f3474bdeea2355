/** A key as one text. Several parts are percent-encoded and joined by commas, as in a URL. */
export function joinKey(parts: readonly unknown[]): string {
  if (parts.length === 1) return String(parts[0])
  return parts.map((part) => encodeURIComponent(String(part).toWellFormed())).join(',')
}

/** The opposite of `joinKey`. Returns `undefined` unless the text has that many parts. */
export function splitKey(text: string, count: number): string[] | undefined {
  if (count === 1) return [text]
  const parts = text.split(',', count + 1)
  try {
    return parts.length === count ? parts.map((part) => decodeURIComponent(part)) : undefined
  } catch {
    return undefined
  }
}

/** Stored values as one text, to match rows by. `String` would make different bytes alike. */
export function storedText(values: readonly unknown[]): string {
  return joinKey(values.map((value) => (Buffer.isBuffer(value) ? value.toString('hex') : value)))
}
