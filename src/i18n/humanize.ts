const ACRONYMS = /\b(id|url|uuid|ip|api|sku|isbn|html|json)\b/gi

/** `dueOn` gives "Due on", and `invoice_lines` gives "Invoice lines". */
export function humanize(name: string): string {
  const words = name
    .replaceAll(/(\p{Ll}|\d)(\p{Lu})/gu, '$1 $2')
    .replaceAll(/[_\-/\s]+/g, ' ')
    .trim()
    .toLowerCase()
  const sentence = words.charAt(0).toUpperCase() + words.slice(1)
  return sentence.replaceAll(ACRONYMS, (word) => word.toUpperCase()) || name
}
