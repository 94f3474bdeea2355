const REVIVERS: Record<string, (value: never) => unknown> = {
  undefined: () => undefined,
  BigInt,
  Number,
  Date: (iso: string | null) => new Date(iso ?? Number.NaN),
  Map: (entries: [unknown, unknown][]) => new Map(entries),
  Set: (items: unknown[]) => new Set(items),
  Object: Object.fromEntries,
}

// A reviver for `JSON.parse` would not do: it drops what it turns into `undefined`.
function unpack(packed: unknown): unknown {
  if (Array.isArray(packed)) return packed.map(unpack)
  if (typeof packed !== 'object' || packed === null) return packed

  const fields = Object.fromEntries(
    Object.entries(packed).map(([key, field]) => [key, unpack(field)])
  )
  const { $type, value } = fields
  const isTagged = typeof $type === 'string' && Object.hasOwn(REVIVERS, $type)
  return isTagged ? REVIVERS[$type](value as never) : fields
}

/**
 * Reads props or an action's result. They are JSON, in which the server has written each value that
 * JSON would lose or change as `{ $type, value }`.
 */
export function decode<Value>(text: string): Value {
  return unpack(JSON.parse(text)) as Value
}
