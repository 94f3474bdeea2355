const NAME = /"[^"]+"|`[^`]+`|[\p{L}\d_$]+/gu

/** A table's name as it is compared: without quotes, schema or case. */
export function bareName(table: string): string {
  return table.replace(/["`]/g, '').split('.').at(-1)!.toLowerCase()
}

/**
 * The tables that a query of `table` may read besides. A scope can be any raw SQL, so every name in
 * it counts: one that is no table is never written to.
 */
export function dependenciesOf(query: string, table: string): Set<string> {
  const own = bareName(table)
  const names = new Set<string>()
  let ownReads = 0

  for (const { 0: name, index } of query.matchAll(NAME)) {
    const isAlias = query.endsWith(' as ', index) || query[index + name.length] === '.'
    if (bareName(name) !== own) names.add(bareName(name))
    else if (!isAlias) ownReads++
  }
  return ownReads > 1 ? names.add(own) : names
}
