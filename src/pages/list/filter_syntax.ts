/** A person's text as one value of a filter, whatever characters it has. */
export function phrase(text: string): string {
  return `"${text.replaceAll(/["\\]/g, '\\$&')}"`
}

/** A value that matches any text which holds this one, in any case. */
export function containing(text: string): string {
  return `*${text.replaceAll(/[^\p{L}\p{N}]/gu, '\\$&')}*`
}

/** A filter for the records that hold every word, or every phrase in quotes. */
export function searchFor(text: string): string {
  const terms = text.matchAll(/"([^"]+)"|\S+/g)
  return [...terms].map(([word, quoted]) => phrase(quoted ?? word)).join(' ')
}
