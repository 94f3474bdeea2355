/**
 * Turbo matches elements that have no id by their place, so a new row above a field would wipe it
 * or hand its text to another. This gives each element and its new version one id for the length of
 * the morph. One that has no new version matches nothing.
 */
export function pair(elements: Element[], root: Element, next: ParentNode): () => void {
  const nameless = elements.filter((element) => !element.id)
  const versions = nameless.map((element) => newVersionOf(element, root, next))

  nameless.forEach((element, index) => {
    element.id = `anemone-kept-${index}`
    versions[index]?.setAttribute('id', element.id)
  })
  return () =>
    root.querySelectorAll('[id^=anemone-kept-]').forEach((kept) => kept.removeAttribute('id'))
}

function newVersionOf(element: Element, root: Element, next: ParentNode): Element | undefined {
  const kind = kindOf(element, root)
  const [before, after] = [root, next].map((tree) =>
    [...tree.querySelectorAll(`${element.localName}:not([id])`)].filter(
      (other) => kindOf(other, tree) === kind
    )
  )

  // Among several, it is in a row that reads the same, or else in one of the rows that changed.
  const [oldRows, newRows] = [before.map(rowText), after.map(rowText)]
  const row = rowText(element)
  const fits = (text: string, others: string[]) =>
    newRows.includes(row) ? text === row : !others.includes(text)

  const rank = before.filter((_, index) => fits(oldRows[index], newRows)).indexOf(element)
  return after.filter((_, index) => fits(newRows[index], oldRows))[rank]
}

function kindOf(element: Element, tree: ParentNode): string {
  const holder = element.parentElement?.closest('[id]')
  return JSON.stringify([
    holder && holder !== tree && tree.contains(holder) ? holder.id : '',
    element.closest('form')?.getAttribute('action'),
    element.getAttribute('name'),
    element.matches('[type=radio],[type=checkbox]') && element.getAttribute('value'),
  ])
}

function rowText(element: Element): string {
  const row = element.closest('li,tr,article') ?? element.closest('form')?.parentElement ?? element
  return element.className + row.textContent
}
