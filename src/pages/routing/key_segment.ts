/** Keys that a URL would take for another page, or drop. */
const AMBIGUOUS = /^(new$|\.{0,2}$|[_~])/

export function keyToSegment(key: string): string {
  return encodeURIComponent(AMBIGUOUS.test(key) ? `~${key}` : key)
}

/** The router has decoded the segment already. */
export function keyFromSegment(segment: string): string {
  return segment.replace(/^~/, '')
}
