/**
 * The format of island props and of what actions take and give: JSON, in which a value that JSON
 * would lose or change is written as `{ $type, value }`.
 */

type Fields = Record<string, unknown>

/** Called with a value that cannot be sent and the path to it. It must throw. */
export type Refuse = (value: unknown, path: string) => never

const tagged = ($type: string, value?: unknown) => ({ $type, value })

const mapFields = (fields: Fields, change: (value: unknown, key: string) => unknown) =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, change(value, key)]))

/** Writes plain data as text. An instance of any other class is refused, whatever its `toJSON`. */
export function encode(root: unknown, rootPath: string, refuse: Refuse): string {
  const ancestors = new Set<object>()

  function pack(value: unknown, path: string): unknown {
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value
    if (value === undefined) return tagged('undefined')
    if (typeof value === 'bigint') return tagged('BigInt', String(value))
    if (Object.is(value, -0)) return tagged('Number', '-0')
    if (typeof value === 'number') {
      return Number.isFinite(value) ? value : tagged('Number', String(value))
    }
    if (typeof value !== 'object' || ancestors.has(value)) return refuse(value, path)

    ancestors.add(value)
    const packed = packObject(value, path)
    ancestors.delete(value)
    return packed
  }

  function packObject(value: object, path: string): unknown {
    const packItems = (items: unknown) =>
      Array.from(items as Iterable<unknown>, (item, index) => pack(item, `${path}[${index}]`))

    switch (Object.getPrototypeOf(value) ?? Object.prototype) {
      case Array.prototype:
        return packItems(value)
      case Map.prototype:
        return tagged('Map', packItems(value))
      case Set.prototype:
        return tagged('Set', packItems(value))
      case Date.prototype:
        return tagged('Date', value)
      case Object.prototype:
        // Spreading a Lucid model gives a plain object that still holds every column.
        if ('$attributes' in value) return refuse(value, path)
        if ('$type' in value) return tagged('Object', packItems(Object.entries(value)))
        return mapFields(value as Fields, (field, key) => pack(field, `${path}.${key}`))
      default:
        return refuse(value, path)
    }
  }

  return JSON.stringify(pack(root, rootPath))
}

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

  const fields = mapFields(packed as Fields, unpack)
  const { $type, value } = fields
  const isTagged = typeof $type === 'string' && Object.hasOwn(REVIVERS, $type)
  return isTagged ? REVIVERS[$type](value as never) : fields
}

/** Reads what `encode` wrote. Ordinary JSON reads as itself. */
export function decode<Value>(text: string): Value {
  return unpack(JSON.parse(text)) as Value
}
