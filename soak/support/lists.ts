export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index))
}

export function cycle<Item>(items: Item[], turn: number): Item {
  return items[turn % items.length]
}
