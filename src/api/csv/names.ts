/** Longer than any header or choice. */
const MAX_NAME_LENGTH = 500

/** The same for `Due On`, `due_on` and `dueOn`. A sign at either end counts, as in the grade `A-`. */
function normalizeName(text: string): string {
  if (text.length > MAX_NAME_LENGTH) return text
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Cf}]/gu, '')
    .replace(/(?<=.)[_-](?=.)/g, '')
}

/** Finds fields, columns or choices by a name as somebody has typed it. */
export class Names<Item> {
  #exact: Map<string, Item[]>
  #loose: Map<string, Item[]>

  constructor(items: readonly Item[], nameOf: (item: Item) => string = String) {
    this.#exact = Map.groupBy(items, (item) => nameOf(item))
    this.#loose = Map.groupBy(items, (item) => normalizeName(nameOf(item)))
  }

  /** The items that have exactly this name or, failing that, those whose name matches loosely. */
  all(text: string): Item[] {
    return this.#exact.get(text) ?? this.#loose.get(normalizeName(text)) ?? []
  }

  /** The item that `all` finds, if it is the only one. */
  one(text: string): Item | undefined {
    const found = this.all(text)
    return found.length === 1 ? found[0] : undefined
  }
}
